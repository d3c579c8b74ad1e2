"""Low power factor, excess at a multiple, a flat levy and holidays. The rates are made up."""

import json
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.catalogue.escalation import escalated_by
from tariffs.catalogue.loading import table_from_record, table_record
from tariffs.documents.workbook import save_workbook
from tariffs.errors import InputError
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Quote, SiteEntry
from tests.documents.workbook.sheets import assert_equals_core, converted
from tests.operators.rate_card.cards import (
    TODAY,
    UNITS,
    bill,
    by_period,
    card,
    catalogue_with,
    notice_codes,
    quantities,
    random_load,
    steady_load,
)

SAMPLES = Path(__file__).parents[2] / "samples"
DUBLIN = ZoneInfo("Europe/Dublin")
LEVY = {"label": "Levy", "rate": 2, "unit": "kVA", "per": "month"}
LEVY |= {"flat_below": 30, "flat_rate": 13}
WORKING = [
    UNITS | {"window": "Peak", "days": "Mon-Fri", "start": "17:00", "end": "19:00", "rate": 1},
    UNITS | {"window": "Rest", "other_hours": True, "rate": "0.1"},
]
# A Friday, a Saturday and a Monday.
HOLIDAYS = [{"date": day} for day in ("2023-03-17", "2023-03-18", "2023-12-25")]


def sample(version):
    path = SAMPLES / f"rate-card-v{version}.json"
    return table_from_record(json.loads(path.read_text(encoding="utf-8")), path.name)


def reactive(measure, **fields):
    row = {"label": "Reactive", "rate": 1, "measure": measure, "free_percent": 25}
    return card(reactive_charges=[row], **fields)


def lagging_by_turns():
    """100 kW. Every other half-hour has 60 kVAr."""
    load = steady_load(100)
    return replace(load, import_kvarh=np.resize([30.0, 0.0], len(load.import_kwh)))


@pytest.mark.parametrize(
    ("measure", "january"),
    [("half_hour", 744 * (30 - 12.5)), ("month", 744 * (30 - 25)), ("peak", 60 - 25)],
)
def test_reactive_readings_are_measured_as_the_card_says(measure, january):
    priced = bill(reactive(measure), lagging_by_turns())
    assert by_period(priced)["2023-01"] == january
    assert "assumed_power_factor" not in notice_codes(priced)


@pytest.mark.parametrize(("measure", "year"), [("month", 500), ("half_hour", 500), ("peak", 60)])
def test_a_typed_power_factor_stands_for_every_half_hour(measure, year):
    priced = bill(reactive(measure), annual_kwh=1000, peak_kw=10, power_factor="0.8")
    assert priced.total == year  # 0.75 kVAr a kW, of which 0.25 is free.
    assert "assumed_power_factor" in notice_codes(priced)


def test_without_readings_the_quote_says_that_no_reactive_power_is_priced():
    priced = bill(reactive("month", power_factor="0.98"), annual_kwh=1000)
    assert not priced.lines
    assert any("no reactive power is priced" in notice.text for notice in priced.notices)


def test_a_card_that_bills_reactive_energy_measures_kva():
    demand = [{"label": "Demand", "rate": 1, "unit": "kVA"}]
    found = quantities(bill(reactive("month", demand_rates=demand), lagging_by_turns()))
    assert round(found["Demand"] / 12, 2) == Decimal("116.62")


@pytest.mark.parametrize(("per", "days"), [("day", 31), ("month", 1), ("year", 31 / Decimal(365))])
def test_excess_costs_a_multiple_of_the_capacity_rate_in_its_month(per, days):
    row = {"label": "Capacity", "rate": 3, "unit": "kW", "per": per, "excess_multiple": 5}
    load = steady_load(50, spikes={datetime(2023, 7, 4, 12, tzinfo=DUBLIN): 120})
    priced = bill(card(capacity_charges=[row]), load, mic_kw=100)
    (line,) = (line for line in priced.lines if line.charge.code == "capacity_excess")
    assert (line.period, line.amount) == ("2023-07", round(Decimal(20 * 3 * 5) * days, 2))
    assert "over_capacity" in notice_codes(priced)


@pytest.mark.parametrize(("mic_kva", "month"), [(1, 13), ("29.9", 13), (30, 60), (100, 200)])
def test_a_levy_is_flat_below_its_edge_and_on_the_whole_capacity_from_there(mic_kva, month):
    assert bill(card(capacity_charges=[LEVY]), mic_kva=mic_kva).total == 12 * month


