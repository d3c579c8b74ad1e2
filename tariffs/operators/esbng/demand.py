"""Demand charges: capacity, unauthorised usage, and the charges per MWh."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tariffs.bands import Banded, as_measured
from tariffs.charges import Accrual, Charge, ChargeLine, Notice
from tariffs.display import listed, number
from tariffs.errors import InputError
from tariffs.formulas import Formula, converted, greatest, least
from tariffs.hours import ALL_SLOTS, Slots, in_words
from tariffs.operators.esbng.connection import Losses
from tariffs.operators.esbng.revisions import while_importer
from tariffs.operators.esbng.schedules import SCHEDULES, Schedule
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import LABELS, TransmissionTable
from tariffs.operators.esbng.usage import Peak, Usage
from tariffs.operators.months import BilledMonth, prorated
from tariffs.operators.steps import Steps, stretches
from tariffs.periods import Month, Span


class _Rates(NamedTuple):
    """Each of `energy` gives the position of its own in `hours`, which several may share."""

    capacity: tuple[Charge, Formula] | None
    unauthorised: tuple[Charge, Formula] | None
    energy: tuple[tuple[Charge, Formula, int], ...]
    hours: tuple[Slots, ...]
    floor_share: Formula
    floor_margin_mw: Formula


class Demand:
    """Prices one site's demand, month by month, and keeps what it noticed on the way."""

    def __init__(
        self,
        site: TransmissionSite,
        table: TransmissionTable,
        schedule: Schedule,
        usage: Usage,
        losses: Losses | None,
        mic: Steps,
        mec: Steps,
    ) -> None:
        self._site, self._schedule, self._usage = site, schedule, usage
        self._losses, self._mic, self._mec = losses, mic, mec
        self._rates = _rates(table, schedule.id, site.meter_file is not None)
        self._d1_least_mic_mw = table.d1_least_mic_mw
        self._capacities: dict[tuple[Formula, Formula], Formula] = {}
        self._bounds: dict[Formula, tuple[Formula, tuple[Formula, Formula]]] = {}
        self._over_mic: dict[Month, Decimal] = {}
        self._excess_unknown = False
        self._doubtful: list[Month] = []
        self._repeats = len(mic) < 2 and not mec and usage.is_even(self._rates.hours)
        self._by_length: dict[int, tuple[Month, list[ChargeLine], Formula]] = {}

    def price(self, month: BilledMonth) -> tuple[list[ChargeLine], Formula]:
        """The month's lines, and its kWh at the meter.

        On even usage whole months of one length cost the same, which spares a portfolio most sums.
        """
        period, days, source = month
        length = days.last.day if self._repeats and _is_whole_month(days) else 0
        if twin := self._by_length.get(length):
            first, lines, kwh = twin
            if first in self._over_mic:
                self._over_mic[source] = self._over_mic[first]
            if first in self._doubtful:
                self._doubtful.append(source)
            return [line.repeated(period, days) for line in lines], kwh
        at_meter_mwh = self._usage.at_meter_mwh(month)
        lines, kwh = list(self._lines(month, at_meter_mwh.value)), at_meter_mwh * 1000
        if length:
            self._by_length[length] = source, lines, kwh
        return lines, kwh

    def _lines(self, month: BilledMonth, at_meter_mwh: Decimal) -> Iterator[ChargeLine]:
        for days, mic_mw in stretches(self._mic, month.days) if self._mic else ():
            yield from self._on_one_mic(month, days, mic_mw, at_meter_mwh)
        used = [self._usage.energy_mwh(month, slots) for slots in self._rates.hours]
        for charge, rate, hours in self._rates.energy:
            if energy_mwh := used[hours]:
                yield ChargeLine(charge, month.period, energy_mwh, rate, month.days)

    def _on_one_mic(
        self, month: BilledMonth, days: Span, mic_mw: Formula, at_meter_mwh: Decimal
    ) -> Iterator[ChargeLine]:
        """Term 2.4 (d): each MIC value's days are a calculation of their own."""
        rates, usage = self._rates, self._usage
        peak = usage.peak(month, days)
        if rates.capacity:
            charge, rate = rates.capacity
            is_auto = self._schedule.role == "autoproducer"
            for run in while_importer(self._mic, self._mec, days, True) if is_auto else (days,):
                own_peak = peak if run == days else usage.peak(month, run)
                capacity_mw = self._charging_capacity(mic_mw, own_peak or self._no_peak(month))
                yield ChargeLine(charge, month.period, capacity_mw, prorated(rate, run), run)
        peak_mw = peak.at_meter_mw.value if peak else None
        over_mic = peak_mw is not None and peak_mw > mic_mw.value
        if peak_mw is not None and over_mic:
            self._over_mic[month.source] = peak_mw
        if peak_mw is not None and days == month.days and peak_mw * 25 * days.days < at_meter_mwh:
            self._doubtful.append(month.source)  # 25: the longest day, when the clocks go back.
        if rates.unauthorised and (over_mic or self._site.months):
            charge, rate = rates.unauthorised
            if excess_mwh := usage.excess_mwh(month, days, mic_mw):
                covers = month.days if self._site.months else days
                yield ChargeLine(charge, month.period, excess_mwh, rate, covers)
            elif over_mic and not usage.shows_peaks and days.first == month.days.first:
                self._excess_unknown = True

    def _charging_capacity(self, mic_mw: Formula, peak: Peak) -> Formula:
        """The MW billed in a month (DTS-T, charge (a))."""
        key = (mic_mw, peak.with_losses_mw)
        if (capacity_mw := self._capacities.get(key)) is None:
            most_mw, floors = self._bounds.get(mic_mw) or self._bounds_of(mic_mw)
            if self._rates.unauthorised and peak.at_meter_mw.value <= mic_mw.value:
                name = "the range without unauthorised usage"
                most_mw = Banded(most_mw, name, at_least=peak.at_meter_mw.value)
            elif self._rates.unauthorised and self._site.meter_file:
                most_mw = as_measured(most_mw)
            capacity_mw = least(most_mw, greatest(*floors, peak.with_losses_mw))
            self._capacities[key] = capacity_mw
        return capacity_mw

    def _bounds_of(self, mic_mw: Formula) -> tuple[Formula, tuple[Formula, Formula]]:
        most_mw = mic_mw
        if self._schedule.id == "DTS-D1" and self._losses:
            most_mw = Banded(mic_mw, "DTS-D1", at_least=self._d1_least_mic_mw)
            most_mw *= self._losses.highest
        elif self._schedule.role == "autoproducer":
            mec_mw = max(mec.value for _, mec in self._mec if mec.value <= mic_mw.value)
            most_mw = Banded(mic_mw, "the range that pays demand capacity", at_least=mec_mw)
        floors = (self._rates.floor_share * most_mw, most_mw - self._rates.floor_margin_mw)
        self._bounds[mic_mw] = most_mw, floors
        return most_mw, floors

    def _no_peak(self, month: BilledMonth) -> Peak:
        rows = [row.month for row in self._site.months]
        which = f" for {month.source.name}" if rows else ""
        raise InputError(
            f"The peak demand{which} is needed on {self._schedule.id}. "
            "Type it, or use a half-hourly meter file.",
            f"months.{rows.index(month.source)}.peak_mw" if rows else "peak_mw",
            missing=True,
        )

    def notices(self) -> Iterator[Notice]:
        if self._over_mic:
            if self._excess_unknown:
                effect = (
                    "Energy above the MIC is charged as unauthorised usage, and this price leaves "
                    "it out: it needs monthly figures for that energy, or half-hourly meter data."
                )
            elif self._rates.unauthorised:
                effect = "Energy above the MIC is charged as unauthorised usage."
            else:
                effect = (
                    f"{self._schedule.id} has no charge for that (Appendix 1 prints one, but the "
                    "schedule governs). The connection agreement may need a higher MIC."
                )
            text = (
                f"Demand is above the MIC in {_months_text([*self._over_mic])}, reaching "
                f"{number(max(self._over_mic.values()), 3)} MW. {effect}"
            )
            yield Notice("over_mic", text, warning=True)
        if self._doubtful:
            text = (
                f"In {_months_text(self._doubtful)} the energy is more than the peak demand could "
                "deliver. Check the figures and their units."
            )
            yield Notice("check_figures", text, warning=True)


