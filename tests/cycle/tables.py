from lotwise.cycle.pipeline import prepare
from lotwise.cycle.requests import validate_item
from lotwise.cycle.table import table_of
from lotwise.runtime.settings import Settings

SETTINGS = Settings()


def table_for(*requests):
    return table_of([prepare(validate_item(request, SETTINGS)) for request in requests])
