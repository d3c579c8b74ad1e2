import json
from datetime import date
from decimal import Decimal

import pytest

from tariffs.errors import InputError
from tariffs.quotes.price_lists.choosing import NamedList, Wanted, kept_lists
from tariffs.quotes.price_lists.model import NO_LISTS, HeldLists, ListDetails, PriceList, PriceRow
from tariffs.quotes.price_lists.records import list_from_record, list_record

APRIL = date(2027, 4, 1)
SITE = Wanted("gas", Decimal(50_000), 12, APRIL, ("South Western", "22", "L"), ("3",))


def price_list(*rows, **details):
    made = (
        PriceRow(n, "", "gas", unit_rate=Decimal(n))._replace(**row)
        for n, row in enumerate(rows, 1)
    )
    return PriceList(ListDetails(name="Winter", **details), tuple(made))


def named(current, *kept):
    return NamedList.of("winter", kept, HeldLists(current) if current else NO_LISTS)


@pytest.mark.parametrize(("kwh", "row"), [("73000", 1), ("73000.4", 1), ("73000.5", 2), ("1e9", 2)])
def test_a_use_between_two_bands_is_rounded(kwh, row):
    bands = price_list({"to_kwh": Decimal(73_000)}, {"from_kwh": Decimal(73_001)})
    assert named(bands).take(SITE._replace(annual_kwh=Decimal(kwh))).row.number == row


@pytest.mark.parametrize(
    ("other", "own", "why"),
    [
        ({"fuel": "electricity"}, {}, "has no gas prices"),
        ({"months": 24}, {"months": 12}, "Choose a term of 24 months"),
        ({"regions": ("London",)}, {"regions": ("_L", "south western")}, "list has London"),
        ({"meter_classes": ("04",)}, {"meter_classes": ("03",)}, "meter classes are 04"),
        ({"last_start": date(2027, 3, 31)}, {"first_start": APRIL}, "starts to 31 March 2027"),
        ({"from_kwh": Decimal(60_000)}, {"to_kwh": Decimal(50_000)}, "60,000 or more kWh"),
    ],
)
def test_each_condition_picks_the_row_or_says_why_not(other, own, why):
    assert named(price_list(other, own)).take(SITE).row.number == 2
    with pytest.raises(InputError, match=f"“Winter” fits gas, 50,000 kWh a year, 12 months.*{why}"):
        named(price_list(other)).take(SITE)


def test_two_rows_are_refused_by_number():
    with pytest.raises(InputError, match=r"2 rows .* 50,000 kWh .*row 1 and row 3"):
        named(price_list({}, {"months": 24}, {"months": 12})).take(SITE)


def test_kept_rows_outlive_their_list():
    first = price_list({"months": 24}, {"months": 12}, edition="a")
    (kept,) = kept_lists([named(first).take(SITE)] * 2)
    assert [row.number for row in kept.rows] == [2]
    replaced = named(price_list({}, edition="b"), kept)
    assert replaced.take(SITE).row.number == named(None, kept).take(SITE).row.number == 2
    assert [n.code for n in replaced.notices(kept.details, APRIL)] == ["price_list_replaced"]
    assert replaced.take(SITE._replace(months=24)).details.edition == "b"
    with pytest.raises(InputError, match="that this quote keeps"):
        named(None, kept).take(SITE._replace(months=24))


def test_a_list_holds_through_its_last_day():
    held = price_list({}, valid_until=APRIL)
    assert [*named(held).notices(held.details, APRIL)] == []
    assert next(named(held).notices(held.details, date(2027, 4, 2))).code == "price_list_lapsed"


def test_a_list_comes_back_whole_from_its_record():
    row = {"regions": ("L", "22"), "first_start": APRIL, "standing": Decimal("45.50"), "sheet": "A"}
    whole = price_list(row, {}, valid_until=APRIL, night_start="23:00", night_end="08:00")
    record = json.loads(json.dumps(list_record(whole)))
    assert list_from_record(record, "the copy") == whole
    record["columns"]["standing"]["values"][0] = "NaN"
    with pytest.raises(InputError, match="damaged"):
        list_from_record(record, "the copy")
