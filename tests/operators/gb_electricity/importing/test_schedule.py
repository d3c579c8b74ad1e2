import zipfile
from datetime import date
from decimal import Decimal

import pytest

from tariffs.errors import InputError
from tariffs.files.labelled import workbook_from_bytes
from tariffs.hours import in_words
from tariffs.operators.gb_electricity.importing.schedule import schedule_tables
from tests.operators.gb_electricity.importing.workbooks import ANNEX, BANDS, schedule, workbook


def read(sheets=None, name="charges.xlsx", **cells):
    (table,) = schedule_tables(workbook(sheets or schedule(), name, **cells))
    return table


def test_a_schedule_is_read_whole():
    table = read()
    assert (table.name, table.status) == ("London 2028/29", "Final")
    assert table.in_force == (date(2028, 4, 1), date(2029, 3, 31))
    assert in_words(table.slots_of("red")) == "16:00-19:00 on Mon-Fri"
    assert in_words(table.slots_of("amber")) == "07:30-16:00, 19:00-21:00 on Mon-Fri"
    assert table.tops_of("HV") == (600, 1200, 1800)
    assert len(table.tariffs) == 21
    assert table.tariffs[0].capacity == 0
    assert table.tariffs[-1].model_dump(mode="json") == {
        "name": "HV Site Specific Band 4",
        "red": "10.5",
        "amber": "1.25",
        "green": "0.3",
        "fixed": "21",
        "capacity": "4",
        "exceeded": "5",
        "reactive": "0.2",
        "llfcs": "021",
    }


def test_rows_and_columns_may_move():
    sheets = schedule()
    annex = sheets[ANNEX]
    annex[7:] = [[*row[:3], *reversed([*row, None, None, None, None][3:10])] for row in annex[7:]]
    annex[8:] = [[], *reversed(annex[8:]), ["Note: rates exclude VAT"]]
    sheets[ANNEX] = [[], [], *([None, *row] for row in annex)]
    moved, usual = read(sheets), read()
    assert (moved.tariffs[::-1], moved.time_bands) == (usual.tariffs, usual.time_bands)


@pytest.mark.parametrize(
    ("company", "name", "region", "is_host"),
    [
        ("Eastern Power Networks", "a.xlsx", "Eastern", True),
        ("South Eastern Power Networks", "a.xlsx", "South East", True),
        ("Northern Powergrid (Northeast) plc", "a.xlsx", "Northern", True),
        ("Northern Powergrid (Yorkshire) plc", "a.xlsx", "Yorkshire", True),
        ("Scottish Hydro Electric Power Distribution plc", "a.xlsx", "North Scotland", True),
        ("Western Power Distribution (South Wales) plc", "a.xlsx", "South Wales", True),
        ("National Grid Electricity Distribution (East Midlands)", "a.xlsx", "East Midlands", True),
        ("Southern Electric Power Distribution plc - GSP _C", "a.xlsx", "London", False),
        ("Example Networks - GSP Group M", "a.xlsx", "Yorkshire", False),
        ("Example Networks (North West area)", "a.xlsx", "North West", False),
        ("Example Networks", "GSP_K charges.xlsx", "South Wales", False),
    ],
)
def test_the_region_is_found_and_only_a_hosts_codes_are_kept(company, name, region, is_host):
    table = read(schedule(company), name)
    assert (table.region, bool(table.tariffs[0].llfcs)) == (region, is_host)


def test_a_workbook_may_hold_several_regions():
    annex = schedule("Example Networks")[ANNEX]
    tables = schedule_tables(workbook({"Annex 1 _A": annex, "Annex 1 _B": annex, "Annex 10": []}))
    assert [table.region for table in tables] == ["Eastern", "East Midlands"]


