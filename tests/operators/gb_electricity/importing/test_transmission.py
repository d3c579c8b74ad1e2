from decimal import Decimal

import pytest

from tariffs.errors import InputError
from tariffs.operators.gb_electricity.importing.transmission import transmission_tables
from tests.operators.gb_electricity.importing.workbooks import schedule, transmission, workbook
from tests.operators.publications import read_workbook


@pytest.mark.parametrize(
    ("before", "edition", "tariff", "status"),
    [
        ("2027/28 Draft", "2027/28 Final", "2027/28", "Final"),
        ("2027/28 August", "2027/28 Draft", "2027/28", "Draft"),
        ("2027/28 Final", "2028/29 April", "2028/29", "Forecast"),
    ],
)
def test_the_newer_edition_is_read(before, edition, tariff, status):
    (table,) = transmission_tables(workbook(transmission(before, edition)))
    assert (table.tariff, table.status) == (tariff, status)
    assert [row.rate for row in table.residuals] == [*range(1, 13)]
    assert (table.zones[13].triad, table.zones[13].evening) == (14, Decimal("1.4"))
    assert table.tops_of("LV") == (90, 150, 250)


def test_another_kind_of_workbook_is_left_alone():
    assert transmission_tables(workbook(schedule())) == []


@pytest.mark.parametrize(
    ("sheet", "row", "column", "value", "message"),
    [
        ("T9", 3, 2, None, "“T9”, cell C4: a number belongs here"),
        ("T9", 3, 1, "London", "“T9”, cell A4: zone 3, “London”, is no known zone"),
        ("T9", 14, 0, None, "“T9”, cell C1: .*no row for zone 14"),
        ("T9", 0, 2, "HH Demand Tariff (£/MW)", "“T9”, cell A1: .*no “HH Demand Tariff"),
        ("T10", 1, 1, "Tariff - £/Site/Year", "no sheet with the heading “Tariff - £/Site/Day”"),
        ("T10", 0, 4, "2028/29", "“T10”, cell B1: .*one year's rates"),
        ("T10", 7, 0, "LV1", "“T10”, cell A8: this is a second row for LV1"),
        ("T10", 7, 0, "LV5", "“T10”: there is no “LV2”"),
    ],
)
def test_what_is_not_understood_is_refused(sheet, row, column, value, message):
    sheets = transmission()
    sheets[sheet][row][column] = value
    with pytest.raises(InputError, match=message):
        transmission_tables(workbook(sheets))


def test_the_published_tables(gb_files):
    (table,) = transmission_tables(
        read_workbook(gb_files / "transmission/tnuos_2026_27_tables.xlsx")
    )
    assert table.residuals[9].model_dump(mode="json") == {"band": "HV2", "rate": "117.152788"}
    assert table.zones[13].triad == Decimal("14.130209")
    assert table.tops_of("LV_NoMIC_") == (3986, 13677, 27543)
