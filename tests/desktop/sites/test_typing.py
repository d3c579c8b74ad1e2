"""Typing into each tab, and what the window shows for it."""

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QPushButton, QToolButton

from tariffs.quotes.quote import Quote, SiteEntry

ESB, OTAGO, GAS = "ESB National Grid", "Otago Power", "Bord Gáis Networks"


def shown(window):
    form = window.quote_page.tabs.form
    return {editor.names[0] for editor in form.editors.values() if editor.isVisible()}


def said(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


def unfold(window, heading):
    (button,) = [
        b for b in window.quote_page.tabs.form.findChildren(QToolButton) if b.text() == heading
    ]
    button.click()


def unfold_own_charges(window):
    unfold(window, "This site's own prices")
    window.quote_page.tabs.form.rates.own.more.click()


def test_gas_price_follows_each_keystroke(window, user):
    user.fill(aq_mwh="10,000")
    assert user.total == ""
    assert "Peak day, MDQ is needed" in said(window.quote_page.price)
    user.fill(mdq_mwh="54.79")
    assert user.total == "€84,325.34 a year"
    assert "ended on 30 September 2013" in window.quote_page.price.bill.warnings.text()
    assert (
        "139.5175 - 4.0560 × ln(54.79)"
        in window.quote_page.price.bill.pages.turn_to("Working").toPlainText()
    )
    QTest.keyClick(window.quote_page.tabs.form.editors["mdq_mwh"].box, Qt.Key.Key_Backspace)
    assert user.total not in ("", "€84,325.34 a year")


@pytest.mark.parametrize(
    ("locale", "aq", "mdq"),
    [("en_IE", "10 000", "54.79"), ("de_DE", "10.000", "54,79"), ("fr_FR", "10 000", "54,79")],
)
def test_numbers_are_read_in_the_users_format(window, user, locale, aq, mdq):
    QLocale.setDefault(QLocale(locale))
    user.fill(aq_mwh=aq, mdq_mwh=mdq)
    assert user.total == "€84,325.34 a year"
    # Shown again and edited elsewhere, the figures are still the same.
    user.tab(OTAGO)
    user.tab(GAS)
    user.fill(name="Boiler")
    assert user.total == "€84,325.34 a year"


def test_the_unit_beside_a_figure_counts(window, user):
    user.fill(aq_kwh="10,000,000", mdq_kwh="54,790")
    assert user.total == "€84,325.34 a year"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("lots", "not a number"),
        ("-5", "not above zero"),
        ("NaN", "not a number"),
        ("54,79", "not a"),
    ],
)
def test_a_wrong_figure_is_marked_in_place_and_leaves_no_price(window, user, text, reason):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    user.fill(mdq_mwh=text)
    assert user.total == ""
    assert window.quote_page.sites.totals.accessibleDescription() == ""
    assert reason in said(window.quote_page.tabs.form)
    assert window.quote_page.tabs.form.editors["mdq_mwh"].box.text() == text
    user.fill(mdq_mwh=54.79)
    assert user.total == "€84,325.34 a year"
    assert reason not in said(window.quote_page.tabs.form)


def test_looking_through_tabs_and_answers_adds_no_site(window, user):
    user.tab(ESB)
    user.fill(role="generator", connection="transmission")
    user.tab(OTAGO)
    assert window.session.quote.sites == ()
    assert not window.session.is_modified


