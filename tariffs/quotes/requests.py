"""Reading a JSON request, and the meter files that sites name."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tariffs.catalogue import Catalogue
from tariffs.collector import collector_paused
from tariffs.errors import InputError
from tariffs.fields import describe, is_blank, validate
from tariffs.metering.options import MeterOptions, Use, reading_options
from tariffs.operators import operator_named
from tariffs.operators.tables import Table
from tariffs.quotes.quote import MOST_SITES, Details, Quote, SiteEntry
from tariffs.quotes.size import MeterMemory

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData
    from tariffs.metering.reading import MeterFile


def quote_from_request(request: Any, folder: Path, catalogue: Catalogue) -> Quote:
    """Meter files are found from `folder`. A wrong site is kept, and refused when priced."""
    if not isinstance(request, dict):
        raise InputError('A request is a JSON object such as {"sites": [...]}. Check the file.')
    details = validate(Details, {name: v for name, v in request.items() if name != "sites"})
    sites = request.get("sites")
    if not isinstance(sites, list) or not all(isinstance(site, dict) for site in sites):
        raise InputError("The request needs a list of sites, each a set of fields.", "sites")
    if len(sites) > MOST_SITES:
        raise InputError(f"A quote holds at most {MOST_SITES:,} sites. Split the request.", "sites")
    meters = MeterFiles(folder, catalogue)
    return Quote(details, tuple(meters.attached(SiteEntry(site)) for site in sites))


def read_site_meter(
    file: "Path | MeterFile", fields: Mapping[str, Any], catalogue: Catalogue
) -> "MeterData":
    """Read a file as the site's operator and `meter_*` fields ask. May raise a MeterQuestion."""
    from tariffs.metering.reading import MeterFile

    operator, table = operator_named(fields.get("operator")), likely_table(fields, catalogue)
    options, fuel, use = meter_options(fields), operator.fuel_of(table), meter_use(fields)
    with collector_paused():
        opened = MeterFile.at(file) if isinstance(file, Path) else file
        return opened.read(options, zone=table.time_zone, fuel=fuel, use=use)


def likely_table(fields: Mapping[str, Any], catalogue: Catalogue) -> Table:
    """One that tells a site's fuel, clock and day hours, even before it knows its region."""
    operator, tariff = operator_named(fields.get("operator")), fields.get("tariff")
    if operator.fuel and (entries := catalogue.entries_of(operator.id)):
        return catalogue.find(operator.id, str(tariff)) or entries[-1].table
    if is_blank(tariff):
        return catalogue.default(operator.id, date.max)
    return catalogue.get(operator.id, str(tariff))


def meter_use(fields: Mapping[str, Any]) -> Use:
    """What the site's file is taken to hold. When this changes, read the file again."""
    return operator_named(fields.get("operator")).meter_use(fields)


def meter_options(fields: Mapping[str, Any]) -> MeterOptions:
    return validate(MeterOptions, {n: fields[n] for n in describe(MeterOptions) if n in fields})


def with_lookups(entry: SiteEntry, catalogue: Catalogue) -> SiteEntry:
    """What a postcode gives is kept in the site, so that the quote opens without the look-up."""
    if is_blank(entry.fields.get("postcode")) or entry.fault:
        return entry
    try:
        found = operator_named(entry.fields.get("operator")).looked_up(entry.fields, catalogue)
    except InputError as error:
        return replace(entry, fault=error)
    return replace(entry, fields={**entry.fields, **found})


class MeterFiles:
    """Reads each file that a quote's sites name once."""

    def __init__(self, folder: Path, catalogue: Catalogue) -> None:
        self._folder, self._catalogue = folder, catalogue
        self._read: dict[Hashable, MeterData] = {}
        self._readings = MeterMemory()
        self._shared: tuple[Path, MeterFile] | None = None

    def _file(self, path: Path, options: MeterOptions) -> "Path | MeterFile":
        """A file of several meters stays open for the next site that picks one from it."""
        from tariffs.metering.reading import MeterFile

        if not options.meter_id:
            return path
        if not self._shared or self._shared[0] != path:
            self._shared = path, MeterFile.at(path)
        return self._shared[1]

    def attached(self, entry: SiteEntry) -> SiteEntry:
        """The entry with its meter data, or with the reason why it has none."""
        entry = with_lookups(entry, self._catalogue)
        fields = entry.fields
        if is_blank(fields.get("meter_file")):
            return entry
        try:
            options = meter_options(fields)
            path = self._folder / str(options.meter_file).replace("\\", "/")
            kind = [str(fields.get(name)) for name in ("operator", "tariff")]
            key = (path, reading_options(options), meter_use(fields), *kind)
            if key not in self._read:
                self._read[key] = read_site_meter(
                    self._file(path, options), fields, self._catalogue
                )
        except InputError as error:
            named = (p._replace(field=p.field or "meter_file") for p in error.problems)
            earlier = entry.fault.problems if entry.fault else ()
            return replace(entry, fault=InputError.of([*earlier, *named]))
        self._readings.add(self._read[key])
        return replace(entry, meter=self._read[key])
