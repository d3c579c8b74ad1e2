from decimal import Decimal

import pytest

from tariffs.errors import InputError
from tests.quotes.offers import (
    NIGHT,
    SITES,
    TERM,
    cents,
    codes,
    day_and_night,
    margin,
    offer,
    own_lines,
    price_list,
    standing,
    supply,
)

WIND_FARM = {"operator": "esbng", "schedule": "GTS-T", "mec_mw": 20, "location_rate": 300}


def bill(site, **details):
    return offer(site, **details).bills[0]


def with_own(name, *charges, **fields):
    return SITES[name] | {"own_charges": charges} | fields


def test_a_margin_goes_into_each_window_and_the_standing_charge():
    # 10 kW all year: 15 hours a day, and 9 at night.
    charges = [*day_and_night(20, 10), standing(50), margin("1.5"), margin(10, "day")]
    dairy = bill("dairy", own_charges=charges)
    assert own_lines(dairy) == [
        ("Supply, Day", 54_750, "21.5", "11771.25"),
        ("Supply, Night", 32_850, "11.5", "3777.75"),
        ("Standing charge", 365, "60", "219.00"),
    ]
    assert dairy.margin == Decimal("1314.00") + Decimal("36.50")


def test_a_margin_in_cents_joins_the_supply_price_in_euro_and_not_a_levy():
    charges = [cents("Carbon", "0.4"), {"label": "Gas", "per": "kwh", "rate": "0.042"}, margin(1)]
    assert [line[2] for line in own_lines(bill("boiler", own_charges=charges))] == ["0.4", "0.052"]


def test_gas_is_priced_by_season_over_each_year_of_a_term():
    seasons = [supply(7, months="Oct-Mar", window="Winter"), supply(5, other_hours=True)]
    term = TERM | {"start": "2026-10-01", "months": 18}
    lines = own_lines(bill("school", own_charges=seasons, term=term))
    assert [line[1:] for line in lines] == [
        (70_000, "7", "4900.00"),
        (30_000, "5", "1500.00"),
        (70_000, "7", "4900.00"),
    ]


def test_a_peak_surcharge_may_stand_beside_a_whole_price():
    peak = cents("Peak", 3, start="17:00", end="19:00")
    dairy = bill("dairy", own_charges=[supply(20), peak, margin(1)])
    assert [line[1:3] for line in own_lines(dairy)] == [(87_600, "21"), (7_300, "3")]
    assert "supply_twice" not in codes(dairy)
    night = cents("Night", 12, **NIGHT)
    assert "supply_twice" in codes(bill("dairy", own_charges=[cents("Day", 20), night]))


def test_rows_of_several_names_make_one_price_where_they_fit_together():
    charges = [
        cents("Day", 30, start="08:00", end="17:00"),
        cents("Day", 30, start="19:00", end="23:00"),
        cents("Peak", 36, start="17:00", end="19:00"),
        cents("Night", 15, start="23:00", end="08:00") | {"rate_in": "pence"},
        cents("Sunday discount", -2, days="Sun"),
    ]
    lines = own_lines(bill("dairy", own_charges=[*charges, margin(1)]))
    assert [line[2] for line in lines] == ["31", "31", "37", "16", "-2"]
    assert lines[-1][:2] == ("Sunday discount, Sun", 53 * 240)


@pytest.mark.parametrize(
    ("charges", "words"),
    [
        ([supply("24.5") | {"rate_in": "whole"}], "2,450 p a kWh. If 24.5 was meant"),
        ([supply("0.245")], "Did you mean 24.5?"),
        ([supply(24), margin("0.8") | {"rate_in": "whole"}], "80 p a kWh, which is more than"),
        ([supply(24), cents("Levy", "0.2"), margin(2)], None),
    ],
)
def test_a_rate_a_hundred_times_out_is_doubted(charges, words):
    said = [n.in_full for n in bill("shop", own_charges=charges).notices if n.code == "check_rate"]
    assert [words in each for each in said] == ([True] if words else [])


def test_there_is_no_saving_until_both_sides_have_a_unit_rate():
    for present, offered in ((supply(5), standing(9)), (standing(9), supply(5))):
        site = SITES["boiler"] | {"present_charges": [present], "own_charges": [offered]}
        assert bill(site).saving is None


@pytest.mark.parametrize(
    ("site", "charges", "words"),
    [
        ("dairy", [supply(9, **NIGHT)], "no rate covers 08:00-23:00"),
        ("dairy", [supply(9, **NIGHT), cents("Levy", 1)], "no rate covers 08:00-23:00"),
        ("boiler", [supply(9, months="Oct-Mar")], "no rate covers .* Apr-Sep"),
        ("dairy", [supply(20), supply(9, **NIGHT)], "exactly one row"),
        ("dairy", [supply(20, window="Day"), supply(9, window="Night")], "exactly one row"),
        ("boiler", day_and_night(5, 4), "gas is metered by the day"),
        ("dairy", [supply(20), margin(5, "day")], "no visible charge per day"),
        ("dairy", [supply(20), margin(1) | NIGHT], "goes into all hours"),
        ("dairy", [supply(20, option="Long")], "option “Long”, which the quote lacks"),
    ],
)
def test_prices_that_do_not_add_up_are_refused(site, charges, words):
    with pytest.raises(InputError, match=words):
        offer(with_own(site, *charges))


