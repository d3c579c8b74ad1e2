"""Each kind of charge from typed figures, against sums worked out here."""

from decimal import Decimal

import pytest

from tariffs.catalogue.escalation import escalated
from tariffs.catalogue.example_card import example_card
from tariffs.errors import InputError
from tests.operators.rate_card.cards import (
    DAY,
    NIGHT,
    UNITS,
    amounts,
    bill,
    by_period,
    card,
    notice_codes,
    quantities,
)

DAY_AND_NIGHT = [UNITS | DAY | {"rate": "0.10"}, UNITS | NIGHT | {"rate": "0.04"}]
BLOCKS = [UNITS | {"up_to_kwh": 1000, "rate": "0.2"}, UNITS | {"above_kwh": 1000, "rate": "0.1"}]


def fixed(per, rate, **more):
    return card(fixed_charges=[{"label": "Standing", "per": per, "rate": rate}], **more)


def capacity(unit, per, rate, fuel="electricity", **more):
    row = {"label": "Capacity", "unit": unit, "per": per, "rate": rate} | more
    return card(capacity_charges=[row], fuel=fuel)


def demand(**row):
    return card(demand_rates=[{"label": "Demand", "unit": "kW", "rate": 1} | row])


def months(*peaks_kw):
    return [
        {"month": f"2023-{n:02}", "total_kwh": 100, "peak_kw": kw}
        for n, kw in enumerate(peaks_kw, 1)
    ]


@pytest.mark.parametrize(
    ("per", "whole_year", "from_17_october"),
    [
        ("day", "365000.00", "76000.00"),
        ("month", "12000.00", "2483.87"),
        ("year", "1000.00", "208.22"),
    ],
)
def test_fixed_charges(per, whole_year, from_17_october):
    assert str(bill(fixed(per, 1000)).total) == whole_year
    part = bill(fixed(per, 1000), connected_from="2023-10-17")  # 76 days; 2 + 15/31 months.
    assert str(part.total) == from_17_october
    assert part.period_text == "for part of a year"


def test_a_leap_year_has_one_more_day_and_still_one_year():
    assert bill(fixed("day", 1, year=2024)).total == 366
    assert bill(fixed("year", 1000, year=2024)).total == 1000


@pytest.mark.parametrize(
    ("unit", "per", "site", "total"),
    [
        ("kVA", "year", {"mic_kva": 200}, 600),
        ("kVA", "month", {"mic_kva": 200}, 7200),
        ("kVA", "day", {"mic_kva": 200}, 219_000),
        ("kW", "year", {"mic_kva": 200}, 570),
        ("kW", "year", {"mic_kva": 200, "power_factor": "0.8"}, 480),
        ("kVA", "year", {"mic_mw": "0.19"}, 600),
        ("MW", "year", {"mic_kw": 2000}, 6),
    ],
)
def test_capacity_in_every_unit(unit, per, site, total):
    priced = bill(capacity(unit, per, 3), **site)
    assert priced.total == total
    is_assumed = (unit == "kVA") != ("mic_kva" in site) and "power_factor" not in site
    assert ("assumed_power_factor" in notice_codes(priced)) == is_assumed


def test_capacity_is_no_less_than_the_least_billed():
    assert bill(capacity("kVA", "year", 3, least=50), mic_kva=20).total == 150


@pytest.mark.parametrize(
    ("site", "total"),
    [
        ({"mdq_kwh": 5000}, 2500),
        ({"aq_mwh": 730, "load_factor_percent": 50}, 2000),
        ({"mdq_kwh": 5000, "booked_kwh": 6000}, 3000),
    ],
)
def test_gas_capacity_is_on_the_peak_day_unless_more_is_booked(site, total):
    assert bill(capacity("peak-day MWh", "year", 500, "gas"), **site).total == total
    in_cents = capacity("peak-day kWh", "year", 50, "gas", rate_in="cents")
    assert bill(in_cents, **site).total == total


def test_day_and_night_from_a_share_assume_nothing():
    priced = bill(card(energy_rates=DAY_AND_NIGHT), annual_mwh=100, day_percent=70)
    assert quantities(priced) == {"Units, Day": 70_000, "Units, Night": 30_000}
    assert amounts(priced) == ["7000.00", "1200.00"]
    assert priced.energy_kwh == 100_000
    assert notice_codes(priced) == {"entered_rates"}


def test_without_a_share_the_energy_is_spread_around_the_clock_with_a_warning():
    priced = bill(card(energy_rates=DAY_AND_NIGHT), annual_kwh=24_000)
    assert quantities(priced) == {"Units, Day": 15_000, "Units, Night": 9000}
    assert priced.notices[0].code == "spread_by_hours"
    assert priced.notices[0].warning


