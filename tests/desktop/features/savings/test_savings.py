"""The Savings page, the ranked list and the invoice check, in the real window."""

import threading
from decimal import Decimal

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from desktop.shell.deferred import Deferred
from desktop.widgets.messages import Cancelled
from tariffs.quotes.quote import Quote, SiteEntry
from tests.analysis.savings.sites import (
    FARM,
    FARM_USE,
    GAS,
    GRID,
    LARGE,
    METERED,
    YEAR,
    load,
    months,
)

MILL = GRID | YEAR | {"name": "<b>Mill</b>", "mic_kw": 10000}
RANKED, INCLUDE = "Savings for the whole quote", "Put savings in the workbook and PDF"


def open_sites(window, *sites, meter=None):
    window.open_quote(Quote(sites=tuple(SiteEntry(site, meter) for site in sites)))


def cards(qtbot, page):
    qtbot.waitUntil(lambda: page.site is not None, timeout=60_000)
    return {card.advice.code: card for card in page.cards}


def compared(window):
    """The cells of the comparison that is open, which is then closed."""
    subpage = window.places.covers[-1]
    section = subpage.view.comparison.sections[0]
    subpage.close()
    return [str(cell) for row in (*section.rows, *section.totals) for cell in row]


@pytest.fixture
def page(window):
    open_sites(window, MILL, GAS, FARM | FARM_USE)
    return window.quote_page.price.bill.pages.turn_to("Savings")


def test_applying_lowers_the_total_and_undo_brings_it_back(window, user, page, qtbot):
    before, card = window.session.outcome.total, cards(qtbot, page)["mic"]
    assert (card.title.text(), card.amount.text()) == ("Lower the MIC to 6,250 kW", "€55,800.48")
    assert page.chart.present.getData()[0].tolist() == [10000]
    card.apply.click()
    assert before - window.session.outcome.total == Decimal("55800.48")
    assert window.quote_page.tabs.form.editors["mic_kw"].box.text() == "6,250"
    assert "mic" not in cards(qtbot, page)
    user.do("Undo")
    assert window.session.outcome.total == before
    assert "mic" in cards(qtbot, page)


@pytest.mark.parametrize(
    "site",
    [
        LARGE | {"mic_kva": 900, "months": months(2, day_mwh=40, night_mwh=9, peak_mw="0.3")},
        FARM | FARM_USE,
        GAS,
    ],
)
def test_applied_figures_survive_the_next_keystroke(window, user, page, qtbot, site):
    open_sites(window, site)
    before = window.session.outcome.total
    for code in [code for code, card in cards(qtbot, page).items() if card.advice.change]:
        card = cards(qtbot, page)[code]
        worth = card.advice.worth
        card.apply.click()
        user.fill(name="x")
        assert window.session.outcome.total == before - worth
        window.session.undo.setIndex(0)


def test_advice_goes_with_a_keystroke_and_follows_the_last(window, user, page, qtbot):
    old = cards(qtbot, page)["mic"]
    user.fill(peak_mw=4)
    assert page.site is None
    assert not old.isVisible()
    assert cards(qtbot, page)["mic"].title.text() == "Lower the MIC to 5,000 kW"
    assert page.site.subject.bill is window.session.outcome


def test_a_change_made_on_another_page_is_not_missed(window, user, page, qtbot):
    cards(qtbot, page)
    window.quote_page.price.bill.pages.turn_to("Working")
    window.session.select(2)
    window.quote_page.price.bill.pages.turn_to("Savings")
    assert page.site is None
    assert "group" in cards(qtbot, page)
    assert page.chart.present.getData()[0].tolist() == [300]


def test_only_the_latest_work_is_heard_of_and_the_earlier_is_stopped(window, qtbot):
    work, heard, ends = Deferred(window), [], []
    began, go_on = threading.Event(), threading.Event()
    work.done.connect(heard.append)

    def slow(step):
        began.set()
        go_on.wait(60)
        try:
            step()
        except Cancelled:
            ends.append(threading.current_thread())
        return "old"

    work.start(slow, at_once=True)
    qtbot.waitUntil(began.is_set, timeout=60_000)
    work.start(lambda step: "new", at_once=True)
    go_on.set()
    qtbot.waitUntil(lambda: bool(heard and ends), timeout=60_000)
    assert heard == ["new"]
    assert ends[0] is not threading.main_thread()


