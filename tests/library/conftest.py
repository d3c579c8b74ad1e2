import pytest

from tariffs.library import database
from tariffs.library.store import Library


@pytest.fixture
def library(monkeypatch):
    monkeypatch.setattr(database, "WAIT_S", 0.05)
    return Library()