def test_escalation_raises_the_flat_rate_and_neither_the_edge_nor_the_multiple():
    levy = card(capacity_charges=[LEVY | {"excess_multiple": 5}])
    (row,) = escalated_by(levy, {"levy": Decimal(100)}, "North 2024").capacity_charges
    assert (row.rate, row.flat_rate, row.flat_below, row.excess_multiple) == (4, 26, 30, 5)


@pytest.mark.parametrize("usage", [{"meter": steady_load(1)}, {"annual_kwh": 8760}])
def test_a_holiday_has_sundays_hours(usage):
    priced = bill(card(energy_rates=WORKING, holidays=HOLIDAYS), **usage)
    assert quantities(priced) == {"Units, Peak": 258 * 2, "Units, Rest": 8760 - 258 * 2}
    assert "holiday_dates" not in notice_codes(priced)


def test_a_peak_on_a_holiday_is_outside_the_working_days():
    rows = [WORKING[0] | {"unit": "kW"}, WORKING[1] | {"unit": "kW", "rate": 0}]
    load = steady_load(10, spikes={datetime(2023, 12, 25, 17, tzinfo=DUBLIN): 99})
    assert by_period(bill(card(demand_rates=rows, holidays=HOLIDAYS), load))["2023-12"] == 10
    assert by_period(bill(card(demand_rates=rows), load))["2023-12"] == 99


def test_another_years_usage_takes_the_same_dates_and_says_so():
    priced = bill(card(energy_rates=WORKING, holidays=HOLIDAYS), steady_load(1, year=2022))
    assert quantities(priced)["Units, Peak"] == 258 * 2  # Both in March.
    assert "holiday_dates" in notice_codes(priced)


@given(st.sets(st.dates(date(2023, 1, 1), date(2023, 12, 31)), max_size=12), st.integers(0, 3))
def test_holidays_move_energy_between_rates_and_lose_none(dates, way):
    by_hours = [{"window": "Peak", "annual_kwh": 100}, {"window": "Rest", "annual_kwh": 900}]
    usage = (
        {"meter": random_load(1)},
        {"annual_kwh": 1000, "load_shape": "office"},
        {"annual_kwh": 1000, "day_percent": 70},
        {"by_hours": by_hours},
    )[way]
    priced = bill(card(energy_rates=WORKING, holidays=[{"date": day} for day in dates]), **usage)
    assert abs(sum(quantities(priced).values()) - priced.energy_kwh) < Decimal("0.001")
    assert way != 3 or quantities(priced)["Units, Peak"] == 100


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"capacity_charges": [LEVY | {"flat_rate": None}]}, "Fill in both"),
        ({"holidays": [*HOLIDAYS, {"date": "2024-03-17"}]}, "a year or more after 17 March 2023"),
        ({"holidays": [{"date": "Easter"}]}, "Holidays, row 1, Date"),
        ({"fuel": "gas"}, "gas has no power factor"),
    ],
)
def test_refusals(fields, words):
    with pytest.raises(InputError, match=words):
        reactive("month", **fields)


def test_the_stored_sample_opens_whole():
    assert table_from_record(json.loads(json.dumps(table_record(sample(2)))), "copy") == sample(2)
    priced = bill(sample(2), annual_kwh=3650, mic_kva=20, peak_kw=20, power_factor="0.8")
    excess = priced.total - (240 + 12 * 13 + 258 + Decimal("36.50"))
    assert abs(excess - 5 * 5 * 12) < Decimal("0.06")  # Each month is rounded.


def test_a_card_is_written_in_the_oldest_format_that_holds_it():
    old = table_record(sample(1))
    assert old["format_version"] == 1 and not old.keys() & {"holidays", "reactive_charges"}
    newer = card(capacity_charges=[LEVY]), reactive("peak"), sample(2)
    assert [table_record(each)["format_version"] for each in newer] == [2, 2, 2]


def test_the_workbooks_formulas_come_to_the_same_cents(tmp_path):
    on_card = {"operator": "rate_card", "tariff": sample(2).tariff}
    typed = {"annual_kwh": 3650, "mic_kva": 20, "peak_kw": 20, "power_factor": "0.8"}
    metered = SiteEntry(on_card | {"mic_kva": 110, "meter_file": "load.csv"}, lagging_by_turns())
    quote = Quote(sites=(SiteEntry(on_card | typed), metered))
    priced = price_quote(quote, catalogue_with(sample(2)), TODAY)
    save_workbook(priced, tmp_path / "quote.xlsx")
    assert_equals_core(converted([tmp_path / "quote.xlsx"])["quote"], priced)
