from datetime import date
from decimal import Decimal

import pytest

from tariffs.catalogue import load_catalogue
from tariffs.catalogue.editing.changes import changes_from
from tariffs.catalogue.editing.charge_hours import charge_hours, code_for
from tariffs.catalogue.editing.drafts import Draft
from tariffs.catalogue.editing.rate_checks import likely_slips
from tariffs.catalogue.loading import table_record
from tariffs.operators.esbng.table import EnergyRate
from tariffs.operators.otago.rate_grids import from_grids, to_grids
from tariffs.operators.rate_card import rows as card_rows
from tests.catalogue.tables import bundled, raised


def slips(base, record):
    return {each.field: each.text for each in likely_slips(base, changes_from(base, record).cells)}


def test_another_spelling_is_no_change():
    table = bundled("esbng", "2004")
    record = table_record(table) | {"day_start": "8", "unauthorised_usage_rate": "600.00"}
    record["stations"].reverse()
    assert changes_from(table, record).in_words() == []


def test_rows_are_followed_when_others_come_and_go():
    table = bundled("esbng", "2004")
    record = table_record(table)
    del record["stations"][4]
    record["stations"][4]["rate"] = "217.2166"
    record["stations"].insert(0, {"name": "New Wind", "mec_mw": "5", "rate": "1"})
    assert changes_from(table, record).in_words() == [
        "Schedule 1: generators, row 6 (Erne, ER3, ER4), Rate: 108.6083 → 217.2166 (+100%)",
        "Added: Schedule 1: generators, row 1 (New Wind)",
        "Dropped: Schedule 1: generators, row 5 (Erne, ER1, ER2)",
    ]


@pytest.mark.parametrize(("old", "new"), [("2005/06", "2007/08"), ("2007/08", "2012/13")])
def test_the_real_years_raise_no_warning(old, new):
    assert slips(bundled("bgn", old), table_record(bundled("bgn", new))) == {}


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("1395.175", "about 11.4 times the 122.4985 in 2007/08"),
        ("13.95175", "about 1/9 of"),
        ("0", "is zero"),
        ("193.5175", "moved by +57.98%, but the charge's other rates moved by +13.89%"),
        ("122.4985", "still as in 2007/08"),
    ],
)
def test_a_slip_is_found_and_nothing_else(typed, words):
    record = table_record(bundled())
    record["bands"][1]["capacity_a"] = typed
    ((path, text),) = slips(bundled("bgn", "2007/08"), record).items()
    assert path == "bands.1.capacity_a"
    assert words in text


@pytest.mark.parametrize(
    ("old", "today", "new"),
    [
        ("2012/13", date(2026, 9, 30), ("2025/26", "2025-10-01", "2026-09-30")),
        ("2012/13", date(2026, 10, 1), ("2026/27", "2026-10-01", "2027-09-30")),
        ("2007/08", date(2026, 10, 1), ("2008/09", "2008-10-01", "2009-09-30")),
    ],
)
def test_a_copy_of_the_newest_table_is_for_this_year(old, today, new):
    start = Draft.next_year(bundled("bgn", old), load_catalogue(), today).start
    assert (start["tariff"], start["valid_from"], start["valid_to"]) == new


def test_a_lost_minus_is_found():
    table = bundled("esbng", "2004")
    record = table_record(table)
    record["stations"][1]["rate"] = "29.6333"
    assert "changed sign" in slips(table, record)["stations.1.rate"]


def test_cents_typed_for_dollars_are_found_against_a_derived_rate():
    table = bundled("otago", "1999/00")
    record = table_record(table)
    record["rates"][7] = {"group": "domestic", "charge": "winter_day", "rate": "3.82"}
    assert "100 times the 0.0382" in slips(table, record)["rates.7.rate"]


def test_a_copy_is_priced_before_it_is_named_and_keeps_only_examples_with_a_total():
    draft = Draft.next_year(bundled(), load_catalogue())
    review = draft.review(draft.start)
    assert [problem.field for problem in review.problems] == ["source"]
    assert review.examples[0].total == review.effects[0].after == Decimal("755.08")
    examples = [draft.start["examples"][0] | {"total": "755.08"}, *draft.start["examples"][1:]]
    review = draft.review({**draft.start, "source": "A paper", "examples": examples})
    assert len(review.table.examples) == 1
    assert "No rate differs" in review.warnings[0].text


