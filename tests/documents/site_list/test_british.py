"""Tenders as British brokers lay them out. None names an operator."""

import pytest

from tariffs.catalogue import load_catalogue
from tariffs.catalogue.store import save_table
from tariffs.documents.opening import open_file
from tariffs.documents.site_list.levies import with_levies
from tariffs.errors import InputError
from tariffs.quotes.quote import Quote, SiteEntry
from tests.documents.site_list.lists import fields, for_all, mpan, refusal, table, totals
from tests.operators.gb_gas.test_postcodes import postcodes

EAST, LONDON, INDEPENDENT = mpan(10), mpan(12), mpan(25)
POWER = {"operator": "gb_electricity", "meter_number": EAST, "annual_kwh": 40_000}
GAS = {"operator": "gb_gas", "exit_zone": "NW1", "aq_kwh": 120_000, "mdq_kwh": 900}


def typed(*sites):
    return totals(Quote(sites=tuple(map(SiteEntry, sites))))


@pytest.mark.parametrize(
    "text",
    [
        f"""Site | MPAN | EAC | ASC | MPRN | AQ | SOQ | Exit Zone
            A | {int(EAST):,} | 40000 | 0 | 1234567 | 120000 | 900 | NW1
            Total | {EAST} | 40000 | 0 | 1234567 | 120000 | 900""",
        f"""Site | MPAN / MPRN | EAC/AQ | SOQ | LDZ | Exit zone | Region
            - | - | kWh | kWh | - | - | -
            A | {EAST} | 40000 | 0 | - | n/a | London
            A | 1234567 | 120000 | 900 | NW | NW1 | London""",
        f"""Property | Utility | Supply No | Consumption (kWh pa) | SOQ | Exit zone | Export kWh
            A | Elec HH | '{EAST} | 40,000 | - | 0 | 500
            A | Natural gas | 1234567 | 120,000 | 900 | NW1 | 0""",
        f"""Site | MPAN Core | Day Units | Night Units | Total Units
            A | {EAST}.0 | 40000 | 0 | 40000
            Gas
            Site | Meter Point Reference (MPR) | Annual Quantity | SOQ | Exit zone
            A | 1234567 | 120000 | 900 | NW1""",
    ],
)
def test_both_fuels_are_priced_as_if_typed_in_any_layout(opened, text):
    assert totals(opened(table(text))) == typed(POWER, GAS)


def test_a_unit_that_the_trade_leaves_unsaid_is_named_and_a_title_overrules_it(opened):
    rows = table(f"Site | MPAN | EAC\nA | {EAST} | 40")
    assert opened(rows).remarks == ("“EAC” gives no unit, and is read in kWh.",)
    assert totals(opened([["Annual volumes (MWh)"], *rows])) == typed(POWER)


@pytest.mark.parametrize("headings", ["Company | EAC", "MPAN | Annual consumption"])
def test_a_unit_is_asked_for_unless_both_the_country_and_the_figure_tell_it(opened, headings):
    with pytest.raises(InputError, match="gives no unit"):
        opened(table(f"Site | {headings}\nA | B | 40"))


def test_an_aq_beside_only_an_mpan_is_electricity(opened):
    assert totals(opened(table(f"Site | MPAN | AQ\nA | {EAST} | 40000"))) == typed(POWER)


def test_a_region_for_all_rows_goes_only_to_mpans_that_give_none(opened):
    rows = table(f"Site | MPAN | EAC\nA | {EAST} | 9000\nB | {INDEPENDENT} | 9000")
    assert fields(opened(rows, layout=for_all(region="London")), "region") == [None, "London"]


def test_a_mistyped_mpan_is_refused_as_one(opened):
    rows = table(f"Site | Supply number | EAC\nA | {EAST} | 9000\nB | {LONDON[:-2]}00 | 9000")
    assert "fails the MPAN's check" in refusal(opened(rows))


@pytest.mark.parametrize(
    ("headings", "cells", "top"),
    [
        ("PC | MTC | LLFC", "3 | 801 | N01", "03 801 N01 "),
        ("PC | MTC | LLFC", "3 | 801 | n/a", ""),
        ("PC | MTC | LLF", "3 | 801 | 1.06", ""),
        ("Profile class", "3", ""),
        ("Top line", "3801001", "03801001 "),
    ],
)
def test_only_a_whole_top_line_joins_the_mpan(opened, headings, cells, top):
    quote = opened(table(f"Site | {headings} | MPAN | EAC\nA | {cells} | {LONDON} | 9000"))
    assert fields(quote, "meter_number") == [top + LONDON]


def test_the_trades_codes_are_understood(opened):
    power = """Site | GSP group | Voltage | MIC | EAC | TCR band | Business type
               A | _C | 11kV | 1200 | 4000000 | HV2 | Office
               B | _P | LV | | 4000 | | Garden centre"""
    quote = opened(table(power), layout=for_all(operator="gb_electricity"))
    assert len(totals(quote)) == 2
    assert fields(quote, "tariff_group", "load_shape") == [
        ["HV Site Specific Band 2", "Office"],
        [None, None],
    ]
    gas = """Site | Exit zone | AQ | Read frequency
             A | NW1 | 9000 | Monthly
             B | NW1 | 9000 | 6 monthly"""
    assert fields(opened(table(gas)), "monthly_read") == ["true", "false"]


def test_an_evening_register_is_part_of_the_day(opened):
    rows = f"Site | MPAN | EAC Day | EAC Night | EAC Eve/Wknd\nA | {EAST} | 2500 | 1000 | 500"
    assert fields(opened(table(rows)), "annual_day_kwh", "annual_night_kwh") == [["3000", "1000"]]


def test_months_that_make_up_the_total_are_part_of_a_year(opened):
    rows = f"Site | MPAN | Apr-25 | May-25 | Jun-25 | Total kWh\nA | {EAST} | 10 | 20 | 30 | 60"
    ((bills, annual_kwh),) = fields(opened(table(rows)), "bills", "annual_kwh")
    assert ([bill["kwh"] for bill in bills], annual_kwh) == (["10", "20", "30"], None)


def test_the_levy_goes_to_british_sites_unless_the_list_speaks_of_it():
    def levied(*sites):
        return fields(with_levies(Quote(sites=tuple(map(SiteEntry, sites)))), "also_pays")

    levy = "Climate Change Levy"
    assert levied(POWER, {"operator": "bgn"}, {"operator": "GB gas"}) == [levy, None, levy]
    assert levied(POWER, GAS | {"also_pays": levy}) == [None, levy]


def test_a_postcode_gives_the_exit_zone_before_one_set_for_all(tmp_path):
    save_table(postcodes())
    path = tmp_path / "sites.csv"
    path.write_text("Site,Post code,AQ (kWh)\nA,CB1 2AB,9000\nB,TBC,9000", encoding="utf-8")
    sites = open_file(path, load_catalogue())
    assert fields(sites.quote(for_all(operator="gb_gas")), "exit_zone") == ["EA1", None]
    quote = sites.quote(for_all(operator="gb_gas", exit_zone="NW1"))
    assert fields(quote, "exit_zone") == ["EA1", "NW1"]
