"""What a file cannot settle is asked, and each answer gives the right readings."""

from datetime import timedelta
from itertools import accumulate

import pytest

from tariffs.metering.storage import from_record, to_record
from tests.metering.files import as_text, as_xlsx, assert_holds, by_day, load, plain_rows

MAY = load("2004-05-01", "2004-06-01")
MARCH = load("2004-03-01", "2004-04-01")
OCTOBER = load("2004-10-01", "2004-11-01")


def headed(headings, cells, readings=MAY):
    return [["Start", *headings], *([r.start, *cells(r.kwh)] for r in readings)]


@pytest.mark.parametrize(
    "rows",
    [
        headed(["Consumption"], lambda kwh: [kwh * 2]),
        headed(["Demand (kW or kWh)"], lambda kwh: [kwh * 2]),
        headed(["Customer", "Value"], lambda kwh: ["MW Engineering", kwh * 2]),
        [["MW Engineering, half-hourly data"], *headed(["Value"], lambda kwh: [kwh * 2])],
        [["MIC 500 kW"], ["Total kWh", 5], *headed(["Value"], lambda kwh: [kwh * 2])],
        [row[::-1] for row in headed(["Value"], lambda kwh: [kwh * 2])],
    ],
)
def test_the_unit_is_never_guessed(files, rows):
    question = files.question(rows)
    assert question.field == "meter_unit"
    assert {"kW", "kWh"} <= set(question.choices)
    assert_holds(files.read(rows, meter_unit="kW"), MAY)


def test_a_question_names_the_file_and_field_and_previews_the_rows(files):
    question = files.question(headed(["Value"], lambda kwh: [kwh]))
    assert str(question).startswith("“meter.csv”: ")
    assert str(question).endswith("[meter_unit]")
    assert question.preview[:2] == [["Start", "Value"], ["2004-05-01 00:00:00", str(MAY[0].kwh)]]


def test_the_files_own_unit_stands_and_the_report_says_so(files):
    profile = files.read(plain_rows(MAY), meter_unit="kW")
    assert_holds(profile, MAY)
    assert "kW is not used" in " ".join(profile.source.notes)


@pytest.mark.parametrize("words", ["MW Engineering", "LV over 50 kW", "Power Generation Ltd"])
def test_a_name_in_another_column_is_no_unit_or_direction(files, words):
    assert_holds(
        files.read(
            headed(
                ["Type", "kWh"] if "50" in words else ["Customer", "kWh"], lambda kwh: [words, kwh]
            )
        ),
        MAY,
    )


def test_start_or_end_is_asked_unless_the_file_covers_whole_days(files):
    rows = [["Time", "kWh"], *([r.end, r.kwh] for r in MAY[5:])]
    assert files.question(rows).field == "meter_stamp"
    assert_holds(files.read(rows, meter_stamp="end"), MAY[5:])
    assert files.read(rows, meter_stamp="start").start * 1800 == MAY[6].utc.timestamp()


@pytest.mark.parametrize("skip", range(0, 48, 8))
def test_start_times_go_with_start_dates(files, skip):
    # With these few days in view, the end dates reach one day further than the start dates.
    readings = MAY[skip:96]
    rows = [[r.start.date(), r.start.time(), r.end.date(), r.end.time(), r.kwh] for r in readings]
    headings = ["Start date", "Start time", "End date", "End time", "kWh"]
    assert_holds(files.read([headings, *rows]), readings)


def test_day_or_month_first(files):
    readings = MAY[: 12 * 48]
    rows = [["Start", "kWh"], *([f"{r.start:%m/%d/%Y %H:%M}", r.kwh] for r in readings)]
    question = files.question(rows)
    assert question.field == "meter_date_order"
    assert "5 January 2004 or 1 May 2004" in question.question
    assert_holds(files.read(rows, meter_date_order="month_first"), readings)


@pytest.mark.parametrize(("answer", "kwh"), [("point", 1234), ("comma", 1.234)])
def test_decimal_mark(files, answer, kwh):
    text = as_text(headed(["kWh"], lambda _: ["1,234"]), ";")
    assert files.question(text).field == "meter_decimal_mark"
    assert set(files.read(text, meter_decimal_mark=answer).import_kwh) == {kwh}


@pytest.mark.parametrize(("readings", "row"), [(MARCH, "Row 1300"), (OCTOBER, "row 1446")])
def test_a_file_in_utc_is_caught_at_a_change_of_the_clocks(files, readings, row):
    rows = [["Start", "kWh"], *([f"{r.utc:%Y-%m-%d %H:%M}", r.kwh] for r in readings)]
    question = files.question(rows)
    assert (question.field, row in question.question) == ("meter_zone", True)
    assert_holds(files.read(rows, meter_zone="utc"), readings)


def test_a_high_hour_in_autumn_does_not_hide_that_a_file_keeps_utc(files):
    readings = [r._replace(kwh=r.kwh * 3) if r.utc.hour == 1 else r for r in OCTOBER]
    rows = plain_rows([r._replace(start=r.utc) for r in readings])
    assert files.question(rows).field == "meter_zone"
    assert_holds(files.read(rows, meter_zone="UTC"), readings)


