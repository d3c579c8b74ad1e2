"""Properties of the parsers: what is written is read back, and nothing else crashes them."""

from contextlib import suppress
from datetime import date, datetime, timedelta
from random import Random

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tariffs.errors import InputError
from tariffs.metering.report import report_of, series_of
from tariffs.metering.report_text import facts
from tariffs.metering.steps.words.dates import (
    date_of,
    read_date,
    read_time,
    split_stamp,
    stamp_text,
)
from tests.metering.files import AUCKLAND, DUBLIN, assert_holds, hdf_rows, load, plain_rows
from tests.metering.test_layouts import EVERYWHERE, eiep3, eiep13a, trading_periods
from tests.metering.test_spellings import STAMPS

with_files = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@given(st.datetimes(datetime(1980, 1, 1), datetime(2068, 1, 1)), st.sampled_from(STAMPS))
def test_a_stamp_is_read_back(moment, spelling):
    moment = moment.replace(second=0)
    day, time = split_stamp(stamp_text(f"{moment:{spelling}}"))
    assert date_of(read_date(day)[spelling.startswith("%m")]) == moment.date()
    assert read_time(time).minute == moment.hour * 60 + moment.minute


@given(st.text("0123456789:/-.,+ TZapmarch²٣", max_size=25))
def test_any_text_is_a_time_of_day_or_nothing(text):
    day, time = split_stamp(stamp_text(text))
    assert all(n is None or 1980 <= date_of(n).year <= 2200 for n in read_date(day))
    assert (read := read_time(time)) is None or 0 <= read.minute <= 1440


@with_files
@given(
    st.sampled_from(
        [
            (DUBLIN, 2023, 3, 26),
            (DUBLIN, 2023, 10, 29),
            (AUCKLAND, 2024, 4, 7),
            (AUCKLAND, 2024, 9, 29),
        ]
    ),
    st.sets(st.integers(60, 140), max_size=20),
    st.booleans(),
)
def test_gaps_near_a_change_of_the_clocks_move_no_reading(files, change, missing, newest_first):
    zone, day = change[0], date(*change[1:])
    readings = load(str(day - timedelta(1)), str(day + timedelta(2)), zone)
    kept = [r for n, r in enumerate(readings) if n not in missing or r is readings[-1]]
    rows = plain_rows(kept[::-1] if newest_first else kept)
    kwh = files.read(rows, "esbng" if zone == DUBLIN else "otago").import_kwh
    np.testing.assert_array_equal(kwh, [r.kwh if r in kept else np.nan for r in readings])


@with_files
@given(st.integers(0, 999))
def test_rows_in_any_order(files, seed):
    readings = load("2004-02-28", "2004-03-02")
    assert_holds(files.read(plain_rows(Random(seed).sample(readings, len(readings)))), readings)


SPAN = ("2024-04-06", "2024-04-09", AUCKLAND)
SOUND = [
    *((rows(SPAN), "otago") for rows in (*EVERYWHERE.values(), eiep3, eiep13a, trading_periods)),
    (hdf_rows(load("2004-10-30", "2004-11-01")), "esbng"),
    ([["Date", "Gas kWh"], *([f"{n} May 2004", n % 4] for n in range(1, 32))], "bgn"),
]
STRAY = [
    "",
    "0",
    "-1",
    "49",
    "1e11",
    "x",
    "kW",
    "24:00",
    "00:07",
    "1/1/1950",
    "Total",
    "Date",
    "I",
    "²",
]


@pytest.mark.filterwarnings("error")
@settings(with_files, max_examples=250)
@given(
    st.integers(0, len(SOUND) - 1),
    st.lists(
        st.tuples(st.integers(0, 200), st.integers(0, 60), st.sampled_from(STRAY)), max_size=4
    ),
    st.sampled_from([2, 3, 4, None, None]),
)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(files, which, strays, length):
    rows, operator = SOUND[which]
    rows = [list(row) for row in rows[:length]]
    for row, column, cell in strays:
        cells = rows[row % len(rows)]
        cells[column % len(cells)] = cell
    with suppress(InputError):
        meter = files.read(rows, operator)
        assert all(np.nanmin(kwh) >= 0 for kwh in series_of(meter).values())
        assert facts(report_of(meter))
