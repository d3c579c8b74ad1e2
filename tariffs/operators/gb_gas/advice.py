"""The SOQ, the bands and the reading frequency, for savings and invoice checks."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from tariffs.inputs import given
from tariffs.operators.adjustables import Adjustable, Bands, Capacity, Mistake, Suggestion
from tariffs.operators.advice import Adviser
from tariffs.operators.gb_gas.pricing import band_of
from tariffs.operators.gb_gas.quantities import annual_quantity, exit_zone
from tariffs.operators.gb_gas.site import GasSupplyPoint
from tariffs.operators.gb_gas.table import NetworkRates

_HUGE_KWH = Decimal(10**15)
# Edges that put any site into one band.
_ONE_BAND = {
    "small": (_HUGE_KWH, _HUGE_KWH + 1),
    "middle": (Decimal(0), _HUGE_KWH),
    "large": (Decimal(0), Decimal(1)),
}


class GasAdviser(Adviser[GasSupplyPoint, NetworkRates]):
    def adjustables(self) -> Iterator[Adjustable]:
        yield Bands([self.table.small_up_to_kwh, self.table.large_from_kwh - 1])
        if self.usage.shows_peaks and given(self.site, "mdq_kwh"):
            yield Capacity(
                "mdq_kwh",
                "kWh",
                self.site.mdq_kwh,
                code="soq",
                name="SOQ",
                condition="Only a daily metered site can ask for another SOQ, through its shipper.",
            )

    def suggestions(self) -> Iterator[Suggestion]:
        if self.site.monthly_read:
            yield Suggestion(
                "read_frequency",
                "Have the meter read less often",
                "Reading the meter less often than monthly",
                {"monthly_read": False},
                "The supplier sets how often it is read, and a smart or automatic meter may have "
                "to stay monthly.",
            )

    def mistakes(self) -> Iterator[Mistake]:
        site, table = self.site, self.table
        used = "not read" if site.monthly_read else "read"
        text = f"Wrong fixed charge: that of a meter {used} monthly was used."
        yield Mistake("read_frequency", text, {"monthly_read": not site.monthly_read})
        own_band = band_of(table, annual_quantity(self.usage).value)
        for band in (each for each in _ONE_BAND if each != own_band):
            text = f"Wrong band: the rates for {band}-sized sites were used."
            yield Mistake("band", text, on_table=partial(_with_one_band, band))
        own = exit_zone(site, table)
        # Zones of one network at one rate cannot be told apart.
        for zone in {(z.network, z.rate): z for z in reversed(table.zones)}.values():
            if (zone.network, zone.rate) != (own.network, own.rate):
                text = f"Wrong exit zone: the rates of {zone.zone} ({zone.network}) were used."
                yield Mistake("exit_zone", text, {"exit_zone": zone.zone})


def _with_one_band(band: str, table: NetworkRates) -> NetworkRates:
    low, high = _ONE_BAND[band]
    return table.model_copy(update={"small_up_to_kwh": low, "large_from_kwh": high})