def day_rows(readings, cell):
    """48 columns on every day; `cell` is given all the readings that the clock puts in one."""
    times = [f"{n // 2:02}:{n % 2 * 30:02}" for n in range(48)]
    rows = [["Date / kWh", *times]]
    for day, of_day in by_day(readings).items():
        rows.append(
            [day, *(cell([r.kwh for r in of_day if f"{r.start:%H:%M}" == t]) for t in times)]
        )
    return rows


@pytest.mark.parametrize("filler", ["", 0])
def test_a_day_row_may_leave_the_skipped_hour_blank_or_zero(files, filler):
    assert_holds(files.read(day_rows(MARCH, lambda kwh: sum(kwh) or filler)), MARCH)


def test_a_summed_autumn_hour_makes_no_peak(files):
    kwh = files.read(day_rows(OCTOBER, sum)).import_kwh
    assert kwh.sum() == sum(r.kwh for r in OCTOBER)
    assert kwh.max() == max(r.kwh for r in OCTOBER)


def test_a_file_that_ignores_the_change(files):
    rows = day_rows(MARCH, lambda kwh: sum(kwh) or 77)
    assert "clock" in files.question(rows).choices
    assert_holds(files.read(rows, meter_zone="clock"), MARCH)


@pytest.mark.parametrize("heading", ["MPRN", "Meter", "Building"])
def test_several_meters_are_chosen_or_summed(files, heading):
    rows = [[heading, "Start", "kWh"]]
    rows += [[name, r.start, r.kwh * part] for r in MAY for name, part in (("007", 1), ("008", 3))]
    assert list(files.question(rows).choices) == ["007", "008", "all"]
    assert_holds(files.read(rows, meter_id="007"), MAY)
    assert files.read(rows, meter_id="all").import_kwh.tolist() == [r.kwh * 4 for r in MAY]
    assert "no meter “9”" in files.question(rows, meter_id="9").question


def test_a_sum_of_meters_with_one_reading_missing_is_a_gap(files):
    rows = [["MPRN", "Start", "kWh"], *([name, r.start, 1] for r in MAY for name in "12")]
    del rows[21]
    kwh = files.read(rows, meter_id="all").import_kwh
    assert str(kwh[9:12].tolist()) == "[2.0, nan, 2.0]"


def test_a_meter_that_replaces_another_is_the_same_supply(files):
    rows = [["1", "old" if n < 700 else "new", r.start, r.kwh] for n, r in enumerate(MAY)]
    assert_holds(files.read([["MPRN", "Serial", "Start", "kWh"], *rows]), MAY)


def test_several_columns(files):
    rows = headed(["Mill kWh", "Store kWh"], lambda kwh: [kwh / 4, kwh * 3 / 4])
    assert list(files.question(rows).choices) == ["Mill kWh", "Store kWh", "all"]
    assert_holds(files.read(rows, meter_column="all"), MAY)


def test_a_column_that_stops_short_in_a_sum_is_pointed_out(files):
    rows = headed(["Mill kWh", "Store kWh"], lambda kwh: [kwh, 1])
    site = {"operator": "esbng", "schedule": "DTS-T", "mic_mw": 3, "meter_column": "all"}
    assert "as zero" not in str(files.bill(rows, **site).notices)
    for row in rows[1 + 10 * 48 :]:
        row[2] = ""
    said = "“Store kWh” has readings only from 1 May 2004 to 10 May 2004"
    assert [n.warning for n in files.bill(rows, **site).notices if said in n.text] == [True]
    assert from_record(to_record(files.meter)).source == files.meter.source


def test_kwh_is_preferred_to_kw_only_for_the_same_thing(files):
    assert_holds(files.read(headed(["kW", "Energy kWh"], lambda kwh: [1, kwh])), MAY)
    rows = headed(["Solar kWh", "Import kW"], lambda kwh: [1, kwh * 2])
    assert list(files.question(rows).choices) == ["Solar kWh", "Import kW"]
    assert_holds(files.read(rows, meter_column="import kw"), MAY)


def test_a_budget_is_not_taken_for_the_readings(files):
    assert (
        files.question(headed(["Actual", "Budget kWh"], lambda kwh: [kwh, 9])).field
        == "meter_column"
    )


def test_a_tick_marks_an_estimate(files):
    ticks = iter(["Yes"] * 3 + ["No"] * len(MAY))
    profile = files.read(headed(["kWh", "Estimated"], lambda kwh: [kwh, next(ticks)]))
    assert_holds(profile, MAY)
    assert profile.source.estimates == 3


