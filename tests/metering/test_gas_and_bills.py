"""Gas in its many units, dials, and files with a row or a column for each bill."""

from datetime import date, timedelta
from itertools import accumulate

import numpy as np
import pytest

from tariffs.errors import InputError
from tariffs.periods import Month
from tests.metering.files import as_xlsx, read_asking

DAYS = [date(2025, 1, 1) + timedelta(n) for n in range(90)]
USED = [900 + n * 37 % 211 for n in range(90)]
DIAL = list(accumulate(USED, initial=45_000))
MONTHS = [Month(2025, n).span for n in range(1, 13)]
BILLED = [3000 + n * 137 % 500 for n in range(12)]
BILLED_DIAL = list(accumulate(BILLED, initial=90_000))


def gas(headings, *columns, **asks):
    rows = [["Date", *headings], *map(list, zip(DAYS, *columns, strict=False))]
    return read_asking(rows, asks, fuel="gas").daily_kwh


@pytest.mark.parametrize(
    ("heading", "kwh_each"),
    [("GJ", 1e3 / 3.6), ("TJ", 1e6 / 3.6), ("GWh", 1e6), ("thm", 29.3071), ("MMBtu", 293.071)],
)
def test_gas_by_its_energy(heading, kwh_each):
    np.testing.assert_allclose(gas([heading], USED), np.multiply(USED, kwh_each))


@pytest.mark.parametrize(("heading", "m3"), [("100s cu ft", 2.8316846592), ("mcm", 1e6)])
def test_gas_by_its_volume(heading, m3):
    np.testing.assert_allclose(gas([heading], USED, kwh_per_m3=11), np.multiply(USED, m3 * 11))


def test_large_whole_numbers_stay_whole():
    large = [kwh * 1_000_003 for kwh in USED]
    assert gas(["Volume (m3)", "kWh"], USED, large).tolist() == large


def test_the_hours_of_a_gas_day_count_for_its_date():
    rows = [["Date / kWh", *(f"{(hour + 5) % 24:02}:00" for hour in range(24))]]
    rows += ([day, *[kwh] * 24] for day, kwh in zip(DAYS[:60], USED, strict=False))
    assert read_asking(rows, fuel="gas").daily_kwh.tolist() == [24 * kwh for kwh in USED[:60]]


def test_a_dial_that_goes_round():
    assert gas(["Index (kWh)"], [n % 100_000 for n in DIAL]).tolist() == USED[:-1]


@pytest.mark.parametrize("code", [0, 999_999])
def test_a_dial_that_was_not_reached_on_some_days(code):
    dial = [code if n % 6 == 3 else figure for n, figure in enumerate(DIAL)]
    assert gas(["kWh"], dial, readings="cumulative").sum() == pytest.approx(sum(USED[:-1]))


def test_use_on_a_few_days_is_no_dial():
    used = [{5: 10, 40: 25, 70: 31, 80: 90}.get(n, 0) for n in range(90)]
    assert gas(["Reading (kWh)"], used).tolist() == used


def test_two_readings_of_a_dial_are_asked_about():
    assert gas(["kWh"], DIAL[:2], readings="cumulative").tolist() == USED[:1]


def test_opening_and_closing_readings_give_each_days_use():
    assert gas(["Opening read (kWh)", "Closing read (kWh)"], DIAL, DIAL[1:]).tolist() == USED


def test_a_total_marked_only_by_a_note():
    used = gas(["kWh", "Note"], [*USED[:-1], sum(USED[:-1])], [""] * 89 + ["Total"])
    assert used.tolist() == USED[:-1]


def test_a_column_that_names_another_fuel():
    with pytest.raises(InputError, match="This is electricity data"):
        gas(["Fuel", "kWh"], ["Electricity"] * 90, USED)


def from_and_to(headings, *columns):
    rows = ([*month, *cells] for month, *cells in zip(MONTHS, *columns, strict=False))
    return [["From", "To", *headings], *rows]


def with_other_lines():
    rows = from_and_to(["Quantity", "Unit"], BILLED, ["kWh"] * 12)
    return rows + [[*month, 30, unit] for month in MONTHS for unit in ("days", "kVA")]


NAMED_MONTHS = [f"{month.first:%b %Y}" for month in MONTHS]
ROUND = [figure % 100_000 for figure in BILLED_DIAL]
BILLS = {
    "beside demand": (from_and_to(["Units", "Demand kW"], BILLED, [44] * 12), {"unit": "kWh"}),
    "beside a day's use": (from_and_to(["Use", "kWh per day"], BILLED, [9] * 12), {"unit": "kWh"}),
    "two dials": (from_and_to(["Previous read kWh", "Present read kWh"], ROUND, ROUND[1:]), {}),
    "one cancelled": (
        [*from_and_to(["kWh", "Status"], BILLED, ["Paid"] * 12), [*MONTHS[3], 99, "Cancelled"]],
        {},
    ),
    "Excel's day numbers": (
        [["From", "To", "kWh"]]
        + [
            [*((day - date(1899, 12, 30)).days for day in month), kwh]
            for month, kwh in zip(MONTHS, BILLED, strict=True)
        ],
        {},
    ),
    "other lines": (with_other_lines(), {}),
    "months down": ([["Date", "kWh"], *zip(NAMED_MONTHS, BILLED, strict=True)], {}),
    "months across": ([["", *NAMED_MONTHS, "Total"], ["kWh", *BILLED, sum(BILLED)]], {}),
    "months across as Excel's dates": (
        as_xlsx({"Use": [["kWh", *(month.first for month in MONTHS)], ["Shop", *BILLED]]}),
        {},
    ),
}


@pytest.mark.parametrize("name", BILLS)
def test_a_file_of_bills(name):
    bills = read_asking(*BILLS[name]).bills
    assert [(bill.first, bill.last) for bill in bills] == [tuple(month) for month in MONTHS]
    assert [bill.kwh for bill in bills] == BILLED


@pytest.mark.parametrize("heading", ["Demand kW", "Average daily kWh"])
def test_bills_without_the_energy_used_are_refused(heading):
    with pytest.raises(InputError, match="give no energy used"):
        read_asking(from_and_to([heading], BILLED))


def test_a_bill_that_lacks_one_register_is_pointed_out():
    rows = from_and_to(["Day kWh", "Night kWh"], BILLED, BILLED)
    assert not read_asking(rows).source.warnings
    rows[4][2] = "n/a"
    ((_, warning),) = read_asking(rows).source.warnings
    assert "row 5 has no figure for “Day kWh”" in warning
