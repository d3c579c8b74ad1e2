"""Whatever a column, a title or a sheet's name says of the readings is heeded, or asked about."""

from datetime import date

import numpy as np
import pytest

from tariffs.errors import InputError
from tariffs.metering.reading import MeterFile
from tests.metering.files import (
    LONDON,
    as_xlsx,
    assert_holds,
    by_day,
    day_rows,
    load,
    plain_rows,
    read_asking,
    reading_rows,
)

JUNE = load("2025-06-01", "2025-07-01", LONDON)
KWH = np.array([r.kwh for r in JUNE])
FAULTY = set(JUNE[100:140])
ONE, OTHER = "1200012345678", "1200087654321"
IN_KWH = {"unit": "kWh"}


def beside(heading, cell):
    return reading_rows(["kWh", heading], lambda r: [r.kwh, cell(r)], JUNE)


def assert_has_all_flows(meter):
    assert_holds(meter, JUNE)
    np.testing.assert_array_equal(meter.export_kwh, KWH / 2)
    np.testing.assert_array_equal(meter.import_kvarh, KWH / 4)


def assert_lacks_the_faulty(meter):
    kwh = [np.nan if r in FAULTY else r.kwh for r in JUNE]
    np.testing.assert_array_equal(meter.import_kwh, kwh)


def rows_by_fate(meter):
    return {rows.fate: rows.size for rows in meter.source.rows}


@pytest.mark.parametrize(
    ("rows", "times"),
    [
        *((beside(name, lambda r: 40), 40) for name in ("Factor", "CTRatio", "MF", "Scaling")),
        (beside("Multiplier", lambda r: "1,000"), 1000),
        (beside("CT ratio", lambda r: "200/5"), 40),
        ([["Readings must be multiplied by 40"], *plain_rows(JUNE)], 40),
        ([["Meter factor", 40], *plain_rows(JUNE)], 40),
        ([*plain_rows(JUNE), ["Multiplier: 1,000"]], 1000),
        ([["MPAN", "Multiplier"], [ONE, 40], [], *plain_rows(JUNE)], 40),
        (reading_rows(["kWh (x 40)"], lambda r: [r.kwh], JUNE), 40),
        (reading_rows(["Energy ('000 kWh)"], lambda r: [r.kwh], JUNE), 1000),
        (reading_rows(["Energy (0.1 kWh)"], lambda r: [r.kwh], JUNE), 0.1),
    ],
)
def test_a_multiplier_is_asked_about_wherever_it_stands(rows, times):
    assert read_asking(rows, {"multiplier": "apply"}).import_kwh.sum() == KWH.sum() * times


def test_thousands_of_kwh_may_be_answered_as_mwh(files):
    rows = reading_rows(["Energy ('000 kWh)"], lambda r: [r.kwh], JUNE)
    assert files.read(rows, meter_unit="MWh").import_kwh.sum() == KWH.sum() * 1000
    assert files.question(rows, meter_unit="kWh").field == "meter_multiplier"


def test_a_meter_answers_to_the_name_that_the_first_release_gave_it(files):
    headings = ["POC", "Nwk_Code", "Trader", "kWh"]
    rows = reading_rows(headings, lambda r: ["ABC0111", "RAYN", "TPNZ", r.kwh], JUNE)
    rows += reading_rows(headings, lambda r: ["XYZ0111", "RAYN", "TPNZ", 1], JUNE)[1:]
    assert files.read(rows, "otago", meter_id="ABC0111 / RAYN TPNZ").import_kwh.sum() == KWH.sum()
    assert files.question(rows, "otago", meter_id="DEF0111 / RAYN TPNZ").field == "meter_id"


@pytest.mark.parametrize(
    ("heading", "sound", "faulty", "is_asked"),
    [
        ("Status", "OK", "Missing", False),
        ("IsValid", 1, 0, False),
        ("Error", 0, 1, False),
        ("OK", "Y", "N", False),
        ("QC", "Pass", "Fail", False),
        ("Status", 0, 64, True),
        ("Error code", "", "E12", True),
        ("Notes", "", "no comms", True),
    ],
)
def test_flagged_readings_are_not_believed(heading, sound, faulty, is_asked):
    def cells(r):
        return [5000, faulty] if r in FAULTY else [r.kwh, sound]

    rows = reading_rows(["kWh", heading], cells, JUNE)
    assert_lacks_the_faulty(read_asking(rows, {"flagged": "missing"} if is_asked else {}))


@pytest.mark.parametrize("mark", ["-", "n/a", "N/D", "Not available", "(blank)", -9999, 65535])
def test_marks_for_no_reading(mark):
    rows = reading_rows(["kWh"], lambda r: [mark if r in FAULTY else r.kwh], JUNE)
    assert_lacks_the_faulty(read_asking(rows))


def test_two_error_codes_in_one_file():
    def cells(r):
        return [(99999 if r.start.minute else 65535) if r in FAULTY else r.kwh]

    meter = read_asking(reading_rows(["kWh"], cells, JUNE))
    assert_lacks_the_faulty(meter)
    assert [code for code, _ in meter.source.warnings] == ["error_code"] * 2


