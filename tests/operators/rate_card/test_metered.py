"""Cards on meter data: clocks, windows and peaks, against sums made half-hour by half-hour."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from tariffs.errors import InputError
from tariffs.quotes.requests import read_site_meter
from tests.metering.files import Files, assert_holds, hdf_rows, load, plain_rows
from tests.operators.rate_card.cards import (
    DAY,
    NIGHT,
    UNITS,
    amounts,
    bill,
    by_period,
    card,
    catalogue_with,
    gas_days,
    quantities,
    random_load,
    steady_load,
)

DUBLIN = ZoneInfo("Europe/Dublin")
FREE = {"other_hours": True, "rate": 0}
DEMAND = {"label": "Demand", "unit": "kW"}


def at(month, day, hour, minute=0):
    return datetime(2023, month, day, hour, minute, tzinfo=DUBLIN)


@pytest.mark.parametrize("zone", ["Europe/Dublin", "Pacific/Auckland", "America/St_Johns", "UTC"])
def test_windows_and_losses_follow_the_cards_clock(zone):
    late = {"window": "Late", "months": "Oct-Mar", "days": "Fri-Sun", "start": "22:30", "end": "2"}
    rest = {"window": "Rest", "other_hours": True}
    windows = card(
        time_zone=zone,
        energy_rates=[UNITS | late | {"rate": 1}, UNITS | rest | {"rate": 1}],
        demand_rates=[DEMAND | late | {"rate": 1}, DEMAND | rest | {"rate": 1}],
        loss_factors=[DAY | {"factor": "1.08"}, NIGHT | {"factor": "1.02"}],
    )
    load, expected = random_load(1, zone=zone), Counter()
    for index, kwh in enumerate(load.import_kwh.tolist()):
        local = datetime.fromtimestamp((load.start + index) * 1800, ZoneInfo(zone))
        is_late = not 2 <= local.hour + local.minute / 60 < 22.5 and local.weekday() >= 4
        name = "Late" if is_late and not 4 <= local.month <= 9 else "Rest"
        kwh *= 1.08 if 8 <= local.hour < 23 else 1.02
        expected[f"Units, {name}", f"{local:%Y-%m}"] += kwh
        peak = f"Demand, {name}", f"{local:%Y-%m}"
        expected[peak] = max(expected[peak], 2 * kwh)
    lines = bill(windows, load).lines
    found = {(line.charge.label, line.period): float(line.quantity.value) for line in lines}
    assert found == pytest.approx(dict(expected), abs=1e-5)


def test_the_night_of_a_clock_change_is_an_hour_shorter_or_longer():
    nights = by_period(
        bill(card(energy_rates=[UNITS | NIGHT | {"rate": 1}, UNITS | FREE]), steady_load(1))
    )
    assert [nights[f"2023-{n}"] for n in ("01", "03", "10")] == [279, 278, 280]


def test_a_card_on_gmt_takes_other_summer_hours_than_one_on_local_time():
    load = steady_load(0, spikes={at(7, 3, 8, 30): 10})
    rates = [UNITS | DAY | {"rate": 1}, UNITS | FREE]
    assert bill(card(energy_rates=rates), load).total == 5
    on_gmt = bill(card(energy_rates=rates, time_zone="UTC"), load)
    assert on_gmt.total == 0
    assert [n.warning for n in on_gmt.notices if n.code == "two_clocks"] == [False]


def test_a_file_read_for_another_country_must_be_chosen_again():
    abroad = card(energy_rates=[UNITS | {"rate": 1}], time_zone="Europe/Paris")
    notices = bill(abroad, steady_load(1)).notices
    assert [n.warning for n in notices if n.code == "two_clocks"] == [True]


@pytest.mark.parametrize("zone", ["UTC", "GMT", "Etc/UTC", "Eire"])
@pytest.mark.parametrize("rows", [hdf_rows, plain_rows])
def test_a_card_on_gmt_reads_an_irish_file_on_the_irish_clock(tmp_path, zone, rows):
    readings = load("2023-07-01", "2023-08-01")
    on_gmt = card(energy_rates=[UNITS | {"rate": 1}], time_zone=zone)
    path, fields = Files(tmp_path).write(rows(readings)), {"operator": "rate_card"}
    meter = read_site_meter(path, fields, catalogue_with(on_gmt))
    assert_holds(meter, readings)
    assert not any(n.warning for n in bill(on_gmt, meter).notices if n.code == "two_clocks")


def test_a_windows_end_belongs_to_the_next_window():
    load = steady_load(0, spikes={at(1, 9, 7, 30): 2, at(1, 9, 8): 20, at(1, 9, 23): 200})
    rates = [UNITS | DAY | {"rate": 1}, UNITS | NIGHT | {"rate": 1}]
    assert quantities(bill(card(energy_rates=rates), load)) == {
        "Units, Day": 10,
        "Units, Night": 101,
    }


def test_rows_of_one_window_share_one_peak():
    twice_a_day = [
        DEMAND | {"window": "Peak", "start": start, "end": start + 2, "rate": 1}
        for start in (7, 17)
    ]
    load = steady_load(0, spikes={at(1, 9, 7): 30, at(1, 9, 18): 40, at(1, 9, 12): 99})
    assert bill(card(demand_rates=[*twice_a_day, DEMAND | FREE]), load).total == 40


def test_excess_by_the_peak_and_by_the_energy():
    excess = [{"label": name, "unit": name, "rate": 1} for name in ("kW", "kWh")]
    load = steady_load(100, spikes={at(5, 2, 9): 130, at(5, 3, 9): 110})
    priced = bill(card(excess_charges=excess), load, mic_kw=100)
    assert quantities(priced) == {"kW": 30, "kWh": 20}
    assert (priced.load.unit, priced.load.limits) == ("kW", [(0, 100)])


def test_days_not_supplied_bear_neither_energy_nor_peak():
    rows = {"energy_rates": [UNITS | {"rate": 1}], "demand_rates": [DEMAND | {"rate": 31}]}
    load = steady_load(2, spikes={at(12, 1, 9): 500})
    assert amounts(bill(card(**rows), load, connected_from="2023-12-22")) == ["480.00", "20.00"]
    term = {"start": "2024-12-01", "months": 1}
    later = bill(card(2024, **rows), load, term, connected_from="2024-12-22")
    assert amounts(later) == ["480.00", "20.00"]


def test_a_term_prices_each_month_on_the_same_month_of_usage():
    load = steady_load(1, spikes={at(2, 6, 9): 70})
    term = {"start": "2026-01-01", "months": 3}
    priced = bill(card(2026, demand_rates=[DEMAND | {"rate": 1}]), load, term)
    assert by_period(priced) == {"2026-01": 1, "2026-02": 70, "2026-03": 1}


def test_daily_gas():
    gas = card(
        fuel="gas",
        capacity_charges=[{"label": "Capacity", "unit": "peak-day kWh", "per": "year", "rate": 1}],
        energy_rates=[UNITS | {"days": "weekends", "rate": "0.1"}, UNITS | FREE],
        demand_rates=[{"label": "Peak", "unit": "peak-day MWh", "rate": 1}],
        excess_charges=[{"label": "Overrun", "unit": "kWh", "rate": 1}],
    )
    days = gas_days(1000, {date(2023, 1, 9): 1700, date(2023, 1, 10): 1300})
    priced = bill(gas, days)
    assert quantities(priced) == {
        "Capacity": 1700,
        "Units, 00:00-24:00 on Sat-Sun": 105 * 1000,
        "Peak": Decimal("12.7"),
    }
    assert priced.energy_kwh == 366_000
    assert priced.load.start_s == datetime(2023, 1, 1, tzinfo=UTC).timestamp()
    assert quantities(bill(gas, days, booked_kwh=1200))["Overrun"] == 600


def test_daily_electricity_readings_need_a_typed_peak():
    demand, daily = card(demand_rates=[DEMAND | {"rate": 1}]), steady_load(5)
    daily = replace(daily, interval_minutes=1440)
    with pytest.raises(InputError, match="daily readings do not show it"):
        bill(demand, daily)
    assert bill(demand, daily, peak_kw=20).total == 240


def test_the_wrong_fuel_and_figures_beside_a_meter_are_refused():
    rates = [UNITS | {"rate": 1}]
    with pytest.raises(InputError, match="does not hold gas readings"):
        bill(card(fuel="gas", energy_rates=rates), steady_load(1))
    with pytest.raises(InputError, match="does not hold electricity readings"):
        bill(card(energy_rates=rates), gas_days(1))
    with pytest.raises(InputError, match="meter file gives it too"):
        bill(card(energy_rates=rates), steady_load(1), annual_kwh=5)
