import os

# The tests in live/ need a real Tryton, which `make test-erp` provides.
collect_ignore = [] if "TRYTON_ENVIRONMENT" in os.environ else ["live"]
