import pytest

from tests.desktop.features.tariff_tables.clerk import Clerk


@pytest.fixture
def clerk(window, user):
    return Clerk(window, user)
