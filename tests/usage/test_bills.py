"""A year from bills: their order, their dates, gaps, overlaps and part years."""

from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.errors import InputError
from tariffs.usage.bills import MOST_BILLS
from tests.operators.rate_card.cards import DAY, NIGHT, UNITS, bill, card, notice_codes, quantities

FLAT = card(energy_rates=[UNITS | {"rate": "0.1"}])
DAY_AND_NIGHT = card(energy_rates=[UNITS | DAY | {"rate": "0.2"}, UNITS | NIGHT | {"rate": "0.1"}])
NEW_YEAR = date(2023, 1, 1)


def rows(*bills):
    return [{"from": first, "to": last, "kwh": kwh} for first, last, kwh in bills]


def refusal(bills, table=FLAT):
    with pytest.raises(InputError) as caught:
        bill(table, bills=bills)
    (problem,) = caught.value.problems
    return problem


@given(st.sets(st.integers(2, 363), min_size=1, max_size=14), st.booleans(), st.randoms())
def test_a_year_cut_anywhere_and_shuffled_is_its_sum(cuts, by_readings, random):
    """Some suppliers print the day of the closing reading, which the next bill starts on."""
    edges = [NEW_YEAR + timedelta(day) for day in (0, *sorted(cuts), 365)]
    bills = [
        (a, b - timedelta(not by_readings), random.randint(0, 9999)) for a, b in pairwise(edges)
    ]
    random.shuffle(bills)
    priced = bill(FLAT, bills=rows(*bills))
    assert round(priced.energy_kwh, 6) == sum(kwh for *_, kwh in bills)
    assert not notice_codes(priced) & {"estimated_data", "part_year", "older_bills"}


def test_an_overlap_names_both_bills_and_the_days():
    problem = refusal(rows(("2023-06-20", "2023-12-31", 900), ("2023-01-01", "2023-06-30", 800)))
    assert problem.field == "bills.0.from"
    assert "Bill 1 overlaps bill 2: both cover 20 June 2023 to 30 June 2023" in problem.text


@pytest.mark.parametrize(
    ("row", "field"),
    [
        ({"to": "2022-12-31", "kwh": 1}, "bills.0.from"),
        ({}, "bills.0.kwh"),
        ({"day_kwh": 5}, "bills.0.night_kwh"),
        ({"kwh": 20, "day_kwh": 5, "night_kwh": 5}, "bills.0.kwh"),
    ],
)
def test_a_faulty_bill_is_refused_at_its_cell(row, field):
    assert refusal([{"from": "2023-01-01", "to": "2023-12-31"} | row]).field == field


def test_too_many_bills_are_refused():
    days = [NEW_YEAR + timedelta(n) for n in range(MOST_BILLS + 1)]
    assert refusal(rows(*((day, day, 1) for day in days))).field == "bills"


def test_a_gap_is_estimated_from_its_neighbours_and_said():
    priced = bill(
        FLAT, bills=rows(("2023-01-01", "2023-05-31", 1510), ("2023-07-01", "2023-12-31", 1840))
    )
    assert round(priced.energy_kwh, 6) == 3650
    (notice,) = (each for each in priced.notices if each.code == "estimated_data")
    assert notice.warning
    assert "1 June 2023 to 30 June 2023" in notice.text


def test_a_part_year_is_priced_as_it_is_unless_a_year_is_wanted():
    quarter = rows(("2023-01-01", "2023-03-31", 900))
    as_it_is, scaled = (
        bill(FLAT, bills=quarter),
        bill(FLAT, bills=quarter, meter_scale_to_year=True),
    )
    in_a_term = bill(FLAT, bills=quarter, term={"start": NEW_YEAR, "months": 12})
    assert [round(each.energy_kwh, 6) for each in (as_it_is, scaled, in_a_term)] == [
        900,
        3650,
        3650,
    ]
    assert "part_year" in notice_codes(as_it_is) & notice_codes(in_a_term)
    assert "scaled_to_year" in notice_codes(scaled)


def test_only_the_newest_twelve_months_count():
    halves = [(f"{year}-01-01", f"{year}-06-30", year) for year in (2022, 2023)]
    halves += [(f"{year}-07-01", f"{year}-12-31", year) for year in (2022, 2023)]
    priced = bill(FLAT, bills=rows(*halves))
    assert round(priced.energy_kwh, 6) == 2 * 2023
    assert "older_bills" in notice_codes(priced)


def test_bills_give_a_term_its_seasons():
    bills = rows(("2023-01-01", "2023-03-31", 9000), ("2023-04-01", "2023-12-31", 2750))
    february = bill(FLAT, bills=bills, term={"start": "2023-02-01", "months": 1})
    assert round(february.energy_kwh, 6) == 2800


def test_day_and_night_registers_are_priced_as_printed():
    year = {"from": "2023-01-01", "to": "2023-12-31", "day_kwh": 7300, "night_kwh": 365}
    for usage in ({"bills": [year]}, {"annual_day_kwh": 7300, "annual_night_kwh": 365}):
        priced = bill(DAY_AND_NIGHT, **usage)
        assert sorted(quantities(priced).values()) == [365, 7300]
        assert priced.total == Decimal("1496.50")