def test_dates_that_belie_the_name_are_doubted():
    draft = Draft.next_year(bundled(), load_catalogue())
    review = draft.review(table_record(raised(bundled(), name="2026/27")))
    assert [warning.field for warning in review.warnings] == ["valid_from"]


def test_published_rates_do_not_keep_an_escalated_source_unremarked():
    table = raised(bundled())
    draft = Draft.of(table, load_catalogue())
    review = draft.review({**draft.start, "origin": "entered", "source": "The paper"})
    assert [warning.field for warning in review.warnings] == ["reference"]


def test_a_price_list_in_place_of_revenues_drops_no_charge():
    base = bundled("otago", "1999/00")
    draft = Draft.next_year(base, load_catalogue())
    rates = [
        {"group": row.group, "charge": row.charge, "rate": round(row.dollars_a_unit, 4)}
        for row in base.rates
    ]
    review = draft.review({**draft.start, "source": "A price list", "rates": rates})
    assert review.table and not review.warnings


def test_fictional_rates_do_not_pass_for_real_ones_unremarked():
    draft = Draft.card_like_the_example(load_catalogue(), 2026)
    named = {"tariff": "A", "network": "A", "source": "A", "examples": ()}
    record = {**draft.start, **named, "valid_from": "2030-01-01", "valid_to": "2030-12-31"}
    assert draft.review(record).table.origin == "example"
    warnings = draft.review(record | {"origin": "entered"}).warnings
    assert len(warnings) == sum(bool(row.rate) for row in draft.base.rows())


def test_hours_are_mapped_for_each_schedule_before_the_rates_are_typed():
    rows = [
        {"label": "Levy", "start": "19", "end": "17"},
        {"label": "Levy", "start": "17", "end": "19:30", "schedules": "DTS-T", "months": "Nov-Feb"},
        {"label": "Levy", "start": "soon"},
    ]
    grid, others = charge_hours(EnergyRate, rows)
    assert grid.title == "Levy on DTS-T"
    assert grid.week(0)[0][33:40] == [(0,), *[(1,)] * 4, (0, 1), (0,)]
    assert grid.week(5)[0][34] == ()
    assert others.faults == ["no rate covers 17:00-19:00"]


def test_other_hours_fill_the_rest_of_their_months():
    rows = [
        {"label": "Units", "start": "8", "end": "23", "days": "Mon-Fri"},
        {"label": "units", "other_hours": "yes", "months": "Jan-Nov"},
    ]
    (charge,) = charge_hours(card_rows.EnergyRate, rows)
    assert charge.faulty_months == [11]


def test_a_charge_keeps_its_code_however_its_name_is_typed():
    known = table_record(bundled("esbng", "2004"))["energy_rates"]
    assert code_for("system Services", known) == "system_services"
    assert code_for("PSO levy", known) == "pso_levy"


def test_otago_goes_to_its_printed_grids_and_back():
    rates = table_record(bundled("otago", "1999/00"))["rates"]
    grids = to_grids(rates)
    assert grids["quantity"][0]["unmetered"] == "43.3"
    assert grids["revenue"][3]["domestic"] == "2063.8"
    assert from_grids(grids) == rates


@pytest.mark.parametrize(
    ("currency", "row", "is_slip"),
    [
        ("EUR", {}, True),
        ("EUR", {"rate": "0.042"}, False),
        ("EUR", {"rate_in": "cents"}, False),
        ("EUR", {"unit": "MWh"}, False),
        ("JPY", {}, False),
    ],
)
def test_cents_typed_as_euro_are_found_on_a_new_card(currency, row, is_slip):
    draft = Draft.blank_card(load_catalogue())
    energy = [{"label": "Units", "rate": "4.2", **row}]
    warnings = draft.review({**draft.start, "currency": currency, "energy_rates": energy}).warnings
    assert ["€4.20 for each kWh" in each.text for each in warnings] == [True] * is_slip