def test_a_peak_window_takes_its_hours_share_of_the_day():
    # January, February, November and December 2023 have 22 + 20 + 22 + 21 weekdays.
    priced = bill(example_card(2023), annual_kwh=547_500, day_percent=100, mic_kva=500, peak_kw=200)
    assert quantities(priced)["Unit charge, Peak"] == 85 * 2 * 100
    assert quantities(priced)["Unit charge, Day"] == 547_500 - 17_000
    assert {"example_rates", "spread_by_hours", "same_peak"} <= notice_codes(priced)


def test_energy_by_the_cards_own_hours_is_taken_as_typed():
    rows = [{"window": w, "annual_kwh": kwh} for w, kwh in (("peak", 7), ("Day", 80), ("NIGHT", 9))]
    site = {"mic_kva": 500, "peak_kw": 200}
    priced = bill(example_card(2023), by_hours=rows, **site)
    used = [quantities(priced)[f"Unit charge, {name}"] for name in ("Peak", "Day", "Night")]
    assert (used, priced.energy_kwh) == ([7, 80, 9], 96)
    assert "spread_by_hours" not in notice_codes(priced)
    with pytest.raises(InputError, match="energy for Night is needed"):
        bill(example_card(2023), by_hours=rows[:2], **site)
    with pytest.raises(InputError, match="“Day” is given twice"):
        bill(example_card(2023), by_hours=[*rows, rows[1]], **site)


def test_rates_in_cents_and_by_the_mwh_in_the_cards_currency():
    rates = [
        UNITS | {"rate": "2.5", "rate_in": "cents"},
        {"label": "Levy", "rate": 4, "unit": "MWh"},
    ]
    priced = bill(card(energy_rates=rates, currency="GBP"), annual_kwh=10_000)
    assert amounts(priced) == ["250.00", "40.00"]
    assert [line.charge.rate_unit for line in priced.lines] == ["p/kWh", "£/MWh"]
    assert priced.currency == "GBP"


def test_cents_typed_as_euro_are_queried():
    assert "check_rates" in notice_codes(bill(card(energy_rates=[UNITS | {"rate": 4}]), aq_kwh=1))


def test_losses_apply_except_before_losses():
    losses = [DAY | {"factor": "1.1"}, NIGHT | {"factor": "1.05"}]
    rates = [UNITS | {"rate": 1}, {"label": "Levy", "rate": 1, "before_losses": True}]
    priced = bill(card(energy_rates=rates, loss_factors=losses), annual_kwh=1000, day_percent=60)
    assert quantities(priced) == {"Units": 660 + 420, "Levy": 1000}
    assert priced.energy_kwh == 1000


def test_monthly_blocks_and_their_edge():
    rows = [
        {"month": f"2023-0{n}", "total_kwh": kwh} for n, kwh in ((1, 400), (2, 1000), (3, 2500))
    ]
    priced = bill(card(block_rates=BLOCKS), months=rows)
    assert amounts(priced) == ["80.00", "0.00", "200.00", "0.00", "200.00", "150.00"]
    assert "part_year" in notice_codes(priced)


def test_a_block_shrinks_with_the_days_supplied():
    rows = [{"month": "2023-04", "total_kwh": 800}]
    priced = bill(card(block_rates=BLOCKS), months=rows, connected_from="2023-04-16")
    assert amounts(priced) == ["100.00", "30.00"]


def test_yearly_blocks_for_a_year_part_of_one_and_a_term():
    yearly = card(block_rates=[row | {"per": "year"} for row in BLOCKS])
    assert amounts(bill(yearly, annual_kwh=3000)) == ["200.00", "200.00"]
    assert amounts(bill(yearly, annual_kwh=3000, connected_to="2023-03-14")) == ["40.00", "40.00"]
    term = {"start": "2023-01-01", "months": 24, "escalation_percent": 0}
    assert amounts(bill(yearly, term=term, annual_kwh=3000)) == ["200.00"] * 4
    rows = [{"month": f"2022-{n:02}", "total_kwh": 250} for n in range(1, 13)]
    assert amounts(bill(yearly, term=term, months=rows)) == ["200.00"] * 4


def test_demand_floors():
    peaks = months(10, 70, 150)
    assert [*by_period(bill(demand(least=40), months=peaks)).values()] == [40, 70, 150]
    by_capacity = bill(demand(floor_percent=50), months=peaks, mic_kw=200)
    assert [*by_period(by_capacity).values()] == [100, 100, 150]


def test_a_ratchet_reaches_back_so_many_months_and_round_the_year():
    ratchet = demand(ratchet_percent=50, ratchet_months=2)
    peaks = months(10, 10, 10, 100, *[10] * 7, 60)
    priced = bill(ratchet, months=peaks)
    assert [*by_period(priced).values()] == [30, 30, 10, 100, 50, 50, 10, 10, 10, 10, 10, 60]
    assert "ratchet_history" in notice_codes(priced)
    new_connection = bill(ratchet, months=peaks, connected_from="2023-01-01")
    assert [*by_period(new_connection).values()][:2] == [10, 10]
    assert "ratchet_history" not in notice_codes(new_connection)


