import pytest

from tests.support.integrator import Integrator


@pytest.fixture
def integrator(tmp_path):
    """Starts a server in this process, and closes it after the test."""
    started = []

    def start(*settings, **options):
        started.append(Integrator(tmp_path, *settings, **options))
        return started[-1]

    yield start
    for each in started:
        each.state.jobs.close()


@pytest.fixture
def api(integrator):
    return integrator()
