"""No customer's file holds a secret of the seller's, however it is made; none is lost by that."""

import json
import shutil
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import pytest
from PySide6.QtGui import QDesktopServices

from tariffs import api
from tariffs.cli import main
from tariffs.documents import content
from tariffs.library.originals import AS_IT_WAS, ONLY_A_COPY
from tariffs.library.store import Library
from tariffs.quotes.margin import with_margin
from tariffs.quotes.priced import price_quote
from tests.documents.offers import cents
from tests.documents.unpacking import everything_in
from tests.pricing import bundled

PRICE_LIST = """Fuel,Term (months),Standing charge (c/day),Unit rate (c/kWh)
Gas,12,41.113,4.6137
Gas,24,42.227,4.4923
Gas,36,43.339,5.8243
"""
REQUEST = {
    "customer": "Example Foods",
    "internal_notes": "They would settle for less",
    "term": {"start": "2012-10-01", "months": 12, "escalation_percent": 0},
    "options": [{"term": {"months": 12}}, {"term": {"months": 24}}],
    "price_list": "Zephyr wholesale",
    "own_charges": [
        cents("Broker uplift", "kwh", "0.7319", hidden=True),
        cents("Daily sweetener", "day", "7.771", hidden=True),
    ],
    "sites": [
        {"name": "Boiler house", "operator": "bgn", "meter_file": "awkward-client.csv"},
        {"name": "Kiln", "operator": "bgn", "aq_mwh": 10000, "mdq_mwh": "54.79"}
        | {"own_prices_only": True, "present_charges": [cents("Supply", "kwh", "6.5")]}
        | {"own_charges": [cents("Supply", "kwh", "4.2871"), cents("Standing", "day", "55.519")]},
    ],
}
HIDDEN = ["Broker uplift", "Daily sweetener", "0.7319", "7.771", '"hidden":true']
BASE_PRICES = ["4.6137", "4.4923", "41.113", "42.227", "4.2871", "55.519"]
THE_REST = ["Zephyr", "5.8243", "43.339", "settle for less", "awkward-client"]


@pytest.fixture
def offer(tmp_path):
    """Writes the request, with its meter file and its price list."""
    days = (date(2011, 1, 1) + timedelta(n) for n in range(365))
    readings = "".join(f"{day},{20_000 + day.day * 100}\n" for day in days)
    (tmp_path / "awkward-client.csv").write_text(f"Date,kWh\n{readings}", encoding="utf-8")
    (tmp_path / "list.csv").write_text(PRICE_LIST, encoding="utf-8")
    assert main(["prices", "add", str(tmp_path / "list.csv"), "--as", "Zephyr wholesale"]) == 0

    def write(**details):
        (tmp_path / "request.json").write_text(json.dumps(REQUEST | details), encoding="utf-8")
        return tmp_path / "request.json"

    return write


def examples():
    """The totals that the table's publication prints."""
    totals = [f'"{each.total}"' for each in bundled().get("bgn", "2012/13").examples]
    assert len(totals) == 4
    return [*totals, '"tolerance"']


def secrets_of(request):
    """What was typed, and what the seller alone is shown."""
    result = api.price(request)
    sites = [site for option in result["options"] for site in option["sites"]]
    amounts = [each["totals"]["EUR"]["margin"] for each in result["options"]]
    amounts += [
        site[name] for site in sites for name in ("margin", "network_cost") if site.get(name)
    ]
    assert len(amounts) >= 6
    return [*HIDDEN, *BASE_PRICES, *THE_REST, *examples(), *(str(float(each)) for each in amounts)]


def files_from_the_window(window, user, request, monkeypatch):
    folder, drafts = request.parent, []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: drafts.append(url) or True)
    user.do("Open", file=request)
    user.do("Include every line in the PDF")
    user.do("Put savings in the workbook and PDF")
    user.do("Save to Excel", file=folder / "window.xlsx")
    user.do("Save as PDF", file=folder / "window.pdf")
    user.do("E-mail the offer")
    return [folder / "window.xlsx", folder / "window.pdf", Path(drafts[0].toLocalFile())]


def found(secrets, path):
    text = everything_in(path)
    assert "5.3456" in text, "the visible rate must be found by the same search"
    return [secret for secret in secrets if secret in text]


@pytest.mark.parametrize("all_in", [False, True])
def test_no_file_holds_a_secret(window, user, offer, tmp_path, monkeypatch, all_in):
    request = offer(all_in=all_in)
    paths = files_from_the_window(window, user, request, monkeypatch)
    paths += [tmp_path / f"{name}.xlsx" for name in ("command", "api", "library")]
    assert main(["price", str(request), "--xlsx", str(paths[-3])]) == 0
    api.save_workbook(request, paths[-2])
    assert main(["quotes", "export", "Q-0001", "--xlsx", str(paths[-1])]) == 0
    secrets = secrets_of(request) + ["Commodity charge", "67544.71"] * all_in
    assert {path.name: found(secrets, path) for path in paths} == {path.name: [] for path in paths}


