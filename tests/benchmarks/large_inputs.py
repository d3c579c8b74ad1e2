"""Files at each limit and just past it. A trial yields labelled commands, one at a time.

Files are written in pieces: a command's peak memory would include this process's own.
"""

import json
import os
import random
import shutil
import zipfile
from datetime import date, datetime, timedelta
from itertools import chain, islice, product
from typing import NamedTuple

from tariffs.documents.opening import WORKBOOK_LIMIT_MB
from tariffs.documents.price_list.reading import MOST_ROWS as MOST_PRICES
from tariffs.documents.site_list.meter_sources import MOST_FILES
from tariffs.fields import LONGEST_TEXT
from tariffs.files import grid_limits as grid
from tariffs.files.archives import MOST_MEMBERS
from tariffs.metering.profile import MOST_YEARS
from tariffs.metering.steps.channels.row_groups import MOST_SERIES
from tariffs.quotes.quote import MOST_OPTIONS, MOST_SITES

TRIALS = {}
LEVY = {"also_pays": "Climate Change Levy"}
SITES = {
    "bgn": lambda n: {"aq_mwh": 1000 + n % 9000, "mdq_mwh": 90},
    "esbng": lambda n: (
        {"schedule": "DTS-D1", "voltage": "MV", "mic_kva": 2000 + n % 900}
        | {"annual_mwh": 6000 + n % 900, "day_percent": 70, "peak_kw": 1500}
    ),
    "gb_electricity": lambda n: (
        {"region": 10 + n % 14, "voltage": "LV", "mic_kva": 200, "annual_kwh": 400_000 + n} | LEVY
    ),
    "gb_gas": lambda n: {"exit_zone": "NW1", "aq_kwh": 100_000 + n} | LEVY,
}
OFFER = [
    {"label": "Supply", "per": "kwh", "rate": 20, "rate_in": "cents"},
    {"label": "Standing charge", "per": "day", "rate": 1},
    {"label": "Margin", "per": "kwh", "rate": 1, "rate_in": "cents", "hidden": True},
]
HALF_HOURS = [f"{n // 2:02}:{n % 2 * 30:02}" for n in range(48)]
READINGS = [f"{kwh / 1000:.3f}" for kwh in random.Random(1).sample(range(40_000), 40_000)]


class Refused(NamedTuple):
    arguments: tuple
    words: str
    within_s: int = 0


def trial(function):
    TRIALS[function.__name__] = function
    return function


def written(path, lines):
    with path.open("w", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in lines)
    return path


def request(folder, operator, count, months=0, site=lambda n: {}, **details):
    if months:
        details["term"] = {"start": "2027-01-01", "months": months, "escalation_percent": 2}
    fields = (
        {"name": f"Site {n}", "operator": operator} | SITES[operator](n) | site(n)
        for n in range(count)
    )
    sites = (f"{',' * bool(n)}{json.dumps(each)}" for n, each in enumerate(fields))
    start = json.dumps(details | {"sites": []}).removesuffix("]}")
    return "price", written(folder / "request.json", chain([start], sites, ["]}"]))


def every_use(label, command, folder):
    yield f"{label}, as JSON", (*command, "--json")
    yield f"{label}, to a workbook", (*command, "--xlsx", folder / "quote.xlsx")
    yield f"{label}, opened again", ("price", folder / "quote.xlsx")


def workbook(path, rows):
    """The least that is an xlsx file. openpyxl would take minutes."""
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    letters = ["".join(pair).strip() for pair in product(" ABCDE", map(chr, range(65, 91)))]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("[Content_Types].xml", "<Types/>")
        for name, kind, target in (
            ("_rels/.rels", "officeDocument", "xl/workbook.xml"),
            ("xl/_rels/workbook.xml.rels", "worksheet", "worksheets/sheet1.xml"),
        ):
            link = f'<Relationship Id="a" Type="{office}/{kind}" Target="{target}"/>'
            book.writestr(name, f"{links}{link}</Relationships>")
        sheets = '<sheets><sheet name="Data" sheetId="1" r:id="a"/></sheets>'
        book.writestr(
            "xl/workbook.xml", f'<workbook xmlns="{main}" xmlns:r="{office}">{sheets}</workbook>'
        )
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            sheet.write(f'<worksheet xmlns="{main}"><sheetData>'.encode())
            for number, row in enumerate(rows, 1):
                cells = "".join(
                    f'<c r="{letter}{number}"><v>{text}</v></c>'
                    if text.replace(".", "", 1).isdigit()
                    else f'<c r="{letter}{number}" t="str"><v>{text}</v></c>'
                    for letter, text in zip(letters, row.split(","), strict=False)
                )
                sheet.write(f'<row r="{number}">{cells}</row>'.encode())
            sheet.write(b"</sheetData></worksheet>")
    return path


