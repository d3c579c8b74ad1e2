"""Which exit zone a postcode is in. The list comes with an imported calculator."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import Any, ClassVar, Literal

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import Model, field
from tariffs.files.labelled import Workbook
from tariffs.operators.gb_gas.table import Code, NetworkRates, zone_code
from tariffs.operators.tables import Factors, Table

SERIES = "Postcodes"
_POSTCODE = re.compile(r"([A-Z]{1,2}\d[A-Z\d]?) ?(\d[A-Z]{2})?")


class ZonePostcodes(Model):
    zone: Code = field("Exit zone")
    starts: str = field("Postcodes that start with", hint="With commas between. Spaces count.")


class Postcodes(Table):
    holds_rates: ClassVar[bool] = False

    operator: Literal["gb_gas"] = field("Operator")
    postcodes: tuple[ZonePostcodes, ...] = field("Postcodes by exit zone")

    @property
    def series(self) -> str:
        return SERIES

    def charge_labels(self) -> dict[str, str]:
        return {}

    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        return {}

    def zone_of(self, typed: str) -> str:
        """The longest start that matches decides. Half a postcode does, if it is in one zone."""
        shown, zones = shortened(typed, 20), _zones_by_start(self)
        parts = _POSTCODE.fullmatch(" ".join(typed.upper().split()))
        if not parts:
            raise InputError(f"“{shown}” is not a postcode. Type it as B1 1AA.", "postcode")
        postcode = f"{parts[1]} {parts[2] or ''}"
        starts = (postcode[:length] for length in range(len(postcode), 1, -1))
        found = {next((zones[start] for start in starts if start in zones), "")}
        if not parts[2]:
            found |= {zone for start, zone in zones.items() if start.startswith(postcode)}
        if len(found) > 1:
            text = f"{parts[1]} has addresses in {listed(sorted(filter(None, found)))}."
            raise InputError(f"{text} Type the whole postcode.", "postcode")
        if zone := found.pop():
            return zone
        text = f"The gas networks' list has no postcode {shown}. Check it, or choose the exit zone."
        raise InputError(text, "postcode")


@lru_cache(maxsize=2)
def _zones_by_start(table: Postcodes) -> dict[str, str]:
    return {start: row.zone for row in table.postcodes for start in row.starts.split(",")}


def postcodes_in(book: Workbook, rates: NetworkRates) -> Postcodes:
    sheet, starts = book.sheet("Lookups"), defaultdict(list)
    known, seen = {each.zone for each in rates.zones}, dict[str, str]()
    heading = sheet.find("Lookup$")
    for place in map(heading.down, range(1, len(sheet.rows) - heading.row)):
        # A space at the end tells B1 from B10.
        start, zone = str(sheet.cell(place)).upper(), zone_code(sheet.text(place.right()))
        if not start.strip():
            continue
        if zone not in known:
            raise sheet.refusal(place.right(), f"“{shortened(zone)}” is no exit zone with a rate")
        if seen.setdefault(start, zone) != zone:
            raise sheet.refusal(place, f"{shortened(start)} is listed under two exit zones")
        starts[zone].append(start)
    shared = rates.model_dump(include={"operator", "valid_from", "valid_to", "currency"})
    return Postcodes(
        **shared,
        tariff=f"{SERIES} {rates.tariff}",
        time_zone=rates.time_zone,
        source=rates.reference,
        postcodes=tuple(
            ZonePostcodes(zone=zone, starts=",".join(starts[zone])) for zone in sorted(starts)
        ),
    )
