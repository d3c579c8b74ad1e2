import pytest

from tariffs.errors import InputError
from tests.quotes.offers import SITES, TERM, codes, offer, own_lines, price_list, repriced

BOTH = {"unit_rate": "24", "day_rate": "26", "night_rate": "18"}
SHOP = SITES["shop"] | {"region": None}


def bill(site, *rows, details=(), **quote):
    lists = [price_list(*rows, **dict(details))]
    return offer(site, price_list="Winter", lists=lists, **quote).bills[0]


def row_taken(site, field, *labels):
    rows = [{field: tuple(label.split("+")), "unit_rate": "20"} for label in labels]
    fuel = "gas" if site in ("school", "boiler") else "electricity"
    return labels[bill(site, *[row | {"fuel": fuel} for row in rows]).supply.taken.row.number - 1]


@pytest.mark.parametrize(
    ("site", "other", "own"),
    [
        ("shop", "21", "22"),
        ("shop", "_K", "_L"),
        ("shop", "South Wales", "South Western"),
        ("shop", "21 - South Wales", "22 - SW England"),
        ("shop", "Swalec (21)", "Sweb (22)"),
        ("shop", "10-19", "20, 22"),
        ("school", "SO", "SE"),
        ("school", "SE2", "SE1/SO1"),
        ("school", "Southern", "South East"),
    ],
)
def test_a_region_is_found_by_any_of_its_names(site, other, own):
    assert row_taken(site, "regions", other, own) == own


@pytest.mark.parametrize(
    ("site", "other", "own"),
    [
        (SHOP | {"meter_number": "03 801 100 2200000000014"}, "04", "3"),
        (SHOP | {"meter_number": "03 801 100 2200000000014"}, "PC 5-8", "PC 1-4"),
        (SHOP | {"meter_number": "04 801 100 2200000000014"}, "NHH+Standard", "NHH+DayNight"),
        (SHOP | {"meter_number": "03 801 100 2200000000014", "meter_class": "04"}, "03", "04"),
        (SITES["shop"] | {"meter_class": "7"}, "Economy 7", "07"),
        ("shop", "Band 1", "Band 3"),
        ("works", "NHH", "HH"),
        ("works", "HV", "LV"),
        ("farm", "Domestic", "Commercial"),
        ("mill", "LV", "MV"),
    ],
)
def test_a_meter_class_follows_from_the_site_unless_it_is_typed(site, other, own):
    assert row_taken(site, "meter_classes", other, own) == own


def test_a_region_that_the_tariff_does_not_give_can_be_typed():
    with pytest.raises(InputError, match="type the list's name for it"):
        row_taken("mill", "regions", "Dublin", "Cork")
    assert row_taken(SITES["mill"] | {"meter_class": "Cork"}, "regions", "Dublin", "Cork") == "Cork"


def test_day_and_night_rates_are_for_usage_that_measures_them():
    assert own_lines(bill("shop", BOTH)) == [("Supply", 20_000, "24", "4800.00")]
    hours = {"night_start": "00:30", "night_end": "07:30"}
    assert [line[1] for line in own_lines(bill("pub", BOTH, details=hours))] == [30_000, 9_000]
    metered = own_lines(bill("works", BOTH, details=hours))
    assert metered[1] == ("Supply, Night", 50 * 7 * 365, "18", "22995.00")


def test_evening_and_peak_rates_share_out_every_hour():
    row = BOTH | {"peak_rate": "40", "evening_rate": "21"}
    kwh = {line[0]: line[1] for line in own_lines(bill("dairy", row))}
    # 2023 has 260 weekdays and 105 days of weekends, and the dairy draws 10 kW.
    assert kwh == {
        "Supply, Day": 260 * 90,
        "Supply, Night": 365 * 90,
        "Supply, Peak": 260 * 20,
        "Supply, Evening": 260 * 40,
        "Supply, Weekend": 105 * 150,
    }


def test_half_a_years_bills_take_the_band_of_a_whole_year():
    site = SITES["office"] | {"bills": SITES["office"]["bills"][:1]}
    bands = {"to_kwh": "100000", "unit_rate": "25"}, {"from_kwh": "100001", "unit_rate": "22"}
    assert bill(site, *bands).supply.taken.row.number == 2


def test_a_list_in_pounds_is_refused_for_a_site_in_euro():
    with pytest.raises(InputError, match="is in GBP, and the site in EUR"):
        bill("mill", {"unit_rate": "20", "currency": "GBP"})


def test_a_saved_quote_keeps_its_row_and_says_when_the_list_has_moved_on():
    rows = {"months": 12, "unit_rate": "20"}, {"months": 24, "unit_rate": "19"}
    lapsed = price_list(*rows, edition="a", valid_until="2026-11-30")
    first = offer("shop", price_list="Winter", lists=[lapsed], term=TERM)
    assert "price_list_lapsed" in codes(first.bills[0])
    saved = first.frozen()
    assert [len(each.rows) for each in saved.saved.price_lists] == [1]
    for lists, said in (
        ([], {"price_list_lapsed"}),
        ([price_list(*rows, edition="a", valid_until="2026-12-31")], set()),
        ([price_list({"unit_rate": "30"})], {"price_list_lapsed", "price_list_replaced"}),
    ):
        (again,) = repriced(saved, lists).bills
        assert again.total == first.bills[0].total
        assert {code for code in codes(again) if code.startswith("price_list")} == said