def day_rows(meters, days, first=date(1995, 1, 1)):
    chance = random.Random(1)
    yield f"Meter number,Date,Unit,{','.join(HALF_HOURS)}"
    for meter, day in product(meters, range(days)):
        yield f"{meter},{first + timedelta(day)},kWh,{','.join(chance.choices(READINGS, k=48))}"


@trial
def fields(folder):
    def one(months=0, site=None, **details):
        return request(folder, "bgn", 1, months, lambda n: site or {}, **details)

    def options(count):
        return one(12, options=[{"name": str(n), "term": {"months": 12 + n}} for n in range(count)])

    yield "360 months", one(360)
    yield "361 months", Refused(one(361), "1 to 360")
    yield f"{MOST_OPTIONS} options", options(MOST_OPTIONS)
    yield "one more", Refused(options(MOST_OPTIONS + 1), "options")
    yield "the largest number", one(site={"aq_mwh": 10**12 - 1, "mdq_mwh": 10**10})
    yield "one more", Refused(one(site={"aq_mwh": 10**12}), "out of range")
    yield "the year 2200", one(valid_until="2200-12-31")
    yield "the year 2201", Refused(one(valid_until="2201-01-01"), "2200")
    yield "the year 1980", one(date="1980-01-01")
    yield "the year 1979", Refused(one(date="1979-12-31"), "1980")
    yield "the longest name", one(site={"name": "n" * LONGEST_TEXT})
    yield "one more", Refused(one(site={"name": "n" * (LONGEST_TEXT + 1)}), "characters")


@trial
def sites(folder):
    yield "one too many", Refused(request(folder, "bgn", MOST_SITES + 1), "at most")
    yield from every_use(f"{MOST_SITES:,}", request(folder, "bgn", MOST_SITES), folder)


def _quote_trial(operator, inside, outside, months=0, **details):
    def steps(folder):
        for count in outside:
            command = request(folder, operator, count, months, **details)
            yield f"{count:,} sites", Refused(command, "too large")
        command = request(folder, operator, inside, months, **details)
        yield from every_use(f"{inside:,} sites", command, folder)

    return steps


TRIALS |= {
    "esbng_360_months": _quote_trial("esbng", 690, (700, 1000, 3000), 360),
    "gas_360_months": _quote_trial("gb_gas", 2150, (2300,), 360),
    "british_year": _quote_trial("gb_electricity", 66_000, (67_000,)),
    "british_options": _quote_trial(
        *("gb_electricity", 7600, (7800,), 36),
        own_charges=OFFER,
        options=[{"name": f"{n} months", "term": {"months": n}} for n in (12, 24, 36)],
    ),
}


@trial
def readings(folder):
    year = written(folder / "year.csv", day_rows([1], 365, date(2025, 1, 1)))
    for n in range(3000):
        os.link(year, folder / f"{n}.csv")

    def metered(count):
        def site(n):
            return {"annual_kwh": None, "meter_file": f"{n}.csv", "meter_zone": "UTC"}

        return request(folder, "gb_electricity", count, site=site)

    # The files must be read before their size is known.
    yield "3,000 years", Refused(metered(3000), "more readings", within_s=60)
    yield from every_use("2,100 years", metered(2100), folder)


@trial
def file_sizes(folder):
    def named(count):
        return request(folder, "bgn", count, site=lambda n: {"name": f"{n:04000}"})

    count = grid.LARGEST_FILE_MB * 10**6 // 4080
    yield "a request, too large", Refused(named(count + 500), "over the limit")
    yield "the largest request", (*named(count), "--xlsx", folder / "named.xlsx")
    yield "a workbook", (*request(folder, "bgn", 1), "--xlsx", folder / "small.xlsx")
    for size_mb in (WORKBOOK_LIMIT_MB - 1, WORKBOOK_LIMIT_MB + 1):
        path = shutil.copy(folder / "small.xlsx", folder / "large.xlsx")
        with zipfile.ZipFile(path, "a") as book, book.open("xl/media/image9.png", "w") as picture:
            for _ in range(size_mb):
                picture.write(os.urandom(10**6))
        is_over, command = size_mb > WORKBOOK_LIMIT_MB, ("price", path)
        yield f"of {size_mb} MB", Refused(command, "over the limit") if is_over else command
    figures = written(folder / "figures.json", chain(['{"a": ['], ["1.5," * 24] * 10**6, ["1]}"]))
    yield "a request of nothing but figures", Refused(("price", figures), "memory", within_s=30)


