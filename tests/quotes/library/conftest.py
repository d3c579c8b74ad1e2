import pytest

from tariffs.quotes.library import database
from tariffs.quotes.library.store import Library


@pytest.fixture
def library(monkeypatch):
    monkeypatch.setattr(database, "WAIT_S", 0.05)
    return Library()
