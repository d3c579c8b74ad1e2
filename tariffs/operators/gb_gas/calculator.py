"""Reading the networks' own Gas Transportation Charge Calculator."""

import re
from collections.abc import Iterator
from contextlib import suppress
from string import capwords
from typing import Any

from tariffs.display import plain
from tariffs.errors import InputError
from tariffs.fields import folded, validate
from tariffs.files.labelled import Place, Sheet, Workbook
from tariffs.operators.gb_gas.table import NetworkRates, zone_code
from tariffs.periods import Span
from tariffs.text_parsing import parse_date

RATES_SHEET = "GDN Unit Rates"
TITLE = "Gas Transportation Charge Calculator"
_PER_PEAK_DAY = "pence per peak day kWh per day"
_BLOCKS = {
    "ldz_commodity": ("LDZ system commodity", "pence per kWh"),
    "ldz_capacity": ("LDZ system capacity", _PER_PEAK_DAY),
    "customer_capacity": ("LDZ customer capacity", _PER_PEAK_DAY),
}
_BANDS = re.compile(r"up to (\d+) kwh[^|]*\|\1 kwh ?[-–] ?(\d+) kwh[^|]*\|\2 kwh[^|]* and above")
_DAY = r"(\d{1,2})(?:st|nd|rd|th)? ([a-z]+ \d{4})"
_DATES = re.compile(rf"from:? {_DAY} (?:to|until) {_DAY}", re.IGNORECASE)


def rates_in(book: Workbook) -> NetworkRates:
    sheet = _RatesSheet(book.sheet(RATES_SHEET))
    days = sheet.days()
    year = f"{days.first.year}/{days.last.year % 100:02}"
    small_up_to_kwh, large_from_kwh = sheet.band_edges()
    record = {
        "operator": "gb_gas",
        "tariff": year if days.days >= 365 else f"{year} from {days.first:%Y-%m-%d}",
        "valid_from": days.first,
        "valid_to": days.last,
        "currency": "GBP",
        "time_zone": "Europe/London",
        "source": f"{TITLE}, distribution rates from {days}",
        "reference": f"Gas charge calculator {year}",
        "small_up_to_kwh": small_up_to_kwh,
        "large_from_kwh": large_from_kwh,
        "networks": list(sheet.networks()),
        "rates": list(sheet.banded_rates()),
        "zones": list(sheet.zones(_ldz_by_zone(book.sheet("Lookups")))),
        **_load_factors(book.sheet("EUC Codes")),
    }
    try:
        return validate(NetworkRates, record)
    except InputError as error:
        raise error.at(book.name) from None