@trial
def site_lists(folder):
    def rows(count, spare):
        yield "Site,GPRN,AQ (kWh),SOQ (kWh)" + "".join(f",Note {n}" for n in range(spare))
        for n in range(count):
            yield f"Site {n},{10**6 + n},{10**6 + n},9000" + f",n{n}" * spare

    def listed(path):
        return "price", path, "--set", "operator=bgn"

    path, spare = folder / "sites.csv", grid.MOST_CELLS // MOST_SITES - 5
    yield "one site too many", Refused(listed(written(path, rows(MOST_SITES + 1, 0))), "sites")
    yield "too many cells", Refused(listed(written(path, rows(MOST_SITES, spare + 2))), "limit")
    yield "the most sites and cells", listed(written(path, rows(MOST_SITES, spare)))
    yield "the widest workbook", listed(workbook(folder / "sites.xlsx", rows(MOST_SITES, 60)))


@trial
def meter_files(folder):
    def read(path, *more):
        return "meter", path, "--operator", "esbng", "--meter-zone", "UTC", *more

    def minutes(count):
        yield "Interval start,kWh"
        for n in range(count - 1):
            start = datetime(2010, 1, 1) + timedelta(minutes=5 * n)
            yield f"{start:%Y-%m-%d %H:%M},{READINGS[n % 999]}"

    def meters(count, days):
        return day_rows(range(10**6, 10**6 + count), days)

    path, book, first = folder / "m.csv", folder / "m.xlsx", ("--meter-id", 10**6)
    yield "the most rows", read(written(path, minutes(grid.MOST_ROWS)))
    yield "one more", Refused(read(written(path, minutes(grid.MOST_ROWS + 1))), "rows")
    yield "a workbook as long as Excel's", read(workbook(book, minutes(1_048_576)))
    count = grid.MOST_CELLS // (51 * 365)
    yield "the most cells", read(written(path, meters(count, 365)), *first)
    yield "one more meter", Refused(read(written(path, meters(count + 1, 365)), *first), "cells")
    count = grid.LARGEST_UNZIPPED_MB * 10**6 // (1680 * 365)
    yield "the largest workbook", read(workbook(book, meters(count, 365)), *first)
    yield "a larger", Refused(read(workbook(book, meters(count + 20, 365)), *first), "unpacks")
    yield f"{MOST_YEARS} years", read(written(path, meters(1, MOST_YEARS * 365)))
    yield "a year more", Refused(read(written(path, meters(1, (MOST_YEARS + 1) * 366))), "years")
    yield f"{MOST_SERIES:,} meters", read(written(path, meters(MOST_SERIES, 31)), *first)
    yield "one more", Refused(read(written(path, meters(MOST_SERIES + 1, 31))), "meters")


@trial
def folders(folder):
    def matched(count, path):
        command = request(folder, "bgn", count, site=lambda n: {"meter_number": 10**6 + n})
        return *command, "--meters", path

    def add(count, write):
        days = "".join(f"\n{date(2025, 1, 1) + timedelta(n)},2000" for n in range(365))
        for n in range(count):
            write(f"{10**6 + n}.csv", f"Gas day,kWh{days}")

    (files := folder / "files").mkdir()
    for more in (0, 1):
        add(MOST_FILES + more, lambda name, text: (files / name).write_text(text))
        command = matched(MOST_FILES, files)
        yield f"{MOST_FILES + more:,} files", Refused(command, "files") if more else command
    with zipfile.ZipFile(folder / "files.zip", "w") as archive:
        add(MOST_MEMBERS, archive.writestr)
    yield f"a zip of {MOST_MEMBERS:,}", matched(MOST_MEMBERS, folder / "files.zip")


@trial
def price_lists(folder):
    def added(count):
        bands = product(range(1, 61), range(10, 24), range(1000))
        rows = (
            f"Electricity,{months},{region},{n * 1000},{n * 1000 + 999},{20 + n / 100:.2f},60"
            for months, region, n in islice(bands, count)
        )
        headings = "Fuel,Term (months),Region,From kWh,To kWh,Unit rate (p/kWh),Standing (p/day)"
        return "prices", "add", written(folder / "prices.csv", chain([headings], rows)), "--as", "A"

    yield f"{MOST_PRICES:,} rows", added(MOST_PRICES)
    yield "one more", Refused(added(MOST_PRICES + 1), "rows")
