"""A made-up load, and the means to write it to a file and read it back."""

import csv
import io
import random
from datetime import UTC, date, datetime, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from openpyxl import Workbook

from tariffs.catalogue import load_catalogue
from tariffs.errors import InputError
from tariffs.metering.options import MeterOptions
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.reading import MeterFile
from tariffs.quotes.priced import price_quote
from tariffs.quotes.requests import quote_from_request, read_site_meter

DUBLIN, LONDON, AUCKLAND = "Europe/Dublin", "Europe/London", "Pacific/Auckland"
HALF_HOUR = timedelta(minutes=30)
HDF = ["MPRN", "Meter Serial Number", "Read Value", "Read Type", "Read Date and End Time"]
catalogue = cache(load_catalogue)


class Reading(NamedTuple):
    """`start` and `end` are as the local clock shows them, with no zone."""

    utc: datetime
    start: datetime
    end: datetime
    kwh: float


@cache
def load(first, end, zone=DUBLIN, minutes=30):
    """Readings from one local midnight to another. Those of a half-hour add up alike."""
    clock, step, parts = ZoneInfo(zone), timedelta(minutes=minutes), 30 // minutes
    moment, last = (
        datetime.fromisoformat(day).replace(tzinfo=clock).astimezone(UTC) for day in (first, end)
    )
    chance, readings = random.Random(first), []
    while moment < last:
        # Multiples of 0.75 divide exactly, and some are over a thousand.
        kwh = chance.randrange(1200, 1600) * 0.75
        for _ in range(parts):
            shown = (at.astimezone(clock).replace(tzinfo=None) for at in (moment, moment + step))
            readings.append(Reading(moment, *shown, kwh / parts))
            moment += step
    return tuple(readings)


def by_day(readings):
    days = {}
    for reading in readings:
        days.setdefault(reading.start.date(), []).append(reading)
    return days


def plain_rows(readings):
    return [["Start", "kWh"], *([f"{r.start:%Y-%m-%d %H:%M}", r.kwh] for r in readings)]


def hdf_rows(readings, unit="kWh", way="Import", stamp="%d-%m-%Y %H:%M"):
    kind, times = f"Active {way} Interval ({unit})", 2 if unit == "kW" else 1
    rows = [["10000000001", "0042", r.kwh * times, kind, f"{r.end:{stamp}}"] for r in readings]
    return [HDF, *reversed(rows)]


def as_text(rows, delimiter=",", ending="\r\n", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=ending, **dialect).writerows(rows)
    return text.getvalue()


def as_xlsx(sheets):
    book = Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


class Files:
    """Takes rows, text or bytes as a meter file, with a site's fields. `meter` was last billed."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, content, name="meter.csv"):
        content = as_text(content) if isinstance(content, list) else content
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, content, operator="esbng", **fields):
        return read_site_meter(self.write(content), {"operator": operator, **fields}, catalogue())

    def bill(self, content, **site):
        request = {"sites": [{"meter_file": self.write(content).name, **site}]}
        quote = quote_from_request(request, self.folder, catalogue())
        self.meter = quote.sites[0].meter
        priced = price_quote(quote, catalogue(), date(2004, 6, 1))
        priced.require_complete()
        return priced.bills[0]

    def question(self, content, operator="esbng", **fields):
        with pytest.raises(MeterQuestion) as asked:
            self.read(content, operator, **fields)
        return asked.value

    def refusal(self, content, operator="esbng", **fields):
        with pytest.raises(InputError) as refused:
            self.read(content, operator, **fields)
        assert not isinstance(refused.value, MeterQuestion)
        return str(refused.value)


def assert_holds(profile, readings, direction="import_kwh"):
    """The profile has these half-hourly readings, each at its own moment, and no others."""
    assert profile.start * 1800 == readings[0].utc.timestamp()
    np.testing.assert_array_equal(getattr(profile, direction), [r.kwh for r in readings])


def answered(read, answers):
    """What `read` gives when each answer is given only once asked for, and the fields asked."""
    given = {}
    while True:
        try:
            return read(**given), list(given)
        except MeterQuestion as question:
            if question.field in given or question.field not in answers:
                raise
            given[question.field] = answers[question.field]


def read_asking(content, asks=None, zone=LONDON, fuel="electricity"):
    """Read rows, text or bytes. Just the questions in `asks` must come, each without `meter_`."""
    content = as_text(content) if isinstance(content, list) else content
    file = MeterFile("meter", content.encode() if isinstance(content, str) else content)
    answers = {f"meter_{name}": answer for name, answer in (asks or {}).items()}

    def read(**given):
        return file.read(MeterOptions(**given), zone=zone, fuel=fuel)

    meter, asked = answered(read, answers)
    assert set(asked) == set(answers)
    return meter


def reading_rows(headings, cells, readings):
    """A row for each reading, with its start and then its `cells`."""
    return [["Start", *headings], *([f"{r.start:%Y-%m-%d %H:%M}", *cells(r)] for r in readings)]


def day_rows(headings, readings, lines=lambda day: [((), 1)], times=None):
    """Rows for each day. `lines` gives each one's cells under `headings`, and its share."""
    times = times or [f"{n // 2:02}:{n % 2 * 30:02}" for n in range(48)]
    rows = (
        [day, *cells, *(r.kwh * share for r in its)]
        for day, its in by_day(readings).items()
        for cells, share in lines(day)
    )
    return [["Date", *headings, *times], *rows]