def test_negative_readings_are_export_or_missing_as_the_user_says():
    rows = reading_rows(["kWh"], lambda r: [-1 if r in FAULTY else r.kwh], JUNE)
    assert read_asking(rows, {"direction": "net"}).export_kwh.sum() == len(FAULTY)
    assert_lacks_the_faulty(read_asking(rows, {"direction": "import"}))


def test_a_blank_quarter_hour_keeps_its_half_hour():
    rows = plain_rows(load("2025-06-01", "2025-07-01", LONDON, 15))
    rows[401][1] = ""
    assert_holds(read_asking(rows), JUNE)


@pytest.mark.parametrize(
    "names",
    [
        ("AI", "AE", "RI"),
        ("A+", "A-", "R+"),
        ("E1", "B1", "Q1"),
        ("1.8.0", "2.8.0", "3.8.0"),
        ("Imp", "Exp", "React"),
        ("kWh", "Export kWh", "kVArh Lag"),
    ],
)
def test_channels_by_row(names):
    lines = [([name], share) for name, share in zip(names, (1, 0.5, 0.25), strict=True)][::-1]
    rows = day_rows(["Type"], JUNE, lambda day: lines)
    assert_has_all_flows(read_asking(rows, {} if "kWh" in names else IN_KWH))


CHANNELS = {"Active import (kWh)": 1, "Active export (kWh)": 0.5, "Reactive import (kVArh)": 0.25}


def of_share(share):
    return day_rows([], JUNE, lambda day: [((), share)])


def test_channels_in_blocks_under_titles():
    rows = [row for name, share in CHANNELS.items() for row in [[name], *of_share(share), []]]
    assert_has_all_flows(read_asking(rows))


def test_channels_on_sheets_of_their_own():
    sheets = {name: of_share(share) for name, share in CHANNELS.items()}
    assert_has_all_flows(read_asking(as_xlsx(sheets)))


def test_the_date_only_beside_a_days_first_channel():
    rows = day_rows(["Channel"], JUNE, lambda day: [([n], share) for n, share in CHANNELS.items()])
    for row in rows[2::3] + rows[3::3]:
        row[0] = ""
    assert_has_all_flows(read_asking(rows))


def test_two_elements_with_the_same_readings_are_no_duplicates():
    rows = day_rows(["Suffix"], JUNE, lambda day: [(["E1"], 1), (["E2"], 1)])
    assert read_asking(rows, IN_KWH | {"id": "all"}).import_kwh.sum() == 2 * KWH.sum()


@pytest.mark.parametrize(("heading", "name"), [("Meter", "kVArh"), ("About", "Site reactive")])
def test_reactive_energy_alone_is_never_priced(heading, name):
    with pytest.raises(InputError, match="no readings of energy"):
        read_asking(day_rows([heading], JUNE, lambda day: [([name], 1)]), IN_KWH)


def test_a_description_that_speaks_of_export_is_asked_about():
    meter = read_asking(beside("Description", lambda r: "Solar export"), {"direction": "export"})
    assert_holds(meter, JUNE, "export_kwh")


@pytest.mark.parametrize(
    ("heading", "one", "other"),
    [("MPR", ONE, OTHER), ("Store", "1", "2"), ("", "North", "South"), ("Asset", "A77", "B77")],
)
def test_two_meters_on_different_days_are_not_joined(heading, one, other):
    rows = day_rows([heading], JUNE, lambda day: [([one if day.day < 16 else other], 1)])
    meter = read_asking(rows, IN_KWH | {"id": one})
    assert_holds(meter, JUNE[: 15 * 48])
    assert rows_by_fate(meter) == {"used": 15, "other_meter": 15, "text": 1}


def test_two_meters_on_alternate_days_are_not_joined():
    rows = day_rows(["Name"], JUNE, lambda day: [([("Shop", "Office")[day.day % 2]], 1)])
    assert rows_by_fate(read_asking(rows, IN_KWH | {"id": "Shop"}))["other_meter"] == 15


@pytest.mark.parametrize("spelt", ["12 0001 2345 678", "12-0001-2345-678"])
def test_one_meter_spelt_two_ways(spelt):
    rows = day_rows(["MPAN"], JUNE, lambda day: [([spelt if day.day % 2 else ONE], 1)])
    assert_holds(read_asking(rows, IN_KWH), JUNE)


def test_a_pivot_table_with_each_meters_sums_above_its_days():
    headings, *days = of_share(1)
    rows = [["Row Labels", *headings[1:]], [OTHER, *[9.5] * 48], *of_share(3)[1:]]
    rows += [[ONE, *[7.5] * 48], *days]
    assert_holds(read_asking(rows, IN_KWH | {"id": ONE}), JUNE)


def test_sheets_named_by_meter():
    content = as_xlsx({ONE: plain_rows(JUNE), OTHER: plain_rows(JUNE)})
    assert MeterFile("both", content).meters == (ONE, OTHER)
    assert read_asking(content, {"sheet": "all", "id": "all"}).import_kwh.sum() == 2 * KWH.sum()


IN_UTC = plain_rows([r._replace(start=r.utc) for r in JUNE])


