import locale
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# For what runs before the `home` fixture: imports, and fixtures of a whole module.
_EARLY_HOME = TemporaryDirectory()
os.environ["GRIDQUOTE_HOME"] = _EARLY_HOME.name

settings.register_profile("quick", derandomize=True, max_examples=50, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """An empty data folder, so that no test touches the user's own."""
    folder = tmp_path / "home"
    monkeypatch.setenv("GRIDQUOTE_HOME", str(folder))
    return folder


def pytest_unconfigure():
    _EARLY_HOME.cleanup()


@pytest.fixture(autouse=True)
def english_months():
    """Tests write dates with `%b`, and Qt, once started, has set the system's language for it."""
    locale.setlocale(locale.LC_TIME, "C")


def _others_files(variable):
    """A folder of other people's files, which the project does not hold."""
    folder = os.environ.get(variable)
    if not folder or not Path(folder).is_dir():
        pytest.skip(f"{variable} names no folder of sample files")
    return Path(folder)


@pytest.fixture(scope="session")
def real_meter_files():
    return _others_files("GRIDQUOTE_METER_SAMPLES")


@pytest.fixture(scope="session")
def gb_files():
    """The British operators' published workbooks and statements."""
    return _others_files("GRIDQUOTE_GB_SAMPLES")


@pytest.fixture
def tables_read(monkeypatch):
    """The names of the table files that are read from now on, as in a fresh process."""
    from tariffs.catalogue import loading

    names, read = [], loading.table_from_record
    monkeypatch.setattr(loading, "table_from_record", lambda r, n: names.append(n) or read(r, n))
    loading._bundled.cache_clear()
    return names