@lru_cache(maxsize=1024)
def _is_whole_month(days: Span) -> bool:
    return days == Month.of(days.first).span


def _months_text(months: list[Month]) -> str:
    return listed([month.name for month in months]) if len(months) < 4 else f"{len(months)} months"


@lru_cache(maxsize=256)
def _rates(table: TransmissionTable, schedule_id: str, metered: bool) -> _Rates:
    schedule = SCHEDULES[schedule_id]

    def priced(code: str, name: str, unit: str, note: str) -> tuple[Charge, Formula] | None:
        if code not in schedule.letters or getattr(table, name) is None:
            return None
        rate = table.figure(name, schedule.clause(code))
        accrues: Accrual = "standing" if unit == "MW" else "flow"
        return Charge(code, LABELS[code], unit, rate.unit, rate.source, accrues, note=note), rate

    floor_clause = schedule.clause("network_capacity")
    capacity = None
    if schedule.charges_capacity_by_mw:
        name = f"{schedule.connection}_capacity_rate"
        capacity = priced("network_capacity", name, "MW", _capacity_note(table, schedule))
    energy = list(_energy_rates(table, schedule, metered))
    hours = tuple(dict.fromkeys(slots for _, _, slots in energy))
    return _Rates(
        capacity,
        priced("unauthorised_usage", "unauthorised_usage_rate", "MWh", "Energy above the MIC."),
        tuple((charge, rate, hours.index(slots)) for charge, rate, slots in energy),
        hours,
        converted(table.figure("floor_percent", floor_clause) / 100),
        table.figure("floor_margin_mw", floor_clause),
    )