def test_the_search_finds_secrets_that_are_let_through(window, user, offer, monkeypatch):
    monkeypatch.setattr(content, "customer_copy", lambda priced: priced)
    request = offer(message="Our margin is 0.7319.")
    workbook, pdf, mail = files_from_the_window(window, user, request, monkeypatch)
    secrets = secrets_of(request)
    expected = {*HIDDEN, *BASE_PRICES, *examples(), "Zephyr", "settle for less", "awkward-client"}
    assert expected <= set(found(secrets, workbook))
    assert found(secrets, pdf) == found(secrets, mail) == ["0.7319"]


def prices(priced):
    return [(each.totals["EUR"].net, each.totals["EUR"].saving) for each in priced.options]


@pytest.mark.parametrize("all_in", [False, True])
def test_the_sellers_own_workbook_opens_the_whole_quote(window, user, offer, tmp_path, all_in):
    user.do("Open", file=offer(all_in=all_in))
    user.do("Save to Excel", file=tmp_path / "q.xlsx")
    saved = window.session.priced
    user.do("New quote")
    user.do("Open", file=tmp_path / "q.xlsx")
    again = window.session.priced
    assert [each.totals for each in again.options] == [each.totals for each in saved.options]
    assert again.quote.details.price_list == "Zephyr wholesale"
    assert again.quote.sites[0].meter.file_name == "awkward-client.csv"
    assert (again.quote.details.internal_notes, again.quote.remarks) == (
        REQUEST["internal_notes"],
        (),
    )
    margin = api.price(tmp_path / "q.xlsx")["totals"]["EUR"]["margin"]
    assert margin == str(saved.totals["EUR"].margin) != "0.00"


def test_a_sent_workbook_opens_whole_after_later_changes(window, user, offer, tmp_path):
    session = window.session
    user.do("Open", file=offer())
    user.do("Save to Excel", file=tmp_path / "q.xlsx")
    user.do("Mark as sent")
    sent = session.priced.totals
    session.set_details(with_margin(session.quote.details, "kwh", Decimal(2)))
    user.do("Open", "Keep only the draft", file=tmp_path / "q.xlsx")
    assert session.priced.totals == sent and sent["EUR"].margin


def test_elsewhere_it_opens_at_the_same_prices_and_says_what_it_lacks(
    window, user, offer, home, tmp_path, capsys
):
    user.do("Open", file=offer(all_in=True, seller={"discloses_commission": True}))
    saved, path = window.session.priced, tmp_path / "q.xlsx"
    api.save_workbook(tmp_path / "request.json", path)
    user.do("New quote")
    shutil.rmtree(home)
    user.do("Open", file=path)
    again = window.session.priced
    assert prices(again) == prices(saved)
    assert not again.totals["EUR"].margin and not again.totals["EUR"].network_cost
    assert ONLY_A_COPY in window.banners.shown["remarks"].text.text()
    assert main(["price", str(path)]) == 0
    assert "no commission statement" in capsys.readouterr().err


@pytest.mark.parametrize("number", ["", "Q-0001"])
def test_an_older_workbook_opens_whole_and_leaves_the_later_draft(
    window, user, offer, tmp_path, number
):
    session = window.session
    user.do("Open", file=offer(number=number))
    user.do("Save to Excel", file=tmp_path / "q.xlsx")
    saved = session.priced
    session.set_details(with_margin(session.quote.details, "kwh", Decimal(2)))
    later = session.priced.totals["EUR"]
    user.do("Open", "Keep only the draft", file=tmp_path / "q.xlsx")
    assert session.priced.totals == saved.totals and saved.totals["EUR"].margin
    assert api.price(tmp_path / "q.xlsx")["totals"]["EUR"]["margin"] == str(
        saved.totals["EUR"].margin
    )
    assert AS_IT_WAS in window.banners.shown["remarks"].text.text()
    session.set_details(session.quote.details.model_copy(update={"message": "Revised"}))
    user.do("Save to Excel", file=tmp_path / "revised.xlsx")
    assert session.quote.details.number == "Q-0001 rev 2"
    (row,) = [row for row in Library().search("", date.today()) if row.reference == "Q-0001"]
    kept = price_quote(Library().load(row.id)[1], bundled(), date.today())
    assert kept.totals["EUR"] == later != saved.totals["EUR"]


def test_the_untouched_example_takes_no_number(window, user, tmp_path):
    user.do("Open the example quote")
    user.do("Save to Excel", file=tmp_path / "q.xlsx")
    assert window.session.quote.details.number == "EXAMPLE" and not Library().exists()
