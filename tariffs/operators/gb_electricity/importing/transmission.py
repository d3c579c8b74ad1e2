"""The system operator's workbook of TNUoS tariff tables."""

import re
from datetime import date
from decimal import Decimal

from tariffs.display import shortened
from tariffs.fields import folded
from tariffs.files.labelled import Place, Sheet, Workbook, not_understood
from tariffs.operators.gb_electricity.groups import BAND_SETS, NO_MIC, TRANSMISSION_BANDS
from tariffs.operators.gb_electricity.importing.common import (
    Rows,
    band_rows,
    charging_year,
    checked,
    column_headed,
    national_bands,
)
from tariffs.operators.gb_electricity.regions import region_named
from tariffs.operators.gb_electricity.table import FINAL, TnuosTable

# Tables are renumbered from year to year, so each is known by a label near its top.
_HEAD_ROWS = 12
_ZONAL = r"HH Demand Tariff"
_RESIDUAL = r"Tariff\W+£/site/day"
_THRESHOLD = r"Threshold"
_YEAR = re.compile(r"\b(20\d\d)/(?:20)?\d\d\b")


def transmission_tables(book: Workbook) -> list[TnuosTable]:
    zonal, residual = _labelled(book, _ZONAL), _labelled(book, _RESIDUAL)
    if not (zonal or residual or _is_named_so(book)):
        return []
    if not (zonal and residual):
        missing = "Tariff - £/Site/Day" if zonal else "HH Demand Tariff (£/kW)"
        raise not_understood(f"“{book.name}” has no sheet with the heading “{missing}”")
    sheet = residual[0]
    edition, year, status = _edition(*residual)
    dates = charging_year(date(year, 4, 1))
    thresholds = _labelled(book, _THRESHOLD)
    record = dates | {
        "source": f"National Energy System Operator, TNUoS tariff tables {dates['tariff']} "
        f"({status.lower()})",
        "reference": f"TNUoS tariffs {dates['tariff']}",
        "status": status,
        "band_tops": _band_tops(*thresholds) if thresholds else national_bands(dates["valid_from"]),
        "residuals": [
            {"band": band, "rate": sheet.number(Place(_row_of(sheet, band), edition.column))}
            for band in TRANSMISSION_BANDS
        ],
        "zones": _zones(*zonal),
    }
    read_at = {"": residual, "zones": zonal, "band_tops": thresholds or residual}
    return [checked(TnuosTable, record, read_at)]


def _is_named_so(book: Workbook) -> bool:
    """A dropped file is first known by its sheets' names alone: T1, T2 and so on."""
    return sum(bool(re.match(r"T(able)? ?\d", sheet.name)) for sheet in book.sheets) >= 10


def _labelled(book: Workbook, pattern: str) -> tuple[Sheet, Place] | None:
    for sheet in book.sheets:
        head = Sheet(sheet.file_name, sheet.name, sheet.rows[:_HEAD_ROWS])
        for place in head.find_all(pattern):
            return sheet, place
    return None


def _edition(sheet: Sheet, unit: Place) -> tuple[Place, int, str]:
    """The heading, year and status of the rates. The edition before stands beside them."""
    row = sheet.find("Band$").row
    places = (Place(row, column) for column in range(len(sheet.rows[row])))
    editions = [
        (int(years[1]), "final" in text.lower(), place)
        for place in places
        if (years := _YEAR.search(text := sheet.text(place))) and "change" not in text.lower()
    ]
    if not 1 <= len(editions) <= 2:
        fault = "this row of headings does not give one year's rates, such as “2026/27 Final”"
        raise sheet.refusal(Place(row, unit.column), fault)
    year, is_final, place = max(editions)
    is_draft = "draft" in sheet.text(place).lower()
    return place, year, FINAL if is_final else "Draft" if is_draft else "Forecast"


def _row_of(sheet: Sheet, band: str) -> int:
    name = band.replace(NO_MIC, "LV[ _]?(NoMIC|No MIC|N)[ _]?")
    first = sheet.find(f"{name}$", called=band)
    for second in sheet.find_all(f"{name}$", after=first.row):
        raise sheet.refusal(second, f"this is a second row for {band}")
    return first.row


def _zones(sheet: Sheet, heading: Place) -> Rows:
    zone, name, triad, evening = (
        column_headed(sheet, heading.row, *how)
        for how in (
            (r"Zone( No\.?)?$", "Zone"),
            ("Zone Name", "Zone Name"),
            (f"{_ZONAL}.*£/kW(?!h)", "HH Demand Tariff (£/kW)"),
            (f"N{_ZONAL}.*p/kWh", "NHH Demand Tariff (p/kWh)"),
        )
    )
    zones: Rows = []
    for place in sheet.column_from(Place(heading.row + 1, zone)):
        number, called = sheet.number(place), sheet.text(Place(place.row, name))
        region = region_named(called)
        if region is None or region.transmission_zone != number:
            raise sheet.refusal(place, f"zone {number}, “{shortened(called)}”, is no known zone")
        rates = {"triad": Place(place.row, triad), "evening": Place(place.row, evening)}
        zones.append(
            {"zone": number, "name": called} | {key: _rate(sheet, at) for key, at in rates.items()}
        )
    return zones


def _rate(sheet: Sheet, place: Place) -> Decimal:
    return Decimal(0) if sheet.text(place) == "-" else sheet.number(place)


def _band_tops(sheet: Sheet, heading: Place) -> Rows:
    column = sheet.find("Upper", after=heading.row - 1).column
    tops: dict[str, list[Decimal]] = {band_set: [] for band_set in BAND_SETS}
    for band_set, edges in tops.items():
        for band in (1, 2, 3):
            place = Place(_row_of(sheet, f"{band_set}{band}"), column)
            top = re.fullmatch(r"(?:<=|≤)? ?(\d[\d,]*)", sheet.text(place))
            edges.append(Decimal(folded(top[1])) if top else sheet.number(place))
    return band_rows(tops)
