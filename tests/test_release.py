"""The two promises: what 1.0.0 stored opens whole, and its commands and Python calls still work."""

import json
import shutil
from datetime import date
from pathlib import Path

import pytest

from tariffs.analysis.comparison.repricing import drift_remark
from tariffs.api import InputError, price, save_workbook
from tariffs.catalogue import load_catalogue
from tariffs.cli import main
from tariffs.documents.opening import open_quote
from tariffs.library.backups import repair, restore
from tariffs.library.seller import load_defaults
from tariffs.library.store import Library
from tests.documents.workbook.sheets import figures, rows
from tests.library.quotes import priced, priced_again
from tests.released import RESULTS, WITH_A_TERM, copy_of

QUOTES = RESULTS["quotes"]
WORKBOOKS = {"sent.xlsx": "AM-0001", "metered.xlsx": "AM-0002", "own-tables.xlsx": "AM-0003"}
WORKBOOKS |= WITH_A_TERM | {"enclosures.xlsx": "AM-0008"}


@pytest.fixture(autouse=True)
def released(home, tmp_path, monkeypatch):
    copy_of("data", home)
    monkeypatch.chdir(copy_of("documents", tmp_path / "documents"))


def net_quoted(quote):
    net = {}
    for site in quote.saved.prices:
        net[site.currency] = net.get(site.currency, 0) + sum(line.amount for line in site.lines)
    return {currency: str(amount) for currency, amount in net.items()}


def net_today(quote):
    return {currency: str(sums.net) for currency, sums in priced_again(quote).totals.items()}


def assert_as_released(quote, reference):
    """The quoted prices stand, and any that today's calculation corrects are told."""
    was = QUOTES[reference]
    details = quote.details
    assert (details.number, details.customer) == (reference, was["customer"])
    assert len(quote.sites) == was["sites"] and details.seller.logo_png
    if was["status"] != "draft":
        assert net_quoted(quote) == was["net"]
    if not was["net"]:
        assert quote.sites[1].fields["aq_mwh"] == "ten"
    elif net_today(quote) != was["net"]:
        assert reference in WITH_A_TERM.values()
        assert not priced_again(quote).unpriced and drift_remark(priced_again(quote))
    elif reference not in WITH_A_TERM.values():
        assert drift_remark(priced_again(quote)) == ""


@pytest.mark.parametrize("way", ["opened", "restored on a new computer", "repaired"])
def test_the_whole_data_folder_opens(home, way):
    library = Library(prefix="AM-")
    if way == "repaired":
        repair(library.path)
    elif way != "opened":
        shutil.rmtree(home)
        restore(library.path, Path("back-up.sqlite"))
    listed = {row.reference: row.id for row in library.search("", date.today(), earlier=True)}
    assert set(listed) == set(QUOTES)
    for reference, key in listed.items():
        ticket, quote = library.load(key)
        assert ticket.status == QUOTES[reference]["status"]
        assert_as_released(quote, reference)
    assert library.load(listed["AM-0001"])[1].details.internal_notes == "They would settle for less"
    assert [row.number for row in library.search("", date.today(), status="deleted")] == ["AM-0007"]
    savings, (comparison,) = library.enclosures(listed["AM-0008"])
    assert savings["trim_percent"] == "20" and comparison.sections[0].rows
    assert library.save(priced()).number == "AM-0009"

    defaults, catalogue = load_defaults(), load_catalogue()
    assert (defaults.number_prefix, defaults.tax_percent["NZD"]) == ("AM-", 15)
    assert not catalogue.problems
    own = {"2013/14", "2001/02", "Fictional Networks 2026"}
    assert {table.tariff for table in catalogue.files} == own


def test_the_daily_copy_brings_back_its_quotes():
    Library().path.unlink()
    assert repair(Library().path).revisions >= len(QUOTES)


@pytest.mark.parametrize(("name", "reference"), WORKBOOKS.items())
def test_a_workbook_opens_unchanged_and_needs_no_data_folder(home, name, reference):
    shutil.rmtree(home)
    quote = open_quote(Path(name), load_catalogue())
    assert quote.remarks == ()
    assert_as_released(quote, reference)


@pytest.mark.parametrize("reference", [each for each in QUOTES if QUOTES[each]["net"]])
def test_a_quote_is_exported_at_the_price_it_had(reference):
    assert main(["quotes", "export", reference, "--xlsx", "out.xlsx"]) == 0
    shown = figures("out.xlsx", 0)
    assert all(float(amount) in shown for amount in QUOTES[reference]["net"].values())


def test_enclosures_are_exported_with_their_quote():
    assert main(["quotes", "export", "AM-0008", "--xlsx", "out.xlsx"]) == 0
    for sheet in ("Ways to pay less", "Alternatives for Boiler house"):
        assert rows("out.xlsx", sheet)


def test_an_unfinished_model_says_what_it_lacks(capsys):
    assert main(["model", "show", "unfinished-model.json"]) == 2
    said = capsys.readouterr().err
    assert main(["model", "new", "new.json"]) == 0 and main(["model", "show", "new.json"]) == 2
    assert said.replace("unfinished-model", "new") == capsys.readouterr().err


def fields(value, path=""):
    """Such as `.sites[].total:str`."""
    if isinstance(value, dict):
        return {field for name, each in value.items() for field in fields(each, f"{path}.{name}")}
    if isinstance(value, list):
        return {field for each in value for field in fields(each, f"{path}[]")}
    return set() if value is None else {f"{path}:{type(value).__name__}"}


@pytest.mark.parametrize("command", RESULTS["commands"])
def test_a_documented_command_gives_all_that_it_gave(command, capsys):
    was, words = RESULTS["commands"][command], command.split()
    assert main(words) == 0
    printed = capsys.readouterr().out
    assert all(Path(word).stat().st_size for word in words if word.startswith("out."))
    assert printed or "schema" in words
    if "fields" in was:
        assert set(was["fields"].split()) - fields(json.loads(printed)) == set()
    for currency, sums in was.get("totals", {}).items():
        assert json.loads(printed)["totals"][currency].items() >= sums.items()


def test_the_documented_python_calls_work():
    result = price(
        {"sites": [{"operator": "bgn", "tariff": "2012/13", "aq_mwh": 10000, "mdq_mwh": 54.79}]}
    )
    assert result["totals"]["EUR"]["net"] == "84325.34"
    save_workbook("sites.csv", "quote.xlsx")
    was = RESULTS["commands"]["price sites.csv --json"]
    assert set(was["fields"].split()) <= fields(price(Path("quote.xlsx")))
    assert price("quote.xlsx")["totals"]["EUR"].items() >= was["totals"]["EUR"].items()
    with pytest.raises(InputError, match="aq_mwh"):
        price({"sites": [{"operator": "bgn", "aq_mwh": "many"}]})
