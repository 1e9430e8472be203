import pytest


@pytest.fixture
def fuel(world):
    return world.add_stream("Fuel", type="solid-fuel")


@pytest.fixture
def stack(world):
    return world.add_stream("Stack", gas="CO2")
