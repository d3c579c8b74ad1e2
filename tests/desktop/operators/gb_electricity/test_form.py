"""Quoting a British electricity site in the window."""

from datetime import date, timedelta

import pytest

from tariffs.quotes.quote import Details, Quote, SiteEntry, Term
from tests.operators.gb_electricity.sites import SOUTH_WEST_MPAN

LEVY = "Climate Change Levy"
LONDON_MPAN = "1200000000002"
INDEPENDENT_MPAN = "2500000000009"


@pytest.fixture
def form(window, user):
    window.session.open(Quote(Details(date=date(2026, 12, 1))))
    user.tab("British electricity")
    return window.quote_page.tabs.form


def said(form):
    return form.worked_out_line.said.text()


def total_of(window, code):
    return sum(line.amount for line in window.session.outcome.lines if line.charge.code == code)


def half_hours(folder, *mpans):
    days = [date(2025, 1, 1) + timedelta(n) for n in range(59)]
    rows = [["MPAN", "Date", *(f"kWh {n}" for n in range(1, 49))]]
    rows += [[mpan, day.isoformat(), *["1.5"] * 48] for mpan in mpans for day in days]
    (path := folder / "readings.csv").write_text("\n".join(map(",".join, rows)))
    return path


def test_an_mpan_and_a_yearly_total_are_enough(window, user, form):
    user.fill(meter_number=SOUTH_WEST_MPAN)
    assert (said(form), user.total) == ("South West", "")
    user.fill(annual_kwh=20000)
    assert said(form) == "South West · Non-Domestic Aggregated Band 3"
    assert user.total.startswith("£")
    assert total_of(window, "ccl") * 100 == 20 * 801


def test_the_voltage_and_capacity_give_the_band_and_the_user_can_override_it(user, form):
    user.fill(meter_number=SOUTH_WEST_MPAN, annual_kwh=900000, voltage="HV", mic_kva=800)
    assert said(form) == "South West · HV Site Specific Band 2"
    assert not form.editors["region"].isVisible()
    form.worked_out_line.click()
    user.fill(tariff_group="HV Site Specific Band 1", region="London")
    assert said(form) == "London · HV Site Specific Band 1"


def test_a_chosen_year_is_kept_when_the_region_changes(window, user, form):
    user.fill(meter_number=SOUTH_WEST_MPAN, annual_kwh=20000)
    form.worked_out_line.click()
    user.fill(tariff="2027/28", meter_number=LONDON_MPAN)
    assert window.session.outcome.table.name == "London 2027/28"


def test_a_wrong_digit_is_marked_and_leaves_no_price(user, form):
    user.fill(annual_kwh=20000, meter_number=SOUTH_WEST_MPAN[:-1] + "5")
    assert user.total == ""
    assert form.editors["meter_number"].box.property("mark") == "error"


@pytest.mark.parametrize("begun", ["22 0000 0", "00 845 H02 22 0000"])
def test_an_mpan_that_is_still_being_typed_is_not_called_wrong(window, user, form, begun):
    user.fill(annual_kwh=20000, meter_number=begun)
    assert window.quote_page.price.heading.text() == "No price yet"
    assert "13 digits" in window.quote_page.price.problems.text()


def test_vat_is_added_in_pounds(window, user, form):
    def add_vat(dialog):
        user.fill(dialog.form, GBP=20)
        dialog.accept()

    user.fill(meter_number=SOUTH_WEST_MPAN, annual_kwh=20000)
    user.do("Term, tax and notes", add_vat)
    totals = window.session.priced.totals["GBP"]
    assert totals.tax == round(totals.net / 5, 2) > 0


def test_the_next_window_opens_on_this_tab_with_the_levy_ticked(start, user, form):
    user.fill(annual_kwh=20000)
    tabs = start().quote_page.tabs
    assert tabs.ids[:4] == ["bgn", "esbng", "otago", "gb_electricity"]
    assert tabs.operator_id == "gb_electricity"
    assert tabs.form.stack.ticks[LEVY].isChecked()


def test_an_independent_network_opens_the_choice_of_region(user, form):
    user.fill(annual_kwh=20000, meter_number=INDEPENDENT_MPAN)
    user.fill(region="Yorkshire")
    assert said(form).startswith("Yorkshire")


def test_a_term_from_next_april_projects_only_transmission(window, user, form):
    user.fill(meter_number=SOUTH_WEST_MPAN, annual_kwh=20000)
    term = Term(start=date(2027, 4, 1), months=12, escalation_percent=0)
    window.session.set_details(window.session.quote.details.model_copy(update={"term": term}))
    bill = window.session.outcome
    assert [t.series for t in bill.tables if t.origin == "projected"] == ["Transmission"]
    assert bill.has_notice("projected_rates")
    assert not bill.has_notice("tariff_not_used")


def test_the_levy_starts_ticked_and_stays_off_once_unticked(window, user, form):
    tick = form.stack.ticks[LEVY]
    assert tick.isChecked()
    tick.click()
    tick.click()
    assert not window.session.quote.sites
    user.fill(meter_number=SOUTH_WEST_MPAN, annual_kwh=20000)
    tick.click()
    user.do("Add site")
    assert tick.isChecked()
    window.session.select(0)
    assert not tick.isChecked()
    assert total_of(window, "ccl") == 0


def test_a_site_that_is_named_first_has_the_levy_only_on_a_british_tab(window, user):
    user.fill(name="Mill")
    user.tab("British electricity")
    assert window.session.entry.fields["also_pays"] == LEVY
    user.tab("Otago Power")
    assert window.session.entry.fields == {"name": "Mill", "operator": "otago"}


def test_a_meter_file_gives_the_mpan_unless_one_is_typed(window, user, form, tmp_path):
    form.meter_box.use_file(half_hours(tmp_path, LONDON_MPAN))
    assert said(form) == "London · Non-Domestic Aggregated Band 3"
    user.fill(meter_number=SOUTH_WEST_MPAN)
    form.meter_box.use_file(half_hours(tmp_path, LONDON_MPAN))
    assert window.session.entry.fields["meter_number"] == SOUTH_WEST_MPAN


def test_meters_that_are_added_up_give_no_mpan(window, form, tmp_path):
    form.meter_box.use_file(half_hours(tmp_path, LONDON_MPAN, SOUTH_WEST_MPAN), {"meter_id": "all"})
    assert "meter_number" not in window.session.entry.fields


def test_a_listed_site_shows_its_region_by_name(window, user, form):
    fields = {"operator": "gb_electricity", "region": "L", "annual_kwh": 5000}
    window.session.open(Quote(sites=(SiteEntry(fields),)))
    assert form.editors["region"].combo.currentText() == "South West"
    assert form.editors["region"].isVisible()


def test_only_the_sites_own_region_is_read(window, user, form):
    entries = window.session.catalogue.entries_of("gb_electricity")
    for entry in entries:
        vars(entry).pop("table", None)
    window.session.reloaded.emit()
    user.fill(meter_number=SOUTH_WEST_MPAN, annual_kwh=20000)
    read = {entry.heading.series for entry in entries if "table" in vars(entry)}
    assert read == {"South West", "Transmission"}