@pytest.mark.parametrize(
    ("effective", "tariff", "last", "status", "hv_top"),
    [
        ("between 01/04/2025 and 30/09/2025 - Final", "2025/26", date(2025, 9, 30), "Final", [422]),
        ("from 1st January 2029 - Indicative", "2028/29", date(2029, 3, 31), "Indicative", [500]),
        ("from 1 Apr 2031 - Final (v2)", "2031/32", date(2032, 3, 31), "Final", []),
    ],
)
def test_dates_and_national_bands(effective, tariff, last, status, hv_top):
    table = read({ANNEX: schedule(effective=effective)[ANNEX]})
    assert (table.tariff, table.valid_to, table.status) == (tariff, last, status)
    assert [*table.tops_of("HV")[:1]] == hv_top


@pytest.mark.parametrize(
    ("cells", "where", "why"),
    [
        ({"A2": "Example Networks - Effective from 1 April 2028"}, "A2", "names no region"),
        ({"A2": "SP Manweb - Effective from 31 April 2028"}, "A2", "no date"),
        ({"A2": "SP Manweb - Effective from 1 April 2021"}, "A2", "before April 2022"),
        ({"B4": "16:00 to 19:30"}, "A3", "two rates cover 19:00-19:30"),
        ({"E5": None}, "A3", "no rate covers 00:00-24:00 on Sat-Sun"),
        ({"B4": "16:15 to 19:00"}, "B4", "is not hours"),
        ({"A4": "Monday to Friday Nov to Feb"}, "A4", "all year"),
        ({"A4": "Monday to Friday (Excluding Bank Holidays)"}, "A4", "all year"),
        ({"B6": "All times are GMT"}, "B6", "clock time"),
        ({"G8": "Fixed charge £/MPAN/day"}, "A8", "no “Fixed charge p/MPAN/day”"),
        ({"K8": "Green unit charge p/kWh"}, "K8", "second column"),
        ({"K8": "Levy p/kWh"}, "K8", "is not known"),
        ({"D20": "TBC"}, "D20", "a number belongs here"),
        ({"A20": "MV Site Specific Band 5"}, "A20", "is not known"),
        ({"A20": "HV Site Specific Band 1"}, "A8", "more than one row"),
        ({f"{column}9": None for column in "DEFG"}, "A9", "has no rates"),
        ({f"{column}9": None for column in "ADEFG"}, "A8", "no row for Non-Domestic"),
    ],
)
def test_what_is_not_understood_is_refused_by_sheet_and_cell(cells, where, why):
    with pytest.raises(InputError) as refusal:
        read(**cells)
    assert f"“charges.xlsx”, sheet “{ANNEX}”, cell {where}: " in str(refusal.value)
    assert why in str(refusal.value)


def test_a_file_named_for_another_region_is_refused():
    with pytest.raises(InputError, match="regions A and B"):
        read(schedule("Example Networks _A"), "GSP B.xlsx")


def test_bands_out_of_order_are_refused():
    sheets = schedule()
    sheets[BANDS][2][4] = 3000
    with pytest.raises(InputError, match=f"{BANDS}”, cell E1: .*must end above"):
        read(sheets)


def _published(folder):
    for path in sorted((folder / "distribution").rglob("*.*")):
        if path.suffix == ".zip":
            with zipfile.ZipFile(path) as archive:
                names = [name for name in archive.namelist() if name.endswith(".xlsx")]
                yield from ((name, archive.read(name)) for name in names)
        else:
            yield path.name, path.read_bytes()


def test_published_schedules_are_read_and_the_copies_match_the_hosts(gb_files):
    tables, refused, compared = {}, [], 0
    for name, content in _published(gb_files):
        try:
            (table,) = schedule_tables(workbook_from_bytes(content, name))
        except InputError as error:
            assert "two rates cover 16:30-19:30" in str(error)
            refused.append(name.rpartition("/")[2])
            continue
        rates = [row.model_dump(exclude={"llfcs"}) for row in table.tariffs]
        figures = rates, table.time_bands, table.band_tops
        compared += table.name in tables
        assert tables.setdefault(table.name, figures) == figures, name
    assert refused == ["LMEL_D_April2025.xlsx", "LMEL_N_April2025.xlsx"]
    assert compared >= 10
    assert tables["South West 2026/27"][0][-3]["fixed"] == Decimal("525.1")