def test_a_tab_leads_back_to_its_site_unless_one_is_being_added(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    user.tab(OTAGO)
    user.fill(group="domestic", winter_day_kwh=2000, summer_day_kwh=3000)
    user.tab(GAS)
    assert user.total == "€84,325.34 a year"
    user.do("Add site")
    user.tab(OTAGO)
    assert (window.session.current, user.total) == (2, "")
    assert window.quote_page.sites.totals.accessibleDescription().count("\n") == 1


def test_plain_answers_choose_the_schedule(window, user):
    user.tab(ESB)
    user.fill(voltage="MV", mic_kva=2000, annual_mwh=8400, day_percent=70, peak_mw=1.7)
    summary = window.quote_page.price.bill.summary
    assert "DTS-D1" in summary.text()
    user.fill(mic_kva=400)
    assert "DTS-D2" in summary.text()
    user.fill(connection="transmission")
    assert "DTS-T" in summary.text()
    assert "voltage" not in shown(window)
    user.window.quote_page.tabs.form.worked_out_line.click()
    user.fill(schedule="DTS-D2")
    assert "DTS-D2" in summary.text()
    assert "MV" in summary.text()


@pytest.mark.parametrize(
    ("schedule", "has", "lacks"),
    [
        ("DTS-T", {"mic_kva", "annual_kwh"}, {"voltage", "station", "long_term_charge"}),
        ("GTS-T", {"station", "mec_mw", "shallow_mw"}, {"voltage", "long_term_charge"}),
        ("GTS-D", {"station", "voltage"}, {"shallow_mw", "non_firm_rate"}),
        ("ATS-T", {"station", "mic_kva"}, {"shallow_mw", "voltage"}),
        ("ITS", {"months", "long_term_charge"}, {"mic_kva", "annual_kwh", "station", "voltage"}),
        ("PES", set(), {"mic_kva", "annual_kwh", "months", "voltage"}),
    ],
)
def test_each_schedule_shows_only_what_applies(window, user, schedule, has, lacks):
    user.tab(ESB)
    user.window.quote_page.tabs.form.worked_out_line.click()
    user.fill(schedule=schedule)
    assert has <= shown(window)
    assert not lacks & shown(window)


def test_the_station_picker_searches_and_tells_names_apart(window, user):
    user.tab(ESB)
    user.window.quote_page.tabs.form.worked_out_line.click()
    user.fill(schedule="GTS-T")
    combo = window.quote_page.tabs.form.station.combo
    assert len({combo.itemText(n) for n in range(1, combo.count())}) == 42
    user.type(combo.lineEdit(), "ghada")
    completer = combo.completer()
    assert completer.completionCount() > 1
    completer.popup().hide()
    prices = set()
    for index in range(1, combo.count()):
        combo.setCurrentIndex(index)
        prices.add(user.total)
    assert "" not in prices
    assert any(price.startswith("-€") for price in prices)


def test_monthly_figures_are_pasted_from_excel(window, user):
    user.tab(ESB)
    user.window.quote_page.tabs.form.worked_out_line.click()
    user.fill(schedule="DTS-T", mic_mw=10)
    form = window.quote_page.tabs.form
    form.usage.typed_as.setCurrentText("Monthly, in MWh")
    grid = form.usage.months.grid
    grid.setCurrentIndex(grid.model().index(0, 1))
    user.paste(grid, "3,000\t1,000\t9\r\n" * 12)
    in_mega = user.total
    assert in_mega.endswith(" a year")
    assert [row["month"] for row in window.session.entry.fields["months"]][::11] == [
        "2004-01",
        "2004-12",
    ]
    # Headings decide both the columns and their units.
    rows = "".join(f"9000\t2004-{month:02}\t1000000\t3000000\n" for month in range(1, 13))
    grid.setCurrentIndex(grid.model().index(0, 0))
    user.paste(grid, "Peak (kW)\tMonth\tNight kWh\tDay units, kWh\n" + rows)
    assert window.session.entry.fields["months"][0]["day_kwh"] == "3000000"
    assert user.total == in_mega


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Jan 2004\t1\t2\t3\t4\t5\t6\n", "more columns"),
        ("Month\tDay\tWeekend\nJan 2004\t1\t2\n", "“Weekend”"),
        ("Month\tDay (GWh)\tNight\nJan 2004\t1\t2\n", "“Day (GWh)”"),
    ],
)
def test_a_paste_that_does_not_fit_is_refused_whole(window, user, text, reason):
    user.tab(ESB)
    window.quote_page.tabs.form.usage.typed_as.setCurrentText("Monthly, in MWh")
    user.paste(window.quote_page.tabs.form.usage.months.grid, text)
    assert reason in user.read[0]
    assert window.quote_page.tabs.form.usage.months.values() == {}


