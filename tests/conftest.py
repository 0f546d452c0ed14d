import os

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("tests.reference.judge")

from tests.support import running  # noqa: E402

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
    max_examples=int(os.environ.get("HYPOTHESIS_EXAMPLES", "300")),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def server():
    with running() as started:
        yield started
