import json
import sqlite3
import zlib
from contextlib import closing

import pytest

from tariffs import api
from tariffs.cli import main
from tariffs.library.store import Library
from tests.documents.workbook.sheets import figures, texts
from tests.library.quotes import BOILER, TODAY, offer, priced


@pytest.fixture
def library():
    library = Library()
    first = library.send(priced(customer="Café Ltd", internal_notes="secret"))
    library.save(priced(BOILER | {"aq_mwh": 9000}, customer="Café Ltd"), first)
    library.save(priced({"operator": "bgn"}, customer="Unfinished\x1b[31m"))
    return library


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.xlsx"


def export(number, out):
    return main(["quotes", "export", *number.split(), "--xlsx", str(out)])


def test_listing_shows_every_revision_and_can_be_narrowed(library, capsys):
    assert main(["quotes", "list"]) == 0
    table = capsys.readouterr().out
    assert "Q-0001 rev 2" in table and "€84,325.34" in table and "\x1b" not in table
    assert main(["quotes", "list", "cafe", "--status", "draft", "--json"]) == 0
    assert [row["reference"] for row in json.loads(capsys.readouterr().out)] == ["Q-0001 rev 2"]


def test_looking_makes_no_library(home, out, capsys):
    assert (main(["quotes", "list"]), export("Q-0001", out)) == (0, 2)
    assert "No quotes" in capsys.readouterr().out and not home.exists()


def test_each_revision_is_exported_with_its_own_price(library, out, capsys):
    before = library.search("", TODAY)
    assert export("q-0001", out) == 0
    assert "newest revision is Q-0001 rev 2" in capsys.readouterr().err
    assert api.price(out)["totals"]["EUR"]["net"] == "84325.34"
    assert export("Q-0001 rev 2", out) == 0
    assert "Quote Q-0001 rev 2" in texts(out, "Quote")
    assert api.price(out)["totals"]["EUR"]["net"] != "84325.34"
    assert library.search("", TODAY) == before


def test_an_exported_draft_opens_whole_before_and_after_an_edit(out):
    ticket = Library().save(offer("2026-06-01"))
    assert export("Q-0001", out) == 0
    assert api.price(out)["totals"]["EUR"]["margin"] == "50000.00"
    Library().save(offer("2026-06-01", own_charges=[]), ticket)
    assert api.price(out)["totals"]["EUR"]["margin"] == "50000.00"


@pytest.mark.parametrize(
    ("number", "said"),
    [("Q-000", "quotes list"), ("Q-0001 rev 5", "Q-0001 rev 2"), ("Q-0002", "Q-0002, Site 1")],
)
def test_a_missing_or_unfinished_quote_is_named(library, out, capsys, number, said):
    assert export(number, out) == 2
    assert said in capsys.readouterr().err and not out.exists()


def test_the_library_itself_is_never_overwritten(library):
    assert export("Q-0001", library.path) == 2


def test_prices_that_today_differs_from_go_out_as_quoted(out, capsys):
    library = Library()
    library.send(priced())
    with closing(sqlite3.connect(library.path)) as db, db:
        record = json.loads(zlib.decompress(db.execute("SELECT quote FROM contents").fetchone()[0]))
        record["prices"][0][2][0][3] = "1234.56"
        db.execute("UPDATE contents SET quote = ?", [zlib.compress(json.dumps(record).encode())])
    assert export("Q-0001", out) == 0
    assert "differs from the prices quoted" in capsys.readouterr().err
    assert 1234.56 in figures(out, "Prices as quoted")
