"""One series gives one bill, in whatever layout it is written."""

from datetime import timedelta
from itertools import accumulate
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from tests.metering.files import (
    AUCKLAND,
    DUBLIN,
    HDF,
    Files,
    assert_holds,
    by_day,
    hdf_rows,
    load,
    plain_rows,
)

# Each holds a leap day and both changes of the clock.
IRISH = ("2004-02-01", "2004-11-01", DUBLIN)
KIWI = ("2024-02-01", "2024-10-01", AUCKLAND)
SITES = {
    IRISH: {"operator": "esbng", "schedule": "DTS-T", "mic_mw": 2.2},
    KIWI: {"operator": "otago", "group": "max_demand", "kva": 3000, "km": 12},
}
ISO, ONE_DAY = "%Y-%m-%d %H:%M", timedelta(days=1)


def rows_of(headings, row, minutes=30):
    return lambda span: [headings, *map(row, load(*span, minutes))]


def clock(minutes):
    return f"{minutes // 60:02}:{minutes % 60:02}"


def day_rows(headings, minutes=30, before=(), after=()):
    """Readings run on from midnight, so a day has two fewer or two more when the clocks change."""

    def rows(span):
        yield ["Date", *before, *headings, *after]
        for day, readings in by_day(load(*span, minutes)).items():
            kwh = [r.kwh for r in readings]
            kwh += [""] * (len(headings) - len(kwh))
            yield [f"{day:%d/%m/%Y}", *[1] * len(before), *kwh, *[7] * len(after)]

    return lambda span: list(rows(span))


def numbered(span):
    for day, readings in by_day(load(*span)).items():
        for period, reading in enumerate(readings, 1):
            yield f"{day:%d/%m/%Y}", period, reading.kwh


def eiep3(span):
    rows = (["DET", "0001", "M1", "F", *row, "null", "", "X", ""] for row in numbered(span))
    return [["HDR", "ICPHH", "10.0"], *rows]


def eiep13a(span):
    def row(r):
        times = f"{r.start:%d/%m/%Y %H:%M}:01", f"{r.end:%d/%m/%Y %H:%M}:00"
        return ["DET", "", "0001", "000", "", "M1", "X", "UN", 24, *times, "RD", r.kwh, ""]

    return [["Record", "Type"], ["HDR", "ICPCONS", "1.1"], *map(row, load(*span))]


def trading_periods(span):
    headings = ["POC", "Unit_Measure", "Flow_Direction", "Status", "Trading_Date"]
    days = by_day(load(*span)).items()
    rows = [["ABC0111", "kWh", "X", "F", day, *(r.kwh for r in rs)] for day, rs in days]
    return [[*headings, *(f"TP{n}" for n in range(1, 51))], *rows]


def dial(span):
    readings = load(*span)
    moments = [readings[0].start, *(r.end for r in readings)]
    totals = accumulate((r.kwh for r in readings), initial=5000)
    return [["Time", "Cumulative kWh"], *map(list, zip(moments, totals, strict=True))]


def with_offsets(span):
    zone = ZoneInfo(span[2])
    rows = ([r.utc.astimezone(zone).isoformat(), r.kwh] for r in load(*span))
    return [["interval_start", "import_kwh"], *rows]


def last_of_day(text):
    def row(r):
        at_midnight = r.end.date() != r.start.date()
        return [f"{r.start:%d/%m/%Y}", text if at_midnight else f"{r.end:%H:%M}", r.kwh]

    return rows_of(["Date", "Time", "kWh"], row)


