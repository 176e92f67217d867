import pytest

from sage_atomic_fibers import Fibers, matrices


@pytest.fixture
def cubic():
    return Fibers(matrices.twisted_cubic())
