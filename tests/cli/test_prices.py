import json
import shutil
from datetime import date
from pathlib import Path

import pytest

from tariffs.cli import main
from tariffs.library.backups import back_up, restore
from tariffs.library.price_lists import PriceListStore
from tests.quotes.offers import SITES, TERM, margin, supply

SAMPLE = Path(__file__).parents[1] / "samples" / "supplier-prices.csv"


@pytest.fixture
def prices(capsys):
    def run(*words):
        status = main(["prices", *map(str, words)])
        return status, "".join(capsys.readouterr())

    return run


def test_a_list_is_added_listed_and_deleted(prices):
    added = prices("add", SAMPLE, "--as", "Winter", "--until", "31 Mar 2020")
    assert added == (0, "“Winter” was added: 6 rows for gas, lapsed on 31 March 2020.\n")
    (entry,) = json.loads(prices("list", "--json")[1])
    assert (entry["name"], entry["rows"], entry["valid_until"]) == ("Winter", 6, "2020-03-31")
    deleted = prices("delete", "WINTER")
    assert deleted == (0, "Deleted “WINTER”. Saved quotes keep the rows that they used.\n")
    assert prices("delete", "Winter") == (2, "There is no price list “Winter”. Check the name.\n")


def test_other_prices_replace_a_list_only_when_asked(prices, tmp_path):
    (dearer := tmp_path / "dearer.csv").write_text(SAMPLE.read_text().replace("6.10", "7"))
    store = PriceListStore()
    assert (
        prices("add", SAMPLE, "--as", "Winter")[0]
        == prices("add", SAMPLE, "--as", "Winter")[0]
        == 0
    )
    assert "[replace]" in prices("add", dearer, "--as", "winter")[1]
    assert store.get("Winter").rows[0].unit_rate != 7
    assert prices("add", dearer, "--as", "winter", "--replace")[0] == 0
    assert store.get("Winter").rows[0].unit_rate == 7


def test_answers_are_remembered_for_the_layout(prices, tmp_path):
    (path := tmp_path / "April.csv").write_text("Fuel,Laufzeit,Unit rate\nGas,12,6\n")
    assert '--column "Laufzeit=FIELD"' in prices("add", path)[1]
    assert "--set rate_in=cents" in prices("add", path, "--column", "Laufzeit=term")[1]
    assert prices("add", path, "--column", "Laufzeit=term", "--set", "rate_in=cents")[0] == 0
    (path := tmp_path / "May.csv").write_text("Fuel,Laufzeit,Unit rate\nGas,24,5\n")
    assert prices("add", path)[0] == 0
    assert PriceListStore().get("May").rows[0].months == 24


def test_a_back_up_holds_the_lists(prices, tmp_path):
    prices("add", SAMPLE, "--as", "Winter", "--night", "23:00-08:00")
    store = PriceListStore()
    held = store.get("Winter")
    back_up(store.path, copy := tmp_path / "copy.sqlite")
    store.delete("Winter")
    assert store.find("Winter") is None
    restore(store.path, copy)
    assert PriceListStore().get("Winter") == held
    assert held.details.night_end == "08:00"


def test_the_stored_sample_opens(tmp_path):
    copy = shutil.copy(SAMPLE.with_name("library-v3.sqlite"), tmp_path / "library.sqlite")
    winter = PriceListStore(copy).get("Winter")
    assert (len(winter.rows), str(winter.rows[5].unit_rate)) == (6, "4.45")
    assert winter.details.valid_until == date(2027, 3, 31)


def test_an_offer_is_printed_by_option_and_quoted_so_in_its_workbook(prices, tmp_path, capsys):
    prices("add", SAMPLE, "--as", "Winter")
    request = {
        "term": TERM | {"start": "2012-10-01"},
        "price_list": "Winter",
        "own_charges": [margin("0.1")],
        "options": [{"term": {"months": 12}}, {"term": {"months": 24}}],
        "sites": [SITES["boiler"] | {"present_charges": [supply(5)]}, SITES["boiler"]],
    }
    (path := tmp_path / "offer.json").write_text(json.dumps(request))
    assert main(["price", str(path), "--xlsx", str(book := tmp_path / "offer.xlsx")]) == 0
    printed = capsys.readouterr().out
    assert "Option: 24 months" in printed
    assert "Supply is from row 8 of “Winter”." in printed
    last = " ".join(printed.partition("For you only")[2].split())
    assert last.endswith("€1,081,570.68 €43,540.00 7.5% on 1 of 2 sites €20,000.00 €40,000.00")
    assert main(["price", str(book), "--as-quoted"]) == 0
    assert "24 months: Total in EUR, before tax €2,163,141.36" in " ".join(
        capsys.readouterr().out.split()
    )


def test_a_heading_that_reads_like_an_open_band_is_a_heading(prices, tmp_path):
    lines = "Fuel,From kWh,To kWh,Unit rate (p/kWh)\nGas,0,24999,6\nGas,25000,99999,5\n"
    (path := tmp_path / "June.csv").write_text(lines)
    assert prices("add", path)[0] == 0
    assert len(PriceListStore().get("June").rows) == 2
