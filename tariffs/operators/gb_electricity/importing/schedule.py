"""A distributor's “Schedule of charges and other tables”."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from tariffs.display import shortened
from tariffs.files.labelled import Place, Sheet, Workbook
from tariffs.operators.gb_electricity.groups import (
    NO_MIC,
    RELATED_MPAN,
    group_named,
    unpriced_kind,
)
from tariffs.operators.gb_electricity.importing.common import (
    Rows,
    band_rows,
    charging_year,
    checked,
    column_headed,
    national_bands,
)
from tariffs.operators.gb_electricity.importing.time_bands import read_time_bands
from tariffs.operators.gb_electricity.regions import Region, region_hosted_by, region_named
from tariffs.operators.gb_electricity.table import FINAL, DuosTable
from tariffs.periods import MONTH_NAMES

_FIRST_BANDED_DAY = date(2022, 4, 1)
_EFFECTIVE = re.compile(r"Effective (?:from|between):? ", re.IGNORECASE)
_DATE = re.compile(r"(\d\d?)(?:st|nd|rd|th)?[ /.-](\d\d?|[A-Za-z]{3,9})[ /.-](20\d\d)")
_GSP = r"(?i:GSP)[\s_-]*(?i:Group)?[\s_-]*([A-P])(?![A-Za-z])"
_LETTER = rf"{_GSP}|(?:_|\bin )([A-P])(?![A-Za-z])"
# Each heading holds its unit, so that a rate in other units is never taken for pence.
_RATE_COLUMNS = {
    "red": (r"red\b.*p/kWh", "Red unit charge p/kWh"),
    "amber": (r"amber\b.*p/kWh", "Amber unit charge p/kWh"),
    "green": (r"green\b.*p/kWh", "Green unit charge p/kWh"),
    "fixed": (r"fixed.*p/(MPAN/)?day", "Fixed charge p/MPAN/day"),
    "capacity": (r"capacity.*p/kVA/day", "Capacity charge p/kVA/day"),
    "exceeded": (r"(exceeded|excess) capacity.*p/kVA/day", "Exceeded capacity charge p/kVA/day"),
    "reactive": (r"(excess )?reactive.*p/kVArh", "Reactive power charge p/kVArh"),
}
_BAND_SETS = {
    NO_MIC: (r".*\bLV\b.*\b(no|without) MIC", "LV, billing with no MIC"),
    "LV": (r".*\bLV\b.*\bwith (an? )?MIC", "LV, billing with MIC"),
    "HV": (r".*\bHV\b", "connected at HV"),
}


def schedule_tables(book: Workbook) -> list[DuosTable]:
    """One for each Annex 1: a company with networks in several regions may have several."""
    annexes = [s for s in book.sheets if re.match(r"\W*annex\W*1(?!\d)", s.name, re.IGNORECASE)]
    return [_table(sheet, book.optional_sheet("Residual Charging Band")) for sheet in annexes]


def _table(sheet: Sheet, bands: Sheet | None) -> DuosTable:
    title = sheet.find(f".*{_EFFECTIVE.pattern}", called="Effective from")
    company, rest = (part.strip(" –-") for part in _EFFECTIVE.split(sheet.text(title), maxsplit=1))
    dates = _dates(sheet, title, rest)
    region, is_host = _region(sheet, title, company)
    hours = sheet.find("Time periods?$", called="Time periods")
    heading = sheet.find("Tariff name", after=hours.row)
    provisional = re.search("indicative|draft|forecast|provisional|illustrative", rest.lower())
    status = provisional[0].capitalize() if provisional else FINAL
    publication = f"Schedule of charges and other tables {dates['tariff']}"
    company = re.sub(rf"(?: in| -)? (?:{_GSP}|_[A-P])$", "", company)
    copy = "" if is_host else f". An independent distributor's schedule for {region.name}"
    record = dates | {
        "source": f"{company}, {publication} ({status.lower()}){copy}",
        "reference": f"{region.name} schedule of charges {dates['tariff']}",
        "status": status,
        "region": region.name,
        "band_tops": _band_tops(bands) if bands else national_bands(dates["valid_from"]),
        "time_bands": read_time_bands(sheet, hours, heading.row),
        "tariffs": _tariffs(sheet, heading, is_host),
    }
    read_at = {"": (sheet, title), "time_bands": (sheet, hours), "tariffs": (sheet, heading)}
    if bands:
        read_at["band_tops"] = bands, bands.find("Upper")
    return checked(DuosTable, record, read_at)


def _dates(sheet: Sheet, title: Place, text: str) -> dict[str, Any]:
    days = [_day(*parts) for parts in _DATE.findall(text)]
    if not days or days[0] is None or days[-1] is None:
        raise sheet.refusal(title, "the title has no date such as 1 April 2026")
    if days[0] < _FIRST_BANDED_DAY:
        raise sheet.refusal(
            title, "tariffs before April 2022 had no residual bands, and are not read"
        )
    return charging_year(days[0]) | ({"valid_to": days[-1]} if days[1:] else {})


def _day(day: str, month: str, year: str) -> date | None:
    named = (n for n, name in enumerate(MONTH_NAMES, 1) if name.startswith(month.title()))
    with suppress(ValueError):
        return date(int(year), next(named, 0) or int(month), int(day))
    return None


def _region(sheet: Sheet, title: Place, company: str) -> tuple[Region, bool]:
    """And whether the company is its host. A letter outranks a name: hosts work elsewhere too."""
    hosted = region_hosted_by(company)
    clues = ((_LETTER, sheet.text(title)), (_LETTER, sheet.name), (_GSP, sheet.file_name))
    letters = {"".join(m.groups("")) for clue, text in clues for m in re.finditer(clue, text)}
    if len(letters) > 1:
        groups = " and ".join(sorted(letters))
        raise sheet.refusal(
            title, f"the title and the sheet's or file's name give regions {groups}"
        )
    region = region_named(letters.pop()) if letters else hosted or _region_ending(company)
    if region is None:
        raise sheet.refusal(
            title,
            f"“{shortened(company)}” names no region. If you know the region's letter, put it in "
            "the file's name, as in “GSP A”",
        )
    return region, region == hosted


def _region_ending(company: str) -> Region | None:
    """As in “Example Networks (East Midlands area)”."""
    ending = re.search(r"(?:\(| - | in (?:the )?)([A-Za-z &]+?)(?i: area| region)?\)?$", company)
    return region_named(ending[1]) if ending else None


def _tariffs(sheet: Sheet, heading: Place, is_host: bool) -> Rows:
    columns = {name: column_headed(sheet, heading.row, *how) for name, how in _RATE_COLUMNS.items()}
    code_columns = []
    for column in range(len(sheet.rows[heading.row])):
        place = Place(heading.row, column)
        if re.search("LLFC|Tariff ID", sheet.text(place), re.IGNORECASE):
            code_columns.append(column)
        elif re.search("[p£]/", sheet.text(place)) and column not in columns.values():
            raise sheet.refusal(place, f"the charge “{shortened(sheet.text(place))}” is not known")
    tariffs: Rows = []
    for row in range(heading.row + 1, len(sheet.rows)):
        place = Place(row, heading.column)
        name, cells = sheet.text(place), {name: Place(row, n) for name, n in columns.items()}
        if group := group_named(name):
            rates = {charge: _rate(sheet, cell) for charge, cell in cells.items()}
            # An independent's codes mean nothing in the MPANs of the host's customers.
            codes = " ".join(sheet.text(Place(row, n)) for n in code_columns if is_host)
            if any(rates.values()):
                tariffs.append({"name": group.name, **rates, "llfcs": " ".join(_llfcs(codes))})
            elif group.name != RELATED_MPAN:
                raise sheet.refusal(place, f"“{name}” has no rates")
        elif not unpriced_kind(name) and any(map(sheet.text, cells.values())):
            raise sheet.refusal(place, f"the tariff “{shortened(name)}” is not known")
    return tariffs


def _rate(sheet: Sheet, place: Place) -> Decimal:
    is_dash = sheet.text(place).lower() in ("-", "–", "n/a")
    return Decimal(0) if is_dash else sheet.number(place, blank=Decimal(0))


def _llfcs(text: str) -> list[str]:
    """Of three characters each, as an MPAN has them.

    >>> _llfcs("1, 98-100, H02")
    ['001', '098', '099', '100', 'H02']
    """
    codes: list[str] = []
    for first, last in re.findall(r"\b([0-9A-Z]{1,3})(?: ?- ?([0-9A-Z]{1,3}))?\b", text):
        is_run = first.isdigit() and last.isdigit()
        codes += map(str, range(int(first), int(last) + 1)) if is_run else (first, last)
    return [*dict.fromkeys(code.zfill(3) for code in codes if code)]


def _band_tops(sheet: Sheet) -> Rows:
    upper = sheet.find("Upper", called="Upper Threshold")
    band_column = column_headed(sheet, upper.row, "Band$", "Band")
    tops: dict[str, list[Decimal]] = {}
    for band_set, (pattern, called) in _BAND_SETS.items():
        first = sheet.find(pattern, after=upper.row, called=called)
        tops[band_set] = []
        for band, row in enumerate(range(first.row, first.row + 3), 1):
            if not sheet.text(Place(row, band_column)).endswith(str(band)):
                raise sheet.refusal(Place(row, band_column), f"band {band} belongs here")
            tops[band_set].append(sheet.number(Place(row, upper.column)))
    return band_rows(tops)