def test_a_site_that_would_pay_for_supply_twice_is_warned_and_can_be_set_apart():
    details = {"own_charges": [supply(20), standing(50), margin(1)]}
    doubled = bill(with_own("dairy", supply(18)), **details)
    (warning,) = (notice for notice in doubled.notices if notice.code == "supply_twice")
    assert not warning.text
    apart = bill(with_own("dairy", supply(18)) | dict(warning.mend.fields), **details)
    assert own_lines(apart) == [("Supply", 87_600, "19", "16644.00")]
    with pytest.raises(InputError, match="both in the quote's prices and in the site's own"):
        offer(with_own("dairy", *day_and_night(20, 10)), **details)


def test_an_options_supply_price_on_top_of_the_quotes_is_warned():
    options = [{"name": "Usual"}, {"name": "Keen", "own_charges": [supply(18)]}]
    usual, keen = offer("dairy", own_charges=[supply(20)], options=options).options
    assert "supply_twice" in codes(keen.bills[0]) - codes(usual.bills[0])


@pytest.mark.parametrize(("rate", "is_doubled"), [(3, False), (18, True)])
def test_beside_a_list_only_a_second_supply_price_is_doubted(rate, is_doubled):
    lists = [price_list({"unit_rate": "20"})]
    dairy = bill(with_own("dairy", cents("Power", rate)), price_list="Winter", lists=lists)
    assert ("supply_twice" in codes(dairy)) == is_doubled


def test_a_fuel_that_the_quote_has_no_price_for_is_warned():
    shop, school = offer("shop", "school", own_charges=[supply(20, fuel="electricity")]).bills
    assert "no_supply_price" in codes(school) - codes(shop)


def test_night_hours_that_are_not_the_registers_are_doubted():
    site = SITES["mill"] | {"own_charges": day_and_night(20, 10)}
    assert "other_night_hours" not in codes(bill(site))
    later = [supply(20, other_hours=True), supply(10, start="00:30", end="07:30")]
    assert "other_night_hours" in codes(bill(site | {"present_charges": later}))


def test_a_generator_buys_no_energy():
    farm = bill(WIND_FARM, own_charges=[supply(20), margin(1)], price_list="Winter")
    assert farm.total == bill(WIND_FARM).total


def test_an_all_in_price_bills_the_levy_and_no_network_line():
    passed = bill("shop", own_charges=[supply(25)], term=TERM)
    all_in = bill("shop", own_charges=[supply(25)], term=TERM, all_in=True)
    levy = sum(line.amount for line in passed.lines if line.charge.code == "ccl")
    assert {line.charge.code for line in all_in.lines} == {"own", "ccl"}
    assert all_in.total == 5_000 + levy
    assert all_in.network_cost == passed.network_total - levy
    assert "below_cost" not in codes(all_in)


def test_an_all_in_price_below_the_networks_charges_warns_the_seller_alone():
    boiler = bill("boiler", own_charges=[supply("0.8")], all_in=True)
    (warning,) = (notice for notice in boiler.notices if notice.code == "below_cost")
    assert not warning.text
    assert "€80,000.00, is below the network's charges of €84,325.34" in warning.in_full


@pytest.mark.parametrize(
    ("all_in", "basis", "saving"),
    [
        (False, None, "40000.00"),
        (True, None, "40000.00"),
        (False, "all_in", "-44325.34"),
        (True, "pass_through", "124325.34"),
    ],
)
def test_the_saving_counts_the_network_as_each_contract_does(all_in, basis, saving):
    site = SITES["boiler"] | {"present_charges": [supply("4.6")], "present_basis": basis}
    assert str(bill(site, own_charges=[supply("4.2")], all_in=all_in).saving) == saving


def test_totals_keep_currencies_apart_and_compare_only_sites_with_present_rates():
    boiler = SITES["boiler"] | {"present_charges": [supply(6)]}
    charges = [supply(5, fuel="gas"), supply(20, fuel="electricity"), margin("0.5")]
    term = TERM | {"months": 24}
    totals = offer(boiler, "mill", "shop", "farm", own_charges=charges, term=term).totals
    margins = {currency: sums.per_year(sums.margin) for currency, sums in totals.items()}
    assert margins == {"EUR": 50_000 + 4_200, "GBP": 100, "NZD": 400}
    euro = totals["EUR"]
    assert (euro.compared, euro.sites, euro.saving) == (1, 2, 100_000)
    assert round(euro.saving_percent, 2) == Decimal("7.31")  # Of 2 × (600,000 + 84,325.34).
    assert totals["GBP"].saving is None