EVERYWHERE = {
    "offsets": with_offsets,
    "UTC": rows_of(["Start", "kWh"], lambda r: [f"{r.utc:%Y-%m-%dT%H:%M:%S}Z", r.kwh]),
    "UTC in the heading": rows_of(["Start (UTC)", "kWh"], lambda r: [f"{r.utc:{ISO}}", r.kwh]),
    "ends in kW": rows_of(["Period ending", "Demand (kW)"], lambda r: [r.end, r.kwh * 2]),
    "unnamed starts in MWh": rows_of(["Time", "MWh"], lambda r: [r.start, r.kwh / 1000]),
    "unnamed ends in MW": rows_of(["Time", "MW"], lambda r: [r.end, r.kwh / 500]),
    "24:00": last_of_day("24:00"),
    "00:00 under the same date": last_of_day("00:00"),
    "start and end": rows_of(["From", "To", "Wh"], lambda r: [r.start, r.end, r.kwh * 1000]),
    "15 minutes in kW": rows_of(["End", "kW"], lambda r: [r.end, r.kwh * 4], 15),
    "5 minutes": rows_of(["Start", "kWh"], lambda r: [r.start, r.kwh], 5),
    "numbered periods": lambda span: [["Date", "Period", "kWh"], *map(list, numbered(span))],
    "running total": dial,
    "48 starts": day_rows([f"{clock(n)} kWh" for n in range(0, 1440, 30)], before=["Total"]),
    "48 ends": day_rows([f"kWh {clock(n)}" for n in range(30, 1441, 30)]),
    "96 ends": day_rows([f"kWh {clock(n)}" for n in range(15, 1441, 15)], 15),
    "kWh_1 and kVArh_1": day_rows(
        [f"kWh_{n}" for n in range(1, 51)], after=[f"kVArh_{n}" for n in range(1, 51)]
    ),
}
LAYOUTS = {
    **{f"{name}, {span[2]}": (span, rows) for name, rows in EVERYWHERE.items() for span in SITES},
    "HDF in kWh": (IRISH, lambda span: hdf_rows(load(*span))),
    "HDF in kW": (IRISH, lambda span: hdf_rows(load(*span), "kW")),
    "HDF saved by Excel": (IRISH, lambda span: hdf_rows(load(*span), stamp="%d/%m/%Y %H:%M")),
    "trading periods": (KIWI, trading_periods),
    "EIEP3": (KIWI, eiep3),
    "EIEP13A": (KIWI, eiep13a),
}


@pytest.fixture(scope="module")
def bills(tmp_path_factory):
    files = Files(tmp_path_factory.mktemp("plain"))
    return {span: files.bill(plain_rows(load(*span)), **site) for span, site in SITES.items()}


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_bill(files, bills, name):
    span, rows = LAYOUTS[name]
    bill = files.bill(rows(span), **SITES[span])
    assert_holds(files.meter, load(*span))
    assert [line.amount for line in bill.lines] == [line.amount for line in bills[span].lines]
    assert "estimated_data" not in [notice.code for notice in bill.notices]


def test_the_bill_charges_the_energy_that_was_written(bills):
    lines = [line for line in bills[IRISH].lines if line.charge.code == "network_transfer"]
    assert float(sum(line.quantity.value for line in lines) * 1000) == sum(
        reading.kwh for reading in load(*IRISH)
    )


def test_hdf_export_is_interleaved_and_may_begin_late(files):
    readings = load("2023-10-01", "2023-12-01")
    rows = hdf_rows(readings)[1:] + hdf_rows(readings[1000:], way="Export")[1:]
    order = [*range(len(readings)), *range(len(readings) - 1000)]
    profile = files.read([HDF, *(row for _, row in sorted(zip(order, rows, strict=True)))])
    assert_holds(profile, readings)
    assert np.isnan(profile.export_kwh[:1000]).all()
    assert profile.export_kwh[1000:].tolist() == [r.kwh for r in readings[1000:]]


def registers(kinds, skip=()):
    days = [*by_day(load("2023-03-01", "2023-04-02"))]
    rows = [
        ["1", "2", 900 + n * daily, f"{kind} Import Register (kWh)", f"{day:%d-%m-%Y} 00:00"]
        for n, day in enumerate(days)
        for kind, daily in kinds.items()
        if n not in skip
    ]
    return [HDF, *reversed(rows)]


def test_daily_registers_are_differenced_across_missing_days(files):
    bill = files.bill(
        registers({"24 Hr Active": 24}, skip=(4, 5)),
        operator="esbng",
        schedule="DTS-D2",
        voltage="LV",
    )
    assert files.meter.import_kwh.sum() == pytest.approx(31 * 24)
    assert files.meter.source.estimates == 3
    assert {"daily_data", "estimated_data"} <= {notice.code for notice in bill.notices}


