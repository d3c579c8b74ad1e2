"""Headings, titles and shapes that could be misread without a word, or refused without need."""

from datetime import timedelta

import pytest

from tests.metering.files import AUCKLAND, as_text, as_xlsx, assert_holds, by_day, load, plain_rows

JUNE = load("2004-06-01", "2004-07-01")
AUTUMN = load("2004-10-20", "2004-11-03")


def headed(*headings, more=()):
    return [["Start", *headings], *([*row, *more] for row in plain_rows(JUNE)[1:])]


def day_columns():
    days = by_day(JUNE)
    times = (
        [f"{r.start:%H:%M}", *(day[n].kwh for day in days.values())]
        for n, r in enumerate(JUNE[:48])
    )
    return [["Acme Ltd"], ["kWh", *(f"{day:%d/%m/%Y}" for day in days)], *times]


def test_a_column_for_each_day(files):
    assert_holds(files.read(day_columns()), JUNE)


def test_a_wrong_day_is_named_by_its_column(files):
    rows = day_columns()
    rows[8][27] = -3
    assert "column AB: The reading -3 under “03:00”" in files.refusal(rows)


def test_the_parts_of_a_stamp_in_columns_of_their_own(files):
    rows = [[*r.start.timetuple()[:5], r.kwh] for r in AUTUMN]
    assert_holds(files.read([["Year", "Month", "Day", "Hour", "Minute", "kWh"], *rows]), AUTUMN)


def test_units_in_the_cells(files):
    rows = [["Start", "Usage"], *([r.start, f"{r.kwh * 2}\u00a0kW"] for r in JUNE)]
    assert_holds(files.read(rows), JUNE)
    rows[99][1] = "4 kWh"
    assert "row 100: “4 kWh”" in files.refusal(rows)


def test_a_csv_file_that_excel_left_in_one_column(files):
    lines = as_text(plain_rows(JUNE)).splitlines()
    assert_holds(files.read(as_xlsx({"Sheet1": [[line] for line in lines]})), JUNE)


@pytest.mark.parametrize(
    "stamp",
    [
        lambda r: f"{r.start:%I:%M%p} {r.start.day}th {r.start:%B %Y}",
        lambda r: f"{r.start:%d/%m/%Y %H:%M} - {r.end:%d/%m/%Y %H:%M}",
        lambda r: f"{r.start:%d/%m/%Y %I:%M %p} - {r.end:%I:%M %p}",
        lambda r: f"{r.start:%d/%m/%Y} {r.end:%H:%M}".replace("00:00", "23:59"),
    ],
)
def test_more_ways_to_write_a_stamp(files, stamp):
    assert_holds(files.read([["Time", "kWh"], *([stamp(r), r.kwh] for r in JUNE)]), JUNE)


@pytest.mark.parametrize("drift_s", [0.3, 1])
def test_times_that_drifted_in_excel_are_not_taken_for_ends(files, drift_s):
    rows = [[r.start - timedelta(seconds=drift_s * (n > 0)), r.kwh] for n, r in enumerate(JUNE)]
    assert_holds(files.read(as_xlsx({"Use": [["Time", "kWh"], *rows]})), JUNE)


@pytest.mark.parametrize(
    "title",
    [
        "Time zone: (GMT) Dublin, Edinburgh, Lisbon, London",
        "Time zone: GMT Standard Time",
        "Measurement data export",
        "Channel Foods export",
    ],
)
def test_titles_that_change_nothing(files, title):
    assert_holds(files.read([[title], *plain_rows(JUNE)]), JUNE)


def test_a_title_may_give_the_direction(files):
    meter = files.read([["Channel:", "Active Export"], [], *plain_rows(JUNE)])
    assert_holds(meter, JUNE, "export_kwh")


@pytest.mark.parametrize("other", ["Meter No 1", "EV charge", "Production hall", "Generator room"])
def test_a_column_of_energy_is_never_passed_over_for_its_name(files, other):
    rows = headed("Office (kWh)", f"{other} (kWh)", more=[1])
    assert files.question(rows).problems[0].field == "meter_column"
    assert_holds(files.read(rows, meter_id="office"), JUNE)


@pytest.mark.parametrize("other", ["Rate (c per kWh)", "dollars", "Meter reading (kWh)"])
def test_columns_that_are_no_rivals(files, other):
    assert_holds(files.read(headed("Usage (kWh)", other, more=[1])), JUNE)


@pytest.mark.parametrize(
    "rows",
    [
        headed("From grid (kWh)", "To grid (kWh)", more=[1]),
        headed("Reading from grid (kWh)", "Reading to grid (kWh)", more=[1]),
        [["", "Import", "Export"], *headed("kWh", "kWh", more=[1])],
    ],
)
def test_import_beside_export(files, rows):
    meter = files.read(rows)
    assert_holds(meter, JUNE)
    assert meter.export_kwh.sum() == len(JUNE)


def test_day_and_night_registers_are_one_meter(files):
    rows = [[r.start, "Day" if 8 <= r.start.hour < 23 else "Night", r.kwh] for r in JUNE]
    assert_holds(files.read([["Start", "Register", "kWh"], *rows]), JUNE)


def test_thousands_that_spill_into_an_empty_column_are_refused(files):
    rows = [[r.start, *f"{r.kwh:,.2f}".split(","), ""] for r in JUNE]
    assert "stray comma" in files.refusal([["Start", "kWh", "Status"], *rows])


def test_a_short_eiep_file_saved_month_first_is_asked_about(files):
    days = load("2004-06-01", "2004-06-04", AUCKLAND)
    rows = [["HDR", "ICPHH"]] + [
        ["DET", "1", "2", "F", f"{r.start:%m/%d/%Y}", n % 48 + 1, r.kwh, "", "", "X"]
        for n, r in enumerate(days)
    ]
    assert files.question(rows, "otago").problems[0].field == "meter_date_order"
    assert_holds(files.read(rows, "otago", meter_date_order="month_first"), days)


def test_a_spike_and_zeros_reach_the_quote_only_from_its_own_months(files):
    rows = plain_rows(load("2004-05-01", "2004-07-01"))
    rows[5][1] = 987_654
    for row in rows[100:148]:
        row[1] = 0
    site = {"operator": "esbng", "schedule": "DTS-D1", "voltage": "MV", "mic_mw": 3}
    said = {notice.code: notice.text for notice in files.bill(rows, **site).notices}
    assert "1 May 2004 02:00" in said["suspect_peak"]
    assert "3 May 2004 01:30" in said["zero_readings"]
    later = files.bill(rows, **site, meter_from="2004-06").notices
    assert not {"suspect_peak", "zero_readings"} & {notice.code for notice in later}


def test_a_gas_spike_reaches_the_quote(files):
    rows = [["Gas day", "kWh"], *([day, 900 + day.day % 7] for day in by_day(JUNE))]
    rows[9][1] = 90_000
    said = {notice.code: notice.text for notice in files.bill(rows, operator="bgn").notices}
    assert "9 June 2004" in said["suspect_peak"]