@pytest.mark.parametrize(("answer", "part"), [("included", 1), ("apply", 4)])
@pytest.mark.parametrize("title", [None, "Multiplier: 4", "CT ratio 20/5"])
def test_amounts_used_may_have_their_multiplier_in_them(files, title, answer, part):
    rows = headed(["kWh", "Multiplier"], lambda kwh: [kwh / part, 4])
    rows = [[title], *(row[:2] for row in rows)] if title else rows
    assert files.question(rows).field == "meter_multiplier"
    assert_holds(files.read(rows, meter_multiplier=answer), MAY)


def test_gas_beside_electricity_is_left_out(files):
    assert_holds(files.read(headed(["Gas kWh", "Electricity kW"], lambda kwh: [1, kwh * 2])), MAY)


def test_sheets_are_chosen_or_joined_and_a_short_one_is_not_lost(files):
    book = as_xlsx({"Most": plain_rows(MAY[:-10]), "Rest": plain_rows(MAY[-10:])})
    assert list(files.question(book).choices) == ["Most", "Rest", "all"]
    assert_holds(files.read(book, meter_sheet="most"), MAY[:-10])
    assert_holds(files.read(book, meter_sheet="all"), MAY)


@pytest.mark.parametrize("heading", ["kWh", "Total consumption (kWh)"])
@pytest.mark.parametrize("every", [1, 6])
def test_readings_that_keep_rising_are_asked_about(files, heading, every):
    used = [float(n % every == 0) for n in range(len(MAY) - 1)]
    totals = zip(MAY, accumulate(used, initial=4000), strict=True)
    rows = [["Time", heading], *([r.start, total] for r, total in totals)]
    assert files.question(rows).field == "meter_readings"
    assert files.read(rows, meter_readings="cumulative").import_kwh.tolist() == used
    assert files.read(rows, meter_readings="usage").import_kwh[0] == 4000


DIALS = {
    "read once a month": [45_000 + 900 * (n // 30) for n in range(366)],
    "with estimates put right": [45_000 + 30 * n + 100 * (n % 40 == 9) for n in range(366)],
}


@pytest.mark.parametrize("totals", DIALS.values(), ids=DIALS)
def test_a_dial_that_seldom_moves_or_often_slips_is_not_taken_for_use(files, totals):
    rows = [["Date", "kWh"], *([MAY[0].start + timedelta(n), kwh] for n, kwh in enumerate(totals))]
    assert files.question(rows, "bgn").field == "meter_readings"


def test_use_that_grows_into_the_winter_is_no_dial(files):
    used = [1000 + 20 * n + 15 * (n * 37 % 11) for n in range(184)]
    rows = [["Date", "kWh"], *([MAY[0].start + timedelta(n), kwh] for n, kwh in enumerate(used))]
    assert files.read(rows, "bgn").daily_kwh.tolist() == used


@pytest.mark.parametrize("heading", ["kWh_{}", "TP{}"])
def test_a_dial_in_a_row_for_each_day_is_not_taken_for_use(files, heading):
    dial = accumulate(r.kwh for r in MAY)
    rows = [["Date", *map(heading.format, range(1, 49))]]
    rows += ([day, *(next(dial) for _ in range(48))] for day in by_day(MAY))
    site = {"operator": "otago", "meter_unit": "kWh"}
    assert files.question(rows, **site).field == "meter_readings"
    used = files.read(rows, **site, meter_readings="cumulative").import_kwh
    assert used.tolist() == [r.kwh for r in MAY[1:]]
    assert files.read(rows, **site, meter_readings="usage").import_kwh[1] == MAY[0].kwh + MAY[1].kwh


def test_a_days_figure_in_kw_is_used_only_as_its_average(files):
    def daily(heading):
        return [["Date", heading], *([day, 10] for day in by_day(MAY))]

    assert "may be its peak" in files.refusal(daily("Demand (kW)"))
    assert "may be its peak" in files.refusal(daily("Peak demand (kW)"), meter_unit="kW")
    assert files.read(daily("Average kW")).import_kwh.sum() == 31 * 240
    assert files.read(daily("Demand"), meter_unit="kW").import_kwh.sum() == 31 * 240


def test_cubic_metres_need_a_factor(files):
    rows = [["Date", "Gas used (m3)"], *([MAY[0].start + timedelta(n), 10] for n in range(31))]
    question = files.question(rows, "bgn")
    assert (question.field, question.choices) == ("meter_kwh_per_m3", {})
    assert set(files.read(rows, "bgn", meter_kwh_per_m3="11.4").daily_kwh) == {114}


@pytest.mark.parametrize(
    "site",
    [{"schedule": "gts-t"}, {"role": "generator"}, {"operator": "otago", "group": "generator"}],
)
def test_a_generator_is_asked_which_way_unnamed_readings_flow(files, site):
    rows = [["Start (UTC)", "kWh"], *([f"{r.utc:%Y-%m-%d %H:%M}", r.kwh] for r in MAY)]
    assert files.question(rows, **site).field == "meter_direction"
    assert_holds(files.read(rows, meter_direction="export", **site), MAY, "export_kwh")
    assert_holds(files.read(rows, meter_direction="import", **site), MAY)