def test_time_of_use_registers_keep_their_hours_and_are_not_counted_twice(files):
    kinds = {"Night": 18, "Day Off-Peak": 52, "Day Peak": 12, "24 Hr Active": 82}
    kwh = files.read(registers(kinds)).import_kwh
    assert kwh[:48].tolist() == [1] * 16 + [2] * 18 + [3] * 4 + [2] * 8 + [1] * 2
    assert kwh.sum() == pytest.approx(31 * 82)


def test_hourly_readings_are_spread_and_say_that_peaks_are_understated(files):
    hours = load("2004-10-01", "2004-11-01")[::2]
    bill = files.bill(plain_rows(hours), **SITES[IRISH])
    assert files.meter.import_kwh.tolist() == [r.kwh / 2 for r in hours for _ in "ab"]
    assert "hourly_data" in [notice.code for notice in bill.notices]


def test_eiep13a_daily_totals_count_only_where_half_hours_are_lacking(files):
    span = ("2024-05-01", "2024-05-03", AUCKLAND)
    total = ["DET", "", "0001", "000", "", "M1", "X", "UN", 24]
    rows = [
        *eiep13a(span),
        [*total, "02/05/2024 00:00:01", "03/05/2024 00:00:00", "RD", 99999, ""],
        [*total, "03/05/2024 00:00:01", "04/05/2024 00:00:00", "ES", 480, ""],
    ]
    profile = files.read(rows, "otago")
    assert profile.import_kwh.tolist() == [r.kwh for r in load(*span)] + [10] * 48
    assert profile.source.estimates == 48


def test_eiep13a_totals_on_a_register_of_their_own_leave_the_days_between_whole(files):
    span = ("2024-05-02", "2024-05-04", AUCKLAND)
    total = ["DET", "", "0001", "000", "", "", "X", "UN", 24]
    rows = [
        *eiep13a(span),
        [*total, "01/05/2024 00:00:01", "02/05/2024 00:00:00", "RD", 480, ""],
        [*total, "04/05/2024 00:00:01", "05/05/2024 00:00:00", "RD", 480, ""],
    ]
    kwh = files.read(rows, "otago", meter_id="all").import_kwh
    assert kwh.tolist() == [10] * 48 + [r.kwh for r in load(*span)] + [10] * 48


GAS_DAYS = [(day, 20_000 + 11 * (n * 37 % 101)) for n, day in enumerate(by_day(load(*IRISH)))]
GAS_DIAL = zip(
    [*dict(GAS_DAYS), GAS_DAYS[-1][0] + ONE_DAY],
    accumulate((kwh / 10 for _, kwh in GAS_DAYS), initial=70_000),
    strict=True,
)
GAS = {
    "kWh": [["Date", "kWh"], *GAS_DAYS],
    "MWh": [["Gas day", "Energy (MWh)"], *([day, kwh / 1000] for day, kwh in GAS_DAYS)],
    "gas days from 06:00": [["Start", "kWh"], *([f"{day} 06:00", kwh] for day, kwh in GAS_DAYS)],
    "m³ used": [["Date", "Volume (m³)"], *([day, kwh / 10] for day, kwh in GAS_DAYS)],
    "m³ on the dial": [["Date", "Meter reading (m3)"], *([d, round(m, 1)] for d, m in GAS_DIAL)],
    "kWh beside m³": [["Date", "m3", "CV", "kWh"], *([d, 1, 39.5, kwh] for d, kwh in GAS_DAYS)],
    "beside electricity": [
        ["Date", "Electricity (kWh)", "Gas (m3)"],
        *([day, 5, kwh / 10] for day, kwh in GAS_DAYS),
    ],
}


@pytest.mark.parametrize("name", GAS)
def test_daily_gas_gives_the_bill_of_its_sum_and_highest_day(files, name):
    bill = files.bill(GAS[name], operator="bgn", meter_kwh_per_m3=10)
    quantities = {line.charge.code: line.quantity.value for line in bill.lines}
    daily = dict(GAS_DAYS).values()
    assert quantities == {"commodity": sum(daily), "capacity": max(daily)}


def test_the_date_may_follow_a_days_readings(files):
    may = load("2004-05-01", "2004-06-01")
    rows = [[*(f"kWh_{n}" for n in range(1, 49)), "Date"]]
    rows += ([*(r.kwh for r in readings), day] for day, readings in by_day(may).items())
    assert_holds(files.read(rows), may)
