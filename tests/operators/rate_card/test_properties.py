"""What must hold for any card, and for its workbook."""

from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.documents.workbook import save_workbook
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Quote, SiteEntry
from tests.documents.workbook.sheets import assert_equals_core, converted
from tests.operators.rate_card.cards import (
    DAY,
    TODAY,
    UNITS,
    bill,
    card,
    catalogue_with,
    random_load,
    steady_load,
)

RATE, REST = {"rate": "0.137"}, {"other_hours": True, "rate": "0.021"}
WINTER = {"months": "Nov-Feb", "days": "Mon-Fri", "start": "22:00", "end": "01:30"}
DEMAND = {"label": "Demand", "unit": "kVA", "per": "day", "ratchet_percent": 80, "least": 5}
PERIODS = ("day", "month", "year")
ROWS = {
    "fixed_charges": [{"label": f"Each {per}", "per": per, "rate": 7} for per in PERIODS],
    "capacity_charges": [{"label": per, "per": per, "unit": "kW", "rate": 3} for per in PERIODS],
    "energy_rates": [UNITS | WINTER | RATE, UNITS | REST],
    "block_rates": [
        {"label": f"Block {per}", "per": per, "unit": "MWh", "rate": rate, side: edge}
        for per, edge in zip(PERIODS, (1000, 40_000, 300_000), strict=True)
        for side, rate in (("up_to_kwh", 9), ("above_kwh", 4))
    ],
    "demand_rates": [DEMAND | WINTER | RATE, DEMAND | REST | {"floor_percent": 60}],
    "excess_charges": [{"label": "Excess", "unit": "kVA", "rate": 2}],
    "loss_factors": [DAY | {"factor": "1.07"}, {"other_hours": True, "factor": "1.03"}],
}
EVERYTHING = card(time_zone="UTC", **ROWS)
TYPED = {"annual_kwh": 876_000, "peak_kw": 100}
MONTHS = [{"month": f"2023-{n:02}", "total_kwh": 9000 * n, "peak_kw": 30 * n} for n in range(1, 13)]
USAGES = [{"meter": random_load(5, zone="UTC")}, TYPED | {"day_percent": 80}, {"months": MONTHS}]
days_of_2023 = st.integers(0, 364).map(lambda n: date(2023, 1, 1) + timedelta(n))


def unrounded(priced):
    return float(sum(line.quantity.value * line.rate.value for line in priced.lines))


@settings(max_examples=15)
@given(days_of_2023, days_of_2023, st.integers(50, 200))
def test_typed_figures_price_a_steady_load_as_its_meter_does(one, other, mic_kva):
    site = {"connected_from": min(one, other), "connected_to": max(one, other), "mic_kva": mic_kva}
    metered = bill(EVERYTHING, steady_load(100, zone="UTC"), **site)
    typed = bill(EVERYTHING, **TYPED, **site)
    assert unrounded(typed) == pytest.approx(unrounded(metered), abs=1e-4)
    assert float(typed.energy_kwh) == pytest.approx(float(metered.energy_kwh))


@pytest.mark.parametrize("usage", USAGES)
def test_a_term_over_the_cards_year_costs_that_year(usage):
    year = bill(EVERYTHING, mic_kva=300, **usage)
    term = bill(EVERYTHING, term={"start": "2023-01-01", "months": 12}, mic_kva=300, **usage)
    assert (term.total, term.energy_kwh) == (year.total, year.energy_kwh)


def test_libreoffice_works_out_every_kind_of_line_as_the_core_does(tmp_path):
    load = replace(USAGES[0]["meter"], zone="Europe/Dublin")
    own = {"operator": "rate_card", "mic_kva": 300}
    esb = {"operator": "esbng", "schedule": "DTS-D1", "voltage": "MV", "mic_kva": 900}
    sites = (
        SiteEntry(own | {"months": MONTHS, "connected_from": "2023-02-11"}),
        SiteEntry(own | USAGES[1] | {"also_pays": "esbng", "voltage": "LV"}),
        SiteEntry(esb | {"also_pays": "North", "meter_file": load.file_name}, load),
    )
    priced = price_quote(Quote(sites=sites), catalogue_with(EVERYTHING), TODAY)
    priced.require_complete()
    save_workbook(priced, tmp_path / "cards.xlsx")
    assert_equals_core(converted([tmp_path / "cards.xlsx"])["cards"], priced)