def test_a_ratchet_reaches_into_the_other_season():
    row = {"label": "Demand", "unit": "kW", "ratchet_percent": 50}
    seasons = [row | {"months": "Jan", "rate": 3}, row | {"months": "Feb-Dec", "rate": 1}]
    assert amounts(bill(card(demand_rates=seasons), months=months(100, 10))) == ["300.00", "50.00"]


def test_excess_capacity_only_in_months_above_it():
    excess = card(excess_charges=[{"label": "Excess", "unit": "kVA", "per": "day", "rate": "0.1"}])
    priced = bill(excess, mic_kva=100, months=months(95, 114))
    assert (by_period(priced), amounts(priced)) == ({"2023-02": 20 * 28}, ["56.00"])
    assert "February 2023, reaching 120 kVA" in priced.notices[0].text


def test_a_workbook_is_told_how_far_the_capacity_may_fall_without_a_new_excess_line():
    excess = [{"label": "Excess", "unit": "kW", "rate": 1}]
    both = card(capacity_charges=capacity("kW", "year", 1).capacity_charges, excess_charges=excess)
    assert bill(both, mic_kw=100, months=months(60, 80, 120)).lines[0].quantity.at_least == 80


def test_energy_above_the_capacity_is_typed_or_said_to_be_left_out():
    excess = card(excess_charges=[{"label": "Excess", "unit": "MWh", "rate": 600}])
    unknown = bill(excess, mic_kw=100, peak_kw=120)
    assert unknown.total == 0
    assert "leaves out" in unknown.notices[0].text
    assert bill(excess, mic_kw=100, months=[months(120)[0] | {"excess_mwh": "0.05"}]).total == 30


@pytest.mark.parametrize(
    ("site", "field"),
    [
        ({"mic_kva": 1, "peak_kw": 1}, "annual_kwh"),
        ({"annual_kwh": 1, "peak_kw": 1}, "mic_kva"),
        ({"annual_kwh": 1, "mic_kva": 1}, "peak_kw"),
        ({"mic_kva": 1, "months": months(1, None)}, "months.1.peak_kw"),
        ({"mic_kva": 1, "months": [{"month": "2023-01", "day_kwh": 1}]}, "months.0.night_kwh"),
        ({"annual_kwh": 1, "annual_mwh": 1}, "annual_mwh"),
        ({"annual_kwh": 1, "months": months(1)}, "annual_kwh"),
        ({"annual_kwh": 1, "mdq_kwh": 1}, "mdq_kwh"),
        ({"months": months(1) * 2}, "months.1.month"),
    ],
)
def test_missing_and_conflicting_figures_are_named(site, field):
    with pytest.raises(InputError) as caught:
        bill(example_card(2023), **site)
    assert [problem.field for problem in caught.value.problems] == [field]


def test_energy_that_the_peak_could_not_deliver_is_queried():
    assert "check_figures" in notice_codes(bill(demand(), annual_mwh=50_000, peak_kw=20))
    assert "check_figures" not in notice_codes(bill(demand(), annual_kwh=50_000, peak_kw=20))


def test_own_charges_per_kwh_need_the_energy_even_if_the_card_does_not():
    own = [{"label": "Supply", "per": "kwh", "rate": "0.1"}]
    assert bill(fixed("year", 1), annual_kwh=500, own_charges=own).own_total == 50
    with pytest.raises(InputError, match="Annual energy is needed"):
        bill(fixed("year", 1), own_charges=own)


def test_a_term_follows_the_networks_cards_then_the_escalation():
    def year(number, rate, network="North"):
        rows = [{"label": "Standing", "per": "year", "rate": rate}]
        return card(number, network, fixed_charges=rows, energy_rates=[UNITS | {"rate": "0.01"}])

    cards = [year(2021, 365), year(2022, 730), year(2023, 99_999, "South")]
    term = {"start": "2021-07-01", "months": 24}
    with pytest.raises(InputError, match="No North table covers 1 January 2023"):
        bill(cards, term=term, annual_kwh=36_500)
    priced = bill(cards, term=term | {"escalation_percent": 10}, annual_kwh=36_500)
    # July to December has 184 days, and January to June 181.
    assert [part.total for part in priced.parts] == [
        184 + 181 * 2 + 365,
        184 * 3 + Decimal("1.1") * 181 * 3,
    ]
    assert priced.energy_kwh == 73_000


def test_escalating_one_charge_leaves_the_others():
    before = example_card(2022)
    factors = {"unit_charge": Decimal("1.1")}
    after = escalated(before, lambda code: factors.get(code, 1), "Next", "", origin="escalated")
    assert [row.rate for row in after.energy_rates] == [Decimal(n) for n in ("4.4", "2.2", ".55")]
    assert after.capacity_charges == before.capacity_charges
    assert (after.series, after.valid_from.year) == (before.series, 2023)
