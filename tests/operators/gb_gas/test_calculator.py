from datetime import date
from decimal import Decimal

import pytest

from tariffs.errors import InputError
from tariffs.operators.gb_gas.calculator import rates_in
from tests.operators.gb_gas.calculators import as_workbook, made_up_sheets, real_calculator
from tests.operators.publications import read_workbook

RATES, FACTORS = "GDN Unit Rates", "EUC Codes & Load Factors"


def test_a_calculator_gives_the_year_and_every_rate():
    table = rates_in(as_workbook(made_up_sheets()))
    assert (table.tariff, table.valid_to) == ("2031/32", date(2032, 3, 31))
    zone = table.zone_named("EA1")
    assert (zone.network, zone.ldz, zone.rate) == ("East of England", "EA", Decimal("0.03"))
    assert [each.percent for each in table.categories_of(zone)] == [25, 30, 40]
    assert [each.minimum for each in table.rates_of(zone)] == [
        *map(Decimal, ("0.005", "0.03")),
        None,
    ]
    assert [each.company for each in table.networks] == ["Cadent", "Cadent"]


def test_figures_are_found_wherever_they_are_on_the_sheet():
    moved = {
        name: [[], [], *(["", "", *row] for row in rows)] for name, rows in made_up_sheets().items()
    }
    assert rates_in(as_workbook(moved)) == rates_in(as_workbook(made_up_sheets()))


@pytest.mark.parametrize(
    ("sheet", "row", "column", "value", "words"),
    [
        (RATES, 1, 0, "GDN UNIT RATES EFFECTIVE SOON", "cell A1: the first and last day"),
        (RATES, 4, 1, "POUNDS PER MWH", "cell B4: the unit should be pence per kWh"),
        (RATES, 5, 2, "TBC", "cell C5: a number belongs here, and there is “TBC”"),
        (RATES, 6, 1, "", "cell B6: a number belongs here"),
        (RATES, 8, 1, "x ln SOQ", "cell B8: the formula"),
        (RATES, 10, 0, "", "cell A10: the minimum rate"),
        (RATES, 13, 0, "UP TO 50,000 KWH PER ANNUM", "cell A13: the three bands"),
        (RATES, 32, 1, 0.02, "cell A32: zone NT1 needs a rate under exactly one network"),
        (RATES, 32, 0, "", "zone NT1 of the sheet Lookups has no rate"),
        (RATES, 32, 0, "EA1", "cell A32: zone EA1 is repeated"),
        (FACTORS, 10, 1, 25, "cell B10: this is not a load factor"),
        (FACTORS, 12, 0, "E3003W01", "category E3003 has no load factors"),
    ],
)
def test_what_is_not_understood_is_refused_by_its_cell(sheet, row, column, value, words):
    sheets = made_up_sheets()
    sheets[sheet][row - 1][column] = value
    with pytest.raises(InputError, match=f"“gas.xlsx”, sheet “{sheet}”.*{words}"):
        rates_in(as_workbook(sheets))


@pytest.mark.parametrize(("start", "year"), [("Apr 26", "2026/27"), ("Oct 24", "2024/25")])
def test_the_real_calculators_give_eight_networks_and_every_zone(gb_files, start, year):
    table = rates_in(read_workbook(real_calculator(gb_files, start)))
    assert (table.tariff, len(table.networks), len(table.zones)) == (year, 8, 38)
    assert all(len(table.categories_of(zone)) == 8 for zone in table.zones)
    assert table.zone_named("LO").network == "Scotland"
