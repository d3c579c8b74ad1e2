"""How a British site could pay less, and what a biller may have got wrong."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property

from tariffs.display import number
from tariffs.fields import Record
from tariffs.hours import hours_of
from tariffs.inputs import given
from tariffs.operators.adjustables import (
    Adjustable,
    Capacity,
    Change,
    Choice,
    DearHours,
    Suggestion,
)
from tariffs.operators.advice import Adviser, as_field
from tariffs.operators.gb_electricity.connection import Connection, band_of, connection_of
from tariffs.operators.gb_electricity.groups import BANDS
from tariffs.operators.gb_electricity.site import BritishSite
from tariffs.operators.gb_electricity.table import BritishTable, DuosTable
from tariffs.usage.fields import MICS

_NEAR_EDGE = Decimal("1.1")
_LOWERING = (
    "A MIC can be lowered once in twelve months, and what is given up may not be available again."
)
_ASSIGNED = "The distributor assigns the band, and need not change it. Ask before counting on this."


class BritishAdviser(Adviser[BritishSite, BritishTable]):
    def adjustables(self) -> Iterator[Adjustable]:
        if not isinstance(self.table, DuosTable):
            return
        group = self._connection.group
        if group.has_mic:
            yield self._capacity(group.band)._replace(
                condition=f"The site stays in its residual band. {_LOWERING}"
            )
        others = [group.in_band(band).name for band in (*BANDS, None)]
        yield Choice("tariff_group", others, "Wrong residual band: {0} was used.")
        yield Choice("region")
        if group.has_mic:
            yield Choice("voltage")

    def suggestions(self) -> Iterable[Suggestion]:
        return *self._lower_band(), *self._better_power_factor()

    def dear_hours(self) -> DearHours | None:
        assert isinstance(self.table, DuosTable)
        red = hours_of(self.table.slots_of("red"))
        return DearHours(red, "red", "other hours", f"Red hours are {red.words}.")

    def varied(self, fields: Record, change: Change) -> Record:
        """A tariff is for one voltage, so the one that is changed decides the other."""
        gone = {"voltage": "tariff_group", "tariff_group": "voltage"}
        kept = {name: value for name, value in fields.items() if gone.get(name) not in change}
        return {**kept, **change}

    @cached_property
    def _connection(self) -> Connection:
        return connection_of(self.site, self.table, self.usage)

    @cached_property
    def _peak_kva(self) -> Decimal | None:
        if (peak := self.known_peak) is None:
            return None
        if self.site.power_factor is None and self.usage.has_reactive:
            peak = self.usage.year_peak(kva=True) or peak
        return peak.kilo if peak.unit == "kVA" else peak.kilo / self.power_factor

    def _capacity(self, band: int | None) -> Capacity:
        """In kVA, as it is agreed and charged, and with the band held whatever the MIC."""
        held = {"tariff_group": self._connection.group.in_band(band).name}
        cleared = dict.fromkeys(given(self.site, *MICS))
        assert isinstance(self.table, DuosTable)
        rates = next(row for row in self.table.tariffs if row.name == held["tariff_group"])
        return Capacity(
            "mic_kva",
            "kVA",
            self._connection.measure.value,
            self.power_factor,
            peak=self._peak_kva,
            # Where the excess costs no more, no MIC at all is cheapest. That is no advice.
            excess_codes=("duos_exceeded",) if rates.exceeded > rates.capacity else (),
            change_to=lambda text: {**cleared, "mic_kva": text, **held},
            held=held,
        )

    def _lower_band(self) -> Iterator[Suggestion]:
        group, _, measure = self._connection
        if not (group.band and (tops := self.table.tops_of(group.band_set))):
            return
        unit = "kVA" if group.has_mic else "kWh a year"
        if (band := band_of(measure.value, tops)) < group.band:
            lead = f"At {number(measure.value, 0)} {unit} the site fits band {band}. A move to it"
            yield self._band("Ask for a review of the band", lead, band, {}, is_open=True)
        if band == 1:
            return
        if group.has_mic:
            yield from self._mic_under_an_edge(tops[: band - 1])
        elif measure.value <= (top := tops[band - 2]) * _NEAR_EDGE:
            lead = f"Use is just above {number(top)} {unit}, where band {band - 1} ends. That band"
            yield self._band(f"Near the top of band {band - 1}", lead, band - 1, {})

    def _mic_under_an_edge(self, tops: Sequence[Decimal]) -> Iterator[Suggestion]:
        """Safe where the peak fits with its headroom; where it nearly does, only a price."""
        peak = self._peak_kva
        for band, top in enumerate(tops, 1):
            capacity, name = self._capacity(band)._replace(below=top + 1), f"band {band}"
            ends = f"Band {band} ends at {number(top)} kVA."
            if peak and peak <= top:
                lead = f"{ends} A MIC of {{}} in that band"
                title = f"Lower the MIC, and ask for {name}"
                yield self._band(title, lead, band, {}, is_open=True)._replace(capacity=capacity)
            needed = peak or self._connection.measure.value
            if top / _NEAR_EDGE < needed <= top * _NEAR_EDGE and capacity.change_to:
                near = f"The peak is {number(peak, 0)} kVA" if peak else "The peak is not known"
                lead = f"{ends} {near}. If demand can be kept under that edge, a MIC at it"
                change = capacity.change_to(as_field(top))
                yield self._band(f"Near the top of {name}", lead, band, change)

    def _band(
        self, title: str, lead: str, band: int, change: Change, *, is_open: bool = False
    ) -> Suggestion:
        change = {**change, "tariff_group": self._connection.group.in_band(band).name}
        return Suggestion("band_edge", title, lead, change, _ASSIGNED, f"Band {band}", is_open)

    def _better_power_factor(self) -> Iterator[Suggestion]:
        typed, usual = self.site.power_factor, self.table.power_factor
        may_be_poor = self.usage.has_reactive if typed is None else typed < usual
        if may_be_poor and self._connection.group.has_mic:
            yield Suggestion(
                "power_factor",
                f"Correct the power factor to {number(usual)}",
                "With no reactive power to pay for, and fewer kVA at the peak, this",
                {"power_factor": as_field(usual)},
                "The cost of the correction equipment is not included.",
                f"Power factor {number(usual)}",
            )