def test_own_charges_are_typed_in_their_grid_and_kept_apart(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    unfold_own_charges(window)
    grid = window.quote_page.tabs.form.editors["own_charges"].grid
    user.paste(grid, "Standing charge\tPer month\t10\n")
    assert user.total == "€84,445.34 a year"
    grid.edit(grid.model().index(0, 2))
    user.type(grid.indexWidget(grid.model().index(0, 2)), "1000.5")
    assert user.total == "€96,331.34 a year"
    shares = window.quote_page.price.bill.shares.shares
    assert [share.amount for share in shares] == [12006, 84325]


def test_undo_takes_back_a_field_at_a_time(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    user.fill(aq_mwh=12000)
    QTest.keyClick(window.focusWidget(), Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert user.total == "€84,325.34 a year"
    assert window.quote_page.tabs.form.editors["aq_mwh"].box.text() == "10,000"
    user.do("Remove site")
    assert window.session.quote.sites == ()
    user.do("Undo")
    assert user.total == "€84,325.34 a year"
    user.do("Duplicate site")
    assert window.quote_page.sites.totals.accessibleDescription() == "€168,650.68"


def test_a_loaded_figure_is_never_dropped_unseen(window, user):
    site = {"operator": "esbng", "schedule": "DTS-T", "mic_mw": 10, "annual_mwh": 100}
    site |= {"day_percent": 60, "peak_mw": 1, "mec_mw": 5, "colour": "red"}
    window.open_quote(Quote(sites=(SiteEntry(site),)))
    user.fill(name="Mill")
    assert "no field “colour”" in said(window.quote_page.price)
    window.quote_page.price.remove_strays.click()
    assert "MEC does not apply" in said(window.quote_page.price)
    user.fill(mec_mw="")
    assert "MEC does not apply" not in said(window.quote_page.price)
    assert user.total.startswith("€")


def test_a_total_that_leaves_a_site_out_says_so(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    user.do("Add site")
    user.fill(aq_mwh=5)
    assert window.quote_page.sites.totals.accessibleDescription() == "€84,325.34"
    assert "1 site has no price" in said(window.quote_page.sites)


def test_term_and_tax_are_set_in_the_details(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)

    def edit(dialog):
        user.fill(dialog.form, start="1 Oct 2012", months="two", EUR="13.5")
        dialog.accept()
        assert "“two” is not a number" in said(dialog)
        user.fill(dialog.form, months=24, escalation_percent=0)
        dialog.accept()

    user.do("Term, tax and notes", edit)
    assert user.total == "€168,650.68 over the term"
    assert "not all published" in window.quote_page.price.bill.warnings.text()
    assert window.quote_page.sites.totals.accessibleDescription().endswith("€191,418.52 with VAT")


def test_a_quote_cannot_run_out_before_its_date(window, user):
    def edit(dialog):
        user.fill(dialog.form, date="2 Mar 2004", valid_until="1 Mar 2004")
        dialog.accept()
        assert "before the quote's date, 2 March 2004" in said(dialog)
        user.fill(dialog.form, valid_until="2 Mar 2004")
        dialog.accept()

    user.do("Term, tax and notes", edit)
    assert window.session.quote.details.valid_until.day == 2


def test_names_stay_text(window, user):
    name = "<b>Ó'Sé</b> & =1+1"
    user.type(window.quote_page.bar.customer, name)
    user.fill(name=name, aq_mwh=10000, mdq_mwh=54.79)
    unfold_own_charges(window)
    user.paste(window.quote_page.tabs.form.editors["own_charges"].grid, f"{name}\tOnce\t1")
    assert name in window.windowTitle()
    assert window.quote_page.sites.view.model().index(0, 0).data() == name
    assert name in window.quote_page.price.bill.pages.turn_to("Working").toPlainText()


@pytest.mark.parametrize("size", [(1024, 600), (1340, 720)])
def test_a_banner_moves_nothing_that_is_typed_in_or_read(window, user, size):
    def places():
        for _ in range(10):  # Layouts settle over several turns of the event loop.
            QApplication.processEvents()
        seen = (
            form.editors["aq_mwh"],
            window.quote_page.sites.view,
            bill.total,
        )
        return [each.mapTo(window, each.rect().topLeft()) for each in seen]

    window.resize(*size)
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    form, bill = window.quote_page.tabs.form, window.quote_page.price.bill
    before = places()
    buttons = dict.fromkeys(["Try again", "Repair", "Restore a back-up…"], print)
    window.banners.say("test", f"Saved as C:\\{'long' * 40}.xlsx", "error", buttons)
    assert places() == before
    for button in window.banners.findChildren(QPushButton):
        assert button.visibleRegion().boundingRect() == button.rect()
    window.banners.dismiss("test")
    assert places() == before
