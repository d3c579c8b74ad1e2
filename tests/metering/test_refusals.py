"""What is wrong in a file is named by its row, as Excel numbers it."""

import numpy as np
import pytest

from tests.metering.files import AUCKLAND, as_text, assert_holds, by_day, hdf_rows, load, plain_rows

MAY = load("2004-05-01", "2004-06-01")


def changed(row, cells):
    rows = [["A title"], [], *plain_rows(MAY)]
    rows[row - 1] = cells
    return rows


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        (["2004-05-01 03:00", -4], "negative"),
        *(
            (["2004-05-01 03:00", bad], "not a number")
            for bad in ("12a", "error", "inf", "1,5", "1e99")
        ),
        (["2004-05-01 03:00", 1, 234], "more cells"),
        (["2004-05-32 03:00", 4], "not a date"),
        (["2004-05-01 25:00", 4], "not a date"),
        (["", 4], "no date"),
        (["2004-05-01 03:10", 4], "falls between"),
        (["2004-05-01 02:30", 4], "but row 9 gives"),
        (["2094-05-01 03:00", 4], "limit of 30 years"),
        (["2004-05-01 03:00+01:00", 4], "has a zone"),
    ],
)
def test_a_wrong_row_is_named(files, cells, said):
    message = files.refusal(changed(10, cells))
    assert said in message
    assert "“meter.csv”, row 10: " in message


def test_many_wrong_rows_are_counted(files):
    message = files.refusal([["Start", "kWh"], *([r.start, -1] for r in MAY)])
    assert message.count("negative") == 10
    assert "1,478 more, as far as row 1489" in message


def test_readings_whose_dates_stop_are_not_taken_for_totals(files):
    rows = plain_rows(MAY[:1000]) + [["", r.kwh] for r in MAY[1000:]]
    assert "no date" in files.refusal(rows)


def test_a_blank_reading_is_a_gap(files):
    assert (
        np.flatnonzero(np.isnan(files.read(changed(10, ["2004-05-01 03:00", ""])).import_kwh)) == 6
    )


@pytest.mark.parametrize("rows", [plain_rows, hdf_rows])
def test_overlapping_downloads_count_once_even_over_the_repeated_hour(files, rows):
    autumn = load("2004-10-01", "2004-11-03")
    profile = files.read(rows(autumn) + rows(autumn[-300:]))
    assert_holds(profile, autumn)
    assert profile.source.duplicates == 300


@pytest.mark.parametrize("heading", ["kW", "Export kWh"])
def test_new_headings_further_down_are_refused(files, heading):
    rows = [*plain_rows(MAY[:700]), ["Start", heading], *plain_rows(MAY[700:])[1:]]
    assert "row 702: Readings of another unit or direction" in files.refusal(rows)


def test_tables_side_by_side_are_refused(files):
    pairs = zip(plain_rows(MAY[:700]), plain_rows(MAY[700:1400]), strict=True)
    assert "side by side" in files.refusal([left + right for left, right in pairs])


def test_an_unknown_direction_is_refused(files):
    rows = [["Start", "Direction", "kWh"], *([r.start, "Out", r.kwh] for r in MAY)]
    assert "row 2: “Out” is no known direction" in files.refusal(rows)


def test_a_damaged_eiep_record_is_not_dropped(files):
    rows = [
        ["HDR", "ICPHH"],
        *(["DET", 1, 2, "F", "19/04/2019", n, 4, "", "", "X"] for n in (1, 2)),
    ]
    rows[2][0] = "DE"
    assert "row 3: A row of readings must begin with DET" in files.refusal(rows, "otago")


def test_a_change_of_interval_is_refused(files):
    quarters = load("2004-06-01", "2004-06-03", minutes=15)
    assert "row 1490: From here" in files.refusal(plain_rows(MAY + quarters))


def test_monthly_readings_are_refused(files):
    rows = [["Date", "kWh"], *([f"2004-{n:02}-01", 50 + n % 3] for n in range(1, 13))]
    assert "type the figures" in files.refusal(rows, "bgn")


def test_a_dial_that_falls_is_refused(files):
    rows = [["Date", "Cumulative kWh"], *([day, day.day % 20 + 1] for day in by_day(MAY))]
    assert "row 21: The running total is lower" in files.refusal(rows, "bgn")


def test_an_unclosed_quotation_mark_swallows_no_rows(files):
    text = as_text(plain_rows(MAY)).replace("2004-05-20 00:00", '"2004-05-20 00:00')
    assert "row 914" in files.refusal(text)


def test_a_period_that_the_day_lacks(files):
    rows = [["Date", "Period", "kWh"]]
    rows += [[day, n, 5] for day in ("2024-09-28", "2024-09-29") for n in range(1, 49)]
    assert "Row 96 has a reading for period 47" in files.question(rows, "otago").question


DAYS = [[day, 7 + day.day % 3] for day in by_day(MAY)]
KIWI = [
    [f"{r.start:%Y-%m-%dT%H:%M}+12:00", r.kwh] for r in load("2004-05-01", "2004-05-03", AUCKLAND)
]


@pytest.mark.parametrize(
    ("rows", "operator", "said"),
    [
        (hdf_rows(MAY), "otago", "data from Ireland"),
        (hdf_rows(MAY), "bgn", "This is electricity data"),
        ([["Start", "kWh", "kVArh"], *([r.start, 2, 1] for r in MAY)], "bgn", "is electricity"),
        (
            [["HDR", "ICPHH"], ["DET", 1, 2, "F", "19/04/2019", 1, 4, "", "", "X"]],
            "esbng",
            "New Zealand",
        ),
        ([["HDR", "ICPMMRM"], ["DET", 1]], "otago", "Ask for EIEP3"),
        ([["ICP", "Date", "kWh"], *(["1", *row] for row in DAYS)], "esbng", "New Zealand"),
        ([["Start", "kWh"], *KIWI], "esbng", "row 2: Its time zone is UTC+12"),
        ([["Gas day", "kWh"], *DAYS], "esbng", "This is gas data"),
        ([["Gas usage"], ["Date", "kWh"], *DAYS], "otago", "This is gas data"),
        ([["Date", "m³"], *DAYS], "esbng", "This is gas data"),
        ([["Date", "kW"], *DAYS], "bgn", "This is electricity data"),
        ([["Electricity usage"], ["Date", "kWh"], *DAYS], "bgn", "This is electricity data"),
    ],
)
def test_another_countrys_or_fuels_file_is_refused(files, rows, operator, said):
    assert said in files.refusal(rows, operator)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "No readings"),
        ("Start,kWh\n", "No readings"),
        ("Dear Sir,\nPlease find attached.\n", "No readings"),
        ([["Start", "kVArh"], *plain_rows(MAY)[1:]], "no readings of energy"),
        (b"%PDF-1.7", "is a PDF"),
        ("<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81", "not readable text"),
    ],
)
def test_a_file_of_something_else(files, content, said):
    assert said in files.refusal(content)


def test_too_many_meters(files):
    rows = [["Meter", "Start", "kWh"], *([f"M{n}", MAY[n % 48].start, 1] for n in range(2001))]
    assert "limit of 2,000 meters" in files.refusal(rows)