@pytest.mark.parametrize(
    "line",
    [
        "* GMT",
        "All times are in Greenwich Mean Time",
        "All times are UTC, not local time",
        "Times are GMT. Add one hour for BST.",
        "Each day runs 00:00 to 24:00 GMT",
    ],
)
def test_a_zone_under_the_table(line):
    assert_holds(read_asking([*IN_UTC, [], [line]]), JUNE)


def test_a_zone_on_a_cover_sheet():
    assert_holds(read_asking(as_xlsx({"Notes": [["Times are UTC"]], "Data": IN_UTC})), JUNE)


@pytest.mark.parametrize(
    "line",
    [
        "Times are clock time, not GMT",
        "Times converted from UTC to local time",
        "Time printed 01/07/2025 00:00 GMT",
        "Multiply by 2 to get kW",
        "Factor 50 Ltd",
    ],
)
def test_lines_of_no_effect(line):
    assert_holds(read_asking([[line], *plain_rows(JUNE)]), JUNE)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Power factor", lambda r: 0.95),
        ("Wk", lambda r: r.start.isocalendar().week),
        ("Qtr", lambda r: "Q1" if r.start.day < 20 else "Q2"),
        ("Load_Type", lambda r: "Light_Load" if r.start.hour < 8 else "Maximum_Load"),
        ("Notes", lambda r: "Bank holiday" * (r.start.day == 2)),
        ("Customer", lambda r: "Acme Export Ltd"),
        ("Report", lambda r: "HH data export"),
    ],
)
def test_columns_of_no_effect(heading, cell):
    assert_holds(read_asking(beside(heading, cell)), JUNE)


@pytest.mark.parametrize("name", ["Export", "Q1", "Re", "20250701"])
def test_sheet_names_of_no_effect(name):
    meter = read_asking(as_xlsx({name: plain_rows(JUNE)}))
    assert_holds(meter, JUNE)
    assert not meter.source.meters


def test_a_meters_serial_number_is_no_channel():
    assert_holds(read_asking(beside("Serial", lambda r: "K1")), JUNE)


@pytest.mark.parametrize(
    "heading",
    [
        lambda n: f"{n // 2:02}:{n % 2 * 30 + 29}",
        lambda n: f"{(n + 1) // 2:02}:{(n + 1) % 2 * 30:02}".replace("24:00", "23:59"),
        lambda n: f"HE {(n + 1) / 2}",
        lambda n: f"Q{n + 1}",
    ],
)
def test_more_headings_for_the_half_hours(heading):
    rows = day_rows([], JUNE, times=list(map(heading, range(48))))
    assert_holds(read_asking(rows, IN_KWH), JUNE)


@pytest.mark.parametrize(
    ("extra", "runs_on"),
    [(["49", "50"], True), (["24:00", "24:30"], True), (["DST1", "DST2"], False)],
)
def test_two_more_columns_for_the_autumn_hour(extra, runs_on):
    october = load("2025-10-20", "2025-11-01", LONDON)
    rows = day_rows([], october)
    rows[0] += extra
    if not runs_on:
        long_day = rows[1 + list(by_day(october)).index(date(2025, 10, 26))]
        long_day[5:] = long_day[7:] + long_day[5:7]
    assert_holds(read_asking(rows, IN_KWH), october)


def test_numbered_columns_sorted_as_text_keep_their_flags():
    order = sorted(range(1, 49), key=str)
    rows = [["Date", *(f"{name}{n}" for name in ("kWh", "Flag") for n in order)]]
    for day, readings in by_day(JUNE).items():
        own = [readings[n - 1] for n in order]
        rows.append([day, *(r.kwh for r in own), *("Bad" if r in FAULTY else "A" for r in own)])
    assert_lacks_the_faulty(read_asking(rows))


def test_the_files_own_total_and_count_are_checked():
    def warnings(*footer):
        return [code for code, _ in read_asking([*plain_rows(JUNE), *footer]).source.warnings]

    assert warnings(["Total", KWH.sum()], [f"{len(JUNE)} rows"]) == []
    assert warnings(["Total", KWH.sum() * 2], ["2000 rows"]) == ["total_differs", "count_differs"]


def test_every_row_is_accounted_for():
    headings, *days = day_rows(
        ["Meter", "Unit"],
        JUNE,
        lambda day: [(["M1", "kWh"], 1), (["M1", "kVAh"], 2), (["M2", "kWh"], 3)],
    )
    rows = [["Acme"], [], headings, *days, days[0], ["Total", "", "", 5]]
    assert rows_by_fate(read_asking(rows, {"id": "M1"})) == {
        "used": 30,
        "duplicate": 1,
        "other_meter": 30,
        "total": 1,
        "left_out": 30,
        "text": 3,
    }


def test_a_heading_that_divides_its_unit_is_refused(files):
    def headed(text):
        return reading_rows([text], lambda r: [r.kwh], JUNE)

    assert "“kWh/10” could mean" in str(files.refusal(headed("kWh/10")))
    assert files.read(headed("kWh/30 min")).import_kwh.sum() == KWH.sum()
