from datetime import date
from pathlib import Path

import pytest

import resources
from tariffs.catalogue import load_catalogue, loading
from tariffs.catalogue.loading import INDEX_FILE, bundled_index
from tariffs.catalogue.names import tables_named
from tariffs.catalogue.store import delete_table, save_table, save_tables
from tariffs.errors import InputError
from tests.catalogue.tables import bundled, gas_record, gas_table, written


def test_the_index_of_the_bundled_tables_is_current():
    folder = Path(resources.__file__).parent / "tariffs"
    remedy = "Run: gridquote-cli tariffs convert --to resources/tariffs"
    assert (folder / INDEX_FILE).read_bytes() == bundled_index(folder), remedy


def test_only_the_table_that_is_wanted_is_read(tables_read):
    save_tables((gas_table(year), None) for year in range(2030, 2040))
    tables_read.clear()
    catalogue = load_catalogue().under([gas_table(2031, source="As quoted")])
    assert not catalogue.problems and "EUR" in {e.heading.currency for e in catalogue.entries}
    assert catalogue.default("bgn", date(2035, 12, 1)).tariff == "2035/36"
    assert [t.source for t in tables_named("bgn 2031/32", catalogue)] == ["As quoted"]
    assert tables_read == ["2035-36.json"]


def test_a_file_changed_by_hand_is_checked_afresh(home):
    path = written(home / "tariffs" / "mine.json", gas_record())
    assert load_catalogue().find("bgn", "2030/31")
    written(path, gas_record(2031))
    assert [table.tariff for table in load_catalogue().files] == ["2031/32"]
    written(path, gas_record(2031, currency="E R"))
    assert "not a currency" in load_catalogue().damaged[0].reason


@pytest.mark.parametrize("spoil", [lambda text: text[:-9], lambda _: "7\n", lambda _: "\0\0"])
def test_a_damaged_index_is_made_again(home, spoil):
    table, index = save_table(gas_table()), home / "tariffs" / INDEX_FILE
    whole = index.read_text(encoding="utf-8")
    index.write_text(spoil(whole), encoding="utf-8")
    assert [*load_catalogue().files] == [table]
    assert index.read_text(encoding="utf-8") == whole


def test_another_release_checks_the_tables_again(monkeypatch, tables_read):
    save_table(gas_table())
    tables_read.clear()
    monkeypatch.setattr(loading, "__version__", "99.0.0")
    load_catalogue()
    assert tables_read == ["2030-31.json"]


def test_a_catalogue_keeps_a_table_that_another_window_deletes():
    table = save_table(gas_table())
    catalogue = load_catalogue()
    delete_table(table)
    assert catalogue.get("bgn", "2030/31") == table


def test_an_imported_revision_hides_the_bundled_year_until_it_is_deleted():
    original = bundled()
    revised = save_table(gas_table(2012, origin="imported", source="Revised"), original)
    assert bundled() == revised and not load_catalogue().problems
    with pytest.raises(InputError, match="already has a table"):
        save_table(gas_table(2012, origin="entered"), revised)
    delete_table(revised)
    assert bundled() == original