def _capacity_note(table: TransmissionTable, schedule: Schedule) -> str:
    note = (
        f"The peak, but no more than the MIC, and no less than {number(table.floor_percent)}% of "
        f"the MIC or the MIC less {number(table.floor_margin_mw)} MW."
    )
    if schedule.has_losses:
        both = schedule.id == "DTS-D1"
        note += f" Losses are added to the peak{' and the MIC' if both else ', not to the MIC'}."
    if schedule.role == "autoproducer":
        note += " The peak is not reduced by exports."
    return note


def _energy_rates(
    table: TransmissionTable, schedule: Schedule, metered: bool
) -> Iterator[tuple[Charge, Formula, Slots]]:
    reading = ""
    if schedule.has_losses and metered:
        reading = (
            f"Losses are added. We read footnotes 13 and 14 to mean that the day factor applies "
            f"{table.loss_day_start} to {table.loss_day_end} GMT all year."
        )
    elif schedule.has_losses:
        reading = "Losses are added: the day factor on day energy, the night factor on the rest."
    if schedule.role == "autoproducer":
        reading += " Import is net of export in each half-hour."
    for row in table.energy_rates:
        if not (row.rate and row.applies_to(schedule.printed_as)):
            continue
        label = f"{row.label}, {row.window}" if row.window else row.label
        rate = table.rate(row.rate, label, "€/MWh", row.clause or schedule.clause(row.code))
        hours = "" if row.slots == ALL_SLOTS else f"Energy used {in_words(row.slots)}, local time."
        note = f"{hours} {reading.strip()}".strip()
        yield Charge(row.code, label, "MWh", rate.unit, rate.source, note=note), rate, row.slots
