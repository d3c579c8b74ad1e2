"""Which tariff and residual band a site is on."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from tariffs.bands import Banded
from tariffs.errors import InputError
from tariffs.formulas import Formula
from tariffs.operators.gb_electricity.groups import GROUPS, TariffGroup, tariff_group
from tariffs.operators.gb_electricity.site import BritishSite
from tariffs.operators.gb_electricity.table import BritishTable, DuosTable
from tariffs.usage.base import Usage


class Connection(NamedTuple):
    """`measure` is the MIC in kVA or, on an aggregated tariff, the kWh of a year."""

    group: TariffGroup
    known_from: Literal["site", "mpan", "estimate"]
    measure: Formula


def connection_of(site: BritishSite, table: BritishTable, usage: Usage) -> Connection:
    mic_kva = _mic_kva(table, usage)
    group = GROUPS[site.tariff_group] if site.tariff_group else group_in_mpan(site, table)
    if group:
        _check_fits(site, group, mic_kva)
        measure = mic_kva if mic_kva and group.has_mic else usage.annual_energy()
        return Connection(group, "site" if site.tariff_group else "mpan", measure)
    if mic_kva and not site.voltage:
        raise site.needs("voltage", "With the MIC it decides the tariff. Choose one.")
    if not mic_kva and site.voltage not in (None, "LV"):
        raise site.needs("mic_kva", "Every site at this voltage has one. It is on the bill.")
    family = tariff_group(site.voltage or "LV", bool(mic_kva), None)
    measure = mic_kva or usage.annual_energy()
    if not (tops := table.tops_of(family.band_set)):
        raise site.needs("tariff_group", f"{table.name} gives no residual bands. Choose one.")
    return Connection(family.in_band(band_of(measure.value, tops)), "estimate", measure)


def band_of(measure: Decimal, tops: Sequence[Decimal]) -> int:
    """An edge belongs to the lower band."""
    return 1 + sum(measure > top for top in tops)


def in_band(rate: Formula, table: BritishTable, connection: Connection) -> Formula:
    """A rate marked with the edges that chose it, since a workbook cannot choose another."""
    group = connection.group
    if connection.known_from != "estimate" or group.band is None:
        return rate
    above, up_to = (None, *table.tops_of(group.band_set), None)[group.band - 1 : group.band + 1]
    return Banded(rate, f"band {group.band}", above=above, up_to=up_to, by=connection.measure)


def group_in_mpan(site: BritishSite, table: BritishTable) -> TariffGroup | None:
    """The tariff that the MPAN's top line names, where the table has its distributor's codes."""
    mpan = site.mpan
    if not (mpan and mpan.llfc and mpan.region and isinstance(table, DuosTable)):
        return None
    names = tariffs_with_code(table, mpan.llfc) if mpan.region.name == table.region else ()
    return GROUPS[names[0]] if len(names) == 1 else None


@lru_cache(maxsize=1024)
def tariffs_with_code(table: DuosTable, llfc: str) -> tuple[str, ...]:
    return tuple(row.name for row in table.tariffs if llfc in row.llfcs.split())


def _mic_kva(table: BritishTable, usage: Usage) -> Formula | None:
    """A tender often has 0 for a site that has no MIC."""
    levels = usage.point.capacity
    if not (levels and levels[0][1].kilo):
        return None
    return levels[0][1].to("kVA", table.usual_factor)


def _check_fits(site: BritishSite, group: TariffGroup, mic_kva: Formula | None) -> None:
    says = "The tariff is" if site.tariff_group else "The MPAN's top line gives"
    if site.voltage and site.voltage != group.voltage:
        text = f"{says} {group.name}, but the voltage is {site.voltage}. Correct one of them."
        raise InputError(text, "voltage")
    if group.has_mic and not mic_kva:
        raise site.needs("mic_kva", f"{says} {group.name}, which charges for it.")