class _RatesSheet:
    """Labels run down one column, and each network has a column of its own to the right."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._corner = sheet.find("Network$")
        self._names = {
            place.column: capwords(sheet.text(place)).replace(" Of ", " of ")
            for place in sheet.row_from(self._corner.right())
        }

    def days(self) -> Span:
        place = self._sheet.find(r"GDN unit rates effective", called="GDN unit rates effective")
        if found := _DATES.search(self._sheet.text(place)):
            with suppress(ValueError):
                return Span(*(parse_date(f"{found[n]} {found[n + 1]}") for n in (1, 3)))
        raise self._sheet.refusal(place, "the first and last day in force cannot be read")

    def band_edges(self) -> tuple[str, ...]:
        """Every charge must have the same three bands."""
        edges = []
        for heading, unit in _BLOCKS.values():
            first = self._heading(heading, unit).down()
            labels = "|".join(self._sheet.text(first.down(n)) for n in range(3))
            found = _BANDS.match(labels.lower().replace(",", ""))
            edges.append(found and found.groups())
            if not found or edges[-1] != edges[0]:
                raise self._sheet.refusal(first, "the three bands of annual quantity are not here")
        return edges[0] or ()

    def networks(self) -> Iterator[dict[str, Any]]:
        sheet = self._sheet
        fixed = self._heading("LDZ customer fixed", "pence per day").row
        rows = {
            "fixed": sheet.find(".*annual read", fixed, "Bi annual read sites").row,
            "fixed_monthly_read": sheet.find(".*monthly read", fixed, "Monthly read sites").row,
        }
        # Calculators from before the charge existed have no row for it.
        if last_resort := next(sheet.find_all("SoLR.*I&C"), None):
            rows["last_resort"] = last_resort.row
        companies, company = sheet.find("GDN company").row, ""
        for column, name in self._names.items():
            # One merged cell names the company of several networks.
            named = sheet.text(Place(companies, column))
            company = (named if len(named) <= 3 else capwords(named)) or company
            rates = {field: sheet.number(Place(row, column)) for field, row in rows.items()}
            yield {"network": name, "company": company, **rates}

    def banded_rates(self) -> Iterator[dict[str, Any]]:
        sheet = self._sheet
        headings = {code: self._heading(*block) for code, block in _BLOCKS.items()}
        for column, name in self._names.items():
            for code, heading in headings.items():
                top = Place(heading.row, column)
                if folded(sheet.text(top.down(4))) != "xsoq":
                    raise sheet.refusal(top.down(4), "the formula “x SOQ ^” is not here")
                rows = {"small": 1, "middle": 2, "factor": 3, "exponent": 5}
                if "minimum" in sheet.text(heading.down(6)).lower():
                    rows["minimum"] = 6
                elif code != "customer_capacity":
                    raise sheet.refusal(heading.down(6), "the minimum rate is not here")
                rates = {field: sheet.number(top.down(row)) for field, row in rows.items()}
                yield {"network": name, "charge": code, **rates}

    def zones(self, ldz_by_zone: dict[str, str]) -> Iterator[dict[str, Any]]:
        sheet, waiting = self._sheet, dict(ldz_by_zone)
        heading = self._heading("Exit capacity unit rates", _PER_PEAK_DAY)
        for label in sheet.column_from(heading.down()):
            zone = zone_code(sheet.text(label))
            filled = [column for column in self._names if sheet.text(Place(label.row, column))]
            if len(filled) != 1:
                raise sheet.refusal(label, f"zone {zone} needs a rate under exactly one network")
            if zone not in waiting:
                raise sheet.refusal(label, f"zone {zone} is repeated, or not on the sheet Lookups")
            rate = sheet.number(Place(label.row, filled[0]))
            network = self._names[filled[0]]
            yield {"zone": zone, "network": network, "ldz": waiting.pop(zone), "rate": rate}
        for zone in waiting:
            raise sheet.refusal(heading, f"zone {zone} of the sheet Lookups has no rate below")

    def _heading(self, label: str, unit: str) -> Place:
        place = self._sheet.find(label, self._corner.row)
        if folded(self._sheet.text(place.right())) != folded(unit):
            raise self._sheet.refusal(place.right(), f"the unit should be {unit}")
        return place


def _ldz_by_zone(sheet: Sheet) -> dict[str, str]:
    ldz = sheet.find("LDZ$")
    if folded(sheet.text(ldz.right(-1))) != "exitzone":
        raise sheet.refusal(ldz, "the exit zones should be to the left of the LDZs")
    zones = sheet.column_from(ldz.right(-1).down())
    return {zone_code(sheet.text(place)): sheet.text(place.right()) for place in zones}


def _load_factors(sheet: Sheet) -> dict[str, Any]:
    """Those of businesses (BNI, or B where homes have no category), whatever their winter use."""
    tops = sheet.find("EUC code$")
    grid = sheet.find("EUC code$", tops.row)
    rows = {sheet.text(place): place.row for place in sheet.column_from(grid.down())}
    # The last category has no top: its sites are metered daily.
    categories = list(sheet.column_from(tops.down()))[:-1]
    if len(categories) < 2:
        raise sheet.refusal(tops, "the end user categories are not below")
    factors = []
    for heading in sheet.row_from(grid.right()):
        for category in categories:
            code = sheet.text(category)
            row = rows.get(f"{code}BNI") or rows.get(f"{code}B")
            if row is None:
                raise sheet.refusal(category, f"category {code} has no load factors for businesses")
            share = sheet.number(Place(row, heading.column))
            if not 0 < share <= 1:
                raise sheet.refusal(Place(row, heading.column), "this is not a load factor")
            up_to_kwh = sheet.number(category.right())
            percent = plain(share * 100, 6)
            factors.append({"ldz": sheet.text(heading), "up_to_kwh": up_to_kwh, "percent": percent})
    notes = (re.search(r"\d{4}/\d\d", sheet.text(place)) for place in sheet.find_all("Note"))
    return {
        "load_factors": factors,
        "load_factor_year": next((year[0] for year in notes if year), ""),
        # Sites above the second category must be read monthly.
        "monthly_above_kwh": sheet.number(categories[1].right()),
    }
