import pytest

from tests.desktop.tariff_manager.clerk import Clerk


@pytest.fixture
def clerk(window, user):
    return Clerk(window, user)
