"""What was worked out about a site's connection, and what speaks against it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from tariffs.charges import Mend, Notice, seller_warning
from tariffs.display import listed_up_to, number
from tariffs.inputs import given
from tariffs.operators.gb_electricity.connection import Connection, tariffs_with_code
from tariffs.operators.gb_electricity.mpan import Mpan, parse_mpan
from tariffs.operators.gb_electricity.site import BritishSite
from tariffs.operators.gb_electricity.table import DuosTable
from tariffs.usage.base import Usage
from tariffs.usage.fields import MICS

# Above this, a meter without current transformers (69 kVA at most) is unlikely.
_MOST_KWH_WITHOUT_MIC = 200_000
# These two hosts also run networks in other regions, under their own MPANs.
_ALSO_ELSEWHERE = ("17", "20")
_DOMESTIC_CLASSES = ("01", "02")
_CHOOSE_TARIFF = Mend("Choose the tariff", action="field:tariff_group")


def connection_notices(
    site: BritishSite, table: DuosTable, usage: Usage, connection: Connection
) -> Iterator[Notice]:
    group = connection.group
    if connection.known_from == "estimate":
        measure = "agreed capacity" if group.has_mic else "yearly use"
        yield Notice(
            "estimated_band",
            f"The tariff, {group.name}, is worked out from the {measure}. The distributor assigns "
            "the band, and may have assigned another.",
            remedy="Check it on a bill.",
            mend=_CHOOSE_TARIFF,
        )
        if not group.has_mic and connection.measure.value > _MOST_KWH_WITHOUT_MIC:
            yield _no_mic(connection.measure.value)
    unused = [] if group.has_mic else given(site, *MICS, "triad_kw", "power_factor")
    if any(vars(site)[name] for name in unused):
        remedy = f"{group.name} has no charge on a MIC, a Triad demand or a power factor."
        yield Notice("not_used", "", remedy=remedy)
    if mpan := site.mpan:
        yield from _other_region(mpan, table)
        if not site.tariff_group:
            yield from _other_kind(mpan, table)
        yield from _other_meter(mpan, usage.meter_numbers)
    if usage.has_export and (kwh := usage.exported().year_energy()) and kwh.value:
        text = "The energy that the site exports is left out. It has an MPAN and tariff of its own."
        yield Notice("left_out", text)


def _other_region(mpan: Mpan, table: DuosTable) -> Iterator[Notice]:
    hosted = mpan.distributor not in _ALSO_ELSEWHERE and mpan.region
    if hosted and hosted.name != table.region:
        words = f"The MPAN is in {hosted.name}, and the region chosen is {table.region}."
        yield seller_warning("other_region", words, Mend(f"Use {hosted.name}", (("region", None),)))


def _other_kind(mpan: Mpan, table: DuosTable) -> Iterator[Notice]:
    """A table holds the codes of business import only, and just where the host published it."""
    has_codes = mpan.region and mpan.region.name == table.region and table.has_codes
    if mpan.profile_class in _DOMESTIC_CLASSES:
        words = f"The MPAN starts with {mpan.profile_class}, as a home's does. The site"
    elif mpan.llfc and has_codes and not tariffs_with_code(table, mpan.llfc):
        words = (
            f"The MPAN's code {mpan.llfc} is that of no business tariff in {table.region}. The "
            "site may be extra-high-voltage, unmetered or generating, but"
        )
    else:
        return
    yield seller_warning("other_kind", f"{words} is priced as a business.", _CHOOSE_TARIFF)


def _other_meter(mpan: Mpan, numbers: Sequence[str]) -> Iterator[Notice]:
    cores = []
    for each in numbers:
        with suppress(ValueError):
            cores.append(parse_mpan(each).core)
    if cores and mpan.core not in cores:
        words = f"The meter file is for MPAN {listed_up_to(cores, 3)}, not for {mpan.core}."
        mend = Mend("Check the MPAN", action="field:meter_number")
        yield seller_warning("other_meter", words, mend)


def _no_mic(kwh: Decimal) -> Notice:
    return Notice(
        "no_mic",
        f"No agreed capacity is priced, though a site that uses {number(kwh, 0)} kWh a year "
        "usually pays for one.",
        warning=True,
        remedy="Look for a capacity or availability charge on a bill.",
        mend=Mend("Type the MIC", action="field:mic_kva"),
    )
