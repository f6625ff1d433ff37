import pytest

from tests.api.rest.world import World


@pytest.fixture
def world(service):
    return World(service)


@pytest.fixture
def embedded_world(embedded_service):
    return World(embedded_service)
