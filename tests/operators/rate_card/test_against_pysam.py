"""Each month's charges, against NREL-PySAM's Utilityrate5 on generated loads."""

import pytest

from tests.operators.rate_card.cards import DAY, NIGHT, UNITS, bill, card, random_load

sam = pytest.importorskip("tests.operators.rate_card.sam", exc_type=ModuleNotFoundError)
pytestmark = pytest.mark.parametrize("seed", range(4))
DEMAND = {"label": "Demand", "unit": "kW"}
WINTER = (11, 12, 1, 2)


def assert_agrees(seed, rows, site=None, **rates):
    """PySAM does not round, so a month may differ by half a cent for each of our lines."""
    load = random_load(seed, sam.YEAR, sam.ZONE)
    model = sam.rate_model(load.import_kwh, **rates)
    model.execute()
    ours = bill(card(sam.YEAR, time_zone=sam.ZONE, **rows), load, **(site or {}))
    for month, theirs in enumerate(model.Outputs.year1_monthly_utility_bill_w_sys, 1):
        lines = [line for line in ours.lines if line.period == f"{sam.YEAR}-{month:02}"]
        unrounded = sum(line.quantity.value * line.rate.value for line in lines)
        assert theirs > 100
        assert float(unrounded) == pytest.approx(theirs, abs=1e-4)
        rounded = float(sum(line.amount for line in lines))
        assert rounded == pytest.approx(theirs, abs=0.005 * len(lines) + 1e-4)


def test_time_of_use_by_season_weekday_and_hour(seed):
    def weekend(month, hour):
        return 2 if 8 <= hour < 23 else 3

    def weekday(month, hour):
        return 1 if month in WINTER and 17 <= hour < 19 else weekend(month, hour)

    peak = {"window": "Peak", "months": "Nov-Feb", "days": "Mon-Fri", "start": 17, "end": 19}
    rows = {
        "fixed_charges": [{"label": "Standing", "per": "month", "rate": 31.07}],
        "energy_rates": [
            UNITS | peak | {"rate": 0.21377},
            UNITS | {"window": "Day", "other_hours": True, "rate": 0.08311},
            UNITS | NIGHT | {"rate": 0.01909},
        ],
    }
    assert_agrees(
        seed,
        rows,
        monthly_fixed_charge=31.07,
        ec_sched_weekday=sam.schedule(weekday),
        ec_sched_weekend=sam.schedule(weekend),
        ec_tou_mat=sam.energy_periods(0.21377, 0.08311, 0.01909),
    )


@pytest.mark.parametrize(("per", "sam_unit", "edge"), [("month", 0, 150_000), ("day", 2, 5000)])
def test_blocks(seed, per, sam_unit, edge):
    blocks = [(0, edge, 0.0913), (edge, 2 * edge, 0.0677), (2 * edge, None, 0.0411)]
    rows = [
        UNITS | {"above_kwh": low, "up_to_kwh": high, "per": per, "rate": rate}
        for low, high, rate in blocks
    ]
    tiers = [
        [1, tier, high or sam.NO_LIMIT, sam_unit, rate, 0]
        for tier, (_, high, rate) in enumerate(blocks, 1)
    ]
    assert_agrees(seed, {"block_rates": rows}, ec_tou_mat=tiers)


def test_demand_in_all_hours_and_by_time_of_use(seed):
    rows = [
        DEMAND | {"label": "Facilities", "rate": 4.113},
        DEMAND | DAY | {"days": "weekdays", "rate": 9.871},
        DEMAND | {"other_hours": True, "rate": 1.237},
    ]
    assert_agrees(
        seed,
        {"demand_rates": rows},
        dc_flat_mat=sam.flat_demand(4.113),
        dc_sched_weekday=sam.schedule(lambda _, hour: 1 if 8 <= hour < 23 else 2),
        dc_sched_weekend=sam.schedule(lambda *_: 2),
        dc_tou_mat=[[1, 1, sam.NO_LIMIT, 9.871], [2, 1, sam.NO_LIMIT, 1.237]],
    )


@pytest.mark.parametrize(("months_back", "is_new"), [(11, False), (11, True), (2, True)])
def test_demand_with_a_floor_and_a_ratchet(seed, months_back, is_new):
    """PySAM looks one month too far into the year before, so a short ratchet starts afresh."""
    plain = sam.rate_model(random_load(seed, sam.YEAR, sam.ZONE).import_kwh)
    plain.execute()
    row = {"rate": 7.319, "least": 1300, "ratchet_percent": 70, "ratchet_months": months_back}
    assert_agrees(
        seed,
        {"demand_rates": [DEMAND | row]},
        {"connected_from": f"{sam.YEAR}-01-01"} if is_new else {},
        dc_flat_mat=sam.flat_demand(7.319),
        enable_billing_demand=1,
        billing_demand_minimum=1300,
        billing_demand_lookback_period=months_back,
        billing_demand_lookback_percentages=[[70, 1]] * 12,
        dc_billing_demand_periods=[[1, 1]],
        yearzero_usage_peaks=[0] * 12 if is_new else plain.Outputs.year1_monthly_peak_w_system,
    )