def test_the_headroom_is_the_users_and_a_wrong_one_shows_no_advice(user, page, qtbot):
    page.unfold.click()
    box = page.assumptions.editors["headroom_percent"].box
    user.type(box, "30")
    assert cards(qtbot, page)["mic"].advice.change == {"mic_kw": "6500"}
    user.type(box, "-3")
    assert page.site is None
    assert "Headroom: -3 is out of range" in page.status.text()


def test_metered_advice_lists_its_peaks_and_opens_as_a_comparison(window, page, qtbot):
    open_sites(window, GRID | METERED | {"mic_kw": 1300}, meter=load(3, 1000))
    card = cards(qtbot, page)["peaks"]
    assert not card.apply.isVisible()
    card.peaks.click()
    assert card.detail.table.model().rowCount() == 12
    card.compare.click()
    assert f"-{card.amount.text()}" in compared(window)


def test_the_ranked_list_applies_to_any_site_and_leads_to_it(window, user, page):
    subpage = user.open(RANKED)
    assert [row.advice.code for row in subpage.rows][:2] == ["mic", "peaks"]
    QTest.keyClick(subpage.assumptions.editors["headroom_percent"].box, Qt.Key.Key_Return)
    assert subpage.isVisible()
    assert "€62,062.90 and NZ$" in subpage.totals.text()
    subpage.view.table.selectRow([row.advice.code for row in subpage.rows].index("group"))
    subpage.compare.click()
    assert f"-{subpage.chosen.saving}" in compared(window)
    subpage.apply.click()
    assert "group" not in [row.advice.code for row in subpage.rows]
    subpage.view.table.selectRow(1)
    subpage.go.click()

    assert window.session.quote.sites[2].fields["group"] == "max_demand"
    assert window.session.current == 1


def test_savings_reach_the_workbook_only_when_asked_for_and_are_up_to_date(window, user, tmp_path):
    def saved():
        user.do("Save to Excel as", file=tmp_path / "quote.xlsx")
        book = load_workbook(tmp_path / "quote.xlsx")
        return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)

    open_sites(window, MILL)
    assert "Lower the MIC" not in saved()
    user.do(INCLUDE)
    assert "Lower the MIC to 6,250 kW" in saved()
    user.fill(peak_mw=4)
    assert "Lower the MIC to 5,000 kW" in saved()
    open_sites(window, MILL)
    assert not window.action(INCLUDE).isChecked()
    assert "Lower the MIC" not in saved()


def test_an_invoice_is_pasted_mended_and_kept(window, user, qtbot, tmp_path):
    open_sites(window, LARGE | {"mic_kva": 8000, "months": months(2)})

    def checked(subpage):
        qtbot.waitUntil(lambda: subpage.verdict.text() != "Checking…", timeout=60_000)
        return subpage.verdict.text()

    subpage = user.open("Check an invoice")
    assert subpage.grid.rows.rows()[0] == {
        "month": "January 2004",
        "charge": "Network capacity charge",
    }
    # 80% of 8 MW with losses of 1.043, at €1,336.1326; February is right.
    user.paste(subpage.grid, "Month\tNetwork capacity\nJan-04\t€8,918.95\nFeb-04\tabc\n")
    assert "row 2, Amount billed: “abc” is not a number" in checked(subpage)
    subpage.grid.setCurrentIndex(subpage.grid.rows.index(1, 2))
    user.paste(subpage.grid, "8,473.00")
    assert "1 of 2 amounts checked differs" in checked(subpage)
    assert "kVA taken as kW" in subpage.view.section.rows[0][-1]
    user.files.append(tmp_path / "check.xlsx")
    subpage.save.click()
    QTest.keyClick(subpage, Qt.Key.Key_Escape)

    subpage = user.open("Check an invoice")
    assert "€445.95 more" in checked(subpage)
    subpage.restart.click()
    assert checked(subpage).startswith("Type or paste")
    assert "8918.95" in str(list(load_workbook(tmp_path / "check.xlsx").active.values))


def test_sites_of_one_name_keep_their_own_invoices(window, user):
    site = LARGE | {"name": "Mill", "mic_kva": 8000, "months": months(2)}
    open_sites(window, site, site)
    amounts = []

    for index in (0, 1, 0):
        window.session.select(index)
        subpage = user.open("Check an invoice")
        amounts.append(subpage.grid.rows.rows()[0].get("amount"))
        user.paste(subpage.grid, "12")
        subpage.close()
    assert amounts == [None, None, "12"]


def test_without_a_price_the_menu_says_what_to_do(user, window):
    user.do("Check an invoice")
    user.do(RANKED)
    assert ["price" in message for message in user.read] == [True, True]
