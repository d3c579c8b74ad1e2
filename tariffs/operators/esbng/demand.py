"""Demand charges: capacity, unauthorised usage, and the charges per MWh."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tariffs.bands import Banded, as_measured
from tariffs.charges import Accrual, Charge, ChargeLine, Notice
from tariffs.display import listed, number
from tariffs.formulas import ZERO, Formula, converted, greatest, least
from tariffs.hours import ALL_SLOTS, EVERY_HOUR, Slots, common, hours_of, slots_of
from tariffs.operators.esbng.connection import Losses
from tariffs.operators.esbng.revisions import while_importer
from tariffs.operators.esbng.schedules import SCHEDULES, Schedule
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import GROUP, LABELS, TransmissionTable
from tariffs.periods import Month
from tariffs.rules.basis import Basis, Pieces
from tariffs.rules.energy import EnergyRule
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays, Period, Periods
from tariffs.usage.levels import Level, Steps, stretches


class Peak(NamedTuple):
    at_meter_mw: Formula
    with_losses_mw: Formula


class _Rates(NamedTuple):
    """`losses` are every hour, cut by its loss factor."""

    capacity: tuple[Charge, Formula] | None
    unauthorised: tuple[Charge, Formula] | None
    energy: tuple[EnergyRule, ...]
    losses: Pieces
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
        days: BilledDays,
        losses: Losses | None,
        mic: Steps,
        mec: Steps,
    ) -> None:
        self._site, self._table, self._schedule, self._usage = site, table, schedule, usage
        self._days, self._losses, self._mic, self._mec = days, losses, mic, mec
        self._rates = rates = _rates(table, schedule.id, losses, usage.has_clock)
        is_netted = usage.has_clock and schedule.role == "autoproducer"
        charged = usage.net_of_export(rates.losses) if is_netted else usage
        self._basis = Basis(charged, days, schedule.id, ZERO)
        usage.require(EVERY_HOUR, self._basis.why)
        self._bounds: dict[Formula, tuple[Formula, tuple[Formula, Formula]]] = {}
        self._over_mic: dict[Month, Decimal] = {}
        self._excess_unknown = False
        hours = [hours for rule in rates.energy for hours, _ in rule.hours]
        self._repeats = len(mic) < 2 and not mec and usage.is_even(hours)

    def lines(self) -> list[list[ChargeLine]]:
        """Of each month. On even usage, whole months of one length are worked out once."""
        months = self._days.months
        if not self._repeats:
            return self._worked(months)
        distinct, twins = _by_length(months)
        worked = self._worked(distinct)
        if self._over_mic:
            peak_mw = max(self._over_mic.values())
            self._over_mic = {Month.of(month.days.first): peak_mw for month in months}
        return [
            worked[twin]
            if days == distinct[twin].days
            else [line.repeated(name, days) for line in worked[twin]]
            for (name, days, _), twin in zip(months, twins, strict=True)
        ]

    def _worked(self, months: Periods) -> list[list[ChargeLine]]:
        by_month = [self._on_mics(month) if self._mic else [] for month in months]
        for rule in self._rates.energy:
            for lines, more in zip(by_month, rule.lines_in(self._basis, months), strict=True):
                lines += more
        return by_month

    def _on_mics(self, month: Period) -> list[ChargeLine]:
        if len(self._mic) == 1:
            return [*self._on_one_mic(month, self._mic[0][1], True)]
        return [
            line
            for part, mic_mw in stretches(self._mic, month.days)
            for line in self._on_one_mic(month.cut_to(part), mic_mw, part.first == month.days.first)
        ]

    def _on_one_mic(self, period: Period, mic_mw: Formula, is_first: bool) -> Iterator[ChargeLine]:
        """Term 2.4 (d): each MIC value's days are a calculation of their own."""
        rates, usage, days = self._rates, self._usage, period.days
        if not rates.capacity and self._site.assume_peak and not usage.typed_peak:
            return  # The peak changes no charge, so none is assumed.
        peak = self._peak(period)
        if rates.capacity:
            charge, rate = rates.capacity
            is_auto = self._schedule.role == "autoproducer"
            for run in while_importer(self._mic, self._mec, days, True) if is_auto else (days,):
                if (own_peak := peak if run == days else self._peak(period.cut_to(run))) is None:
                    raise usage.no_peak(period, self._basis.why)
                capacity_mw = self._charging_capacity(mic_mw, own_peak)
                part_rate = self._days.share(rate, "month", run)
                yield ChargeLine(charge, period.name, capacity_mw, part_rate, run)
        over_mic = peak is not None and peak.at_meter_mw.value > mic_mw.value
        if peak and over_mic:
            self._over_mic[usage.own_month(period)] = peak.at_meter_mw.value
        if rates.unauthorised and (over_mic or self._site.months):
            charge, rate = rates.unauthorised
            excess_mwh = self._basis.usage.energy_above(period, Level(mic_mw, "MW"), "MWh")
            if excess_mwh is None:
                self._excess_unknown |= over_mic and is_first
            elif excess_mwh.value or not usage.shows_peaks:
                yield ChargeLine(charge, period.name, excess_mwh, rate, days)

    def _peak(self, period: Period) -> Peak | None:
        """A typed peak takes the day factor. A lower reading at a higher one may be the peak."""
        usage, losses = self._usage, self._losses
        if not (losses and usage.shows_peaks):
            if (level := usage.peak(period)) is None:
                return None
            peak_mw = self._table.in_mw(level)
            return Peak(peak_mw, peak_mw * losses.day if losses else peak_mw)
        (day_hours, _), (night_hours, _) = self._rates.losses
        day, night = usage.peak(period, day_hours), usage.peak(period, night_hours)
        if not (day and night):
            return None
        by_day, by_night = day.figure.value, night.figure.value
        is_day = by_day * losses.day.value >= by_night * losses.night.value
        charged_mw = (day if is_day else night).to("MW")
        is_highest = is_day == (by_day >= by_night)
        at_meter_mw = charged_mw if is_highest else (night if is_day else day).to("MW")
        return Peak(at_meter_mw, charged_mw * (losses.day if is_day else losses.night))

    def _charging_capacity(self, mic_mw: Formula, peak: Peak) -> Formula:
        """The MW billed in a month (DTS-T, charge (a))."""
        most_mw, floors = self._bounds.get(mic_mw) or self._bounds_of(mic_mw)
        if self._rates.unauthorised and peak.at_meter_mw.value <= mic_mw.value:
            name = "the range without unauthorised usage"
            most_mw = Banded(most_mw, name, at_least=peak.at_meter_mw.value)
        elif self._rates.unauthorised and self._usage.has_clock:
            most_mw = as_measured(most_mw)
        return least(most_mw, greatest(*floors, peak.with_losses_mw))

    def _bounds_of(self, mic_mw: Formula) -> tuple[Formula, tuple[Formula, Formula]]:
        most_mw = mic_mw
        if self._schedule.id == "DTS-D1" and self._losses:
            most_mw = Banded(mic_mw, "DTS-D1", at_least=self._table.d1_least_mic_mw)
            most_mw *= self._losses.highest
        elif self._schedule.role == "autoproducer":
            mec_mw = max(mec.value for _, mec in self._mec if mec.value <= mic_mw.value)
            most_mw = Banded(mic_mw, "the range that pays demand capacity", at_least=mec_mw)
        floors = (self._rates.floor_share * most_mw, most_mw - self._rates.floor_margin_mw)
        self._bounds[mic_mw] = most_mw, floors
        return most_mw, floors

    def notices(self) -> Iterator[Notice]:
        if self._over_mic:
            remedy = ""
            if self._excess_unknown:
                effect = (
                    "Energy above the MIC is charged as unauthorised usage, and this price leaves "
                    "it out."
                )
                remedy = "It needs monthly figures for that energy, or half-hourly meter data."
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
            yield Notice("over_mic", text, True, remedy)


@lru_cache(maxsize=1024)
def _by_length(months: Periods) -> tuple[Periods, list[int]]:
    """The months without those as long as an earlier whole one; and each month's place in them."""
    firsts: dict[int | Period, Period] = {}
    twins = []
    for month in months:
        is_whole = month.days == Month.of(month.days.first).span
        twins.append(firsts.setdefault(month.days.days if is_whole else month, month))
    distinct = tuple(firsts.values())
    return distinct, [distinct.index(twin) for twin in twins]


def _months_text(months: list[Month]) -> str:
    return listed([month.name for month in months]) if len(months) < 4 else f"{len(months)} months"


@lru_cache(maxsize=256)
def _rates(
    table: TransmissionTable, schedule_id: str, losses: Losses | None, metered: bool
) -> _Rates:
    schedule = SCHEDULES[schedule_id]

    def priced(code: str, name: str, unit: str, note: str) -> tuple[Charge, Formula] | None:
        if code not in schedule.letters or getattr(table, name) is None:
            return None
        rate = table.figure(name, schedule.clause(code))
        accrues: Accrual = "standing" if unit == "MW" else "flow"
        return Charge(
            code, LABELS[code], unit, rate.unit, rate.source, accrues, False, note, GROUP
        ), rate

    floor_clause = schedule.clause("network_capacity")
    capacity = None
    if schedule.charges_capacity_by_mw:
        name = f"{schedule.connection}_capacity_rate"
        capacity = priced("network_capacity", name, "MW", _capacity_note(table, schedule))
    return _Rates(
        capacity,
        priced("unauthorised_usage", "unauthorised_usage_rate", "MWh", "Energy above the MIC."),
        tuple(_energy_rules(table, schedule, losses, metered)),
        _pieces(table, ALL_SLOTS, losses, metered),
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


def _pieces(table: TransmissionTable, slots: Slots, losses: Losses | None, metered: bool) -> Pieces:
    """Day Hours follow the local clock; the day loss factor follows GMT (footnotes 13 and 14)."""
    if losses is None:
        return ((hours_of(slots), None),)
    if metered:
        gmt = slots_of(table.loss_day_start, table.loss_day_end)[0]
        return (hours_of(slots, gmt), losses.day), (hours_of(slots, ~gmt), losses.night)
    typed = (table.day_hours, losses.day), (table.day_hours.others, losses.night)
    return tuple((hours_of(its), f) for hours, f in typed if any(its := common(slots, hours.slots)))


def _energy_rules(
    table: TransmissionTable, schedule: Schedule, losses: Losses | None, metered: bool
) -> Iterator[EnergyRule]:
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
        losses = None if metered else losses  # The netted readings have them.
    for row in table.energy_rates:
        if not (row.rate and row.applies_to(schedule.printed_as)):
            continue
        label = f"{row.label}, {row.window}" if row.window else row.label
        rate = table.rate(row.rate, label, "€/MWh", row.clause or schedule.clause(row.code))
        words = hours_of(row.slots).words
        note = f"{words and f'Energy used {words}, local time.'} {reading.strip()}".strip()
        charge = Charge(row.code, label, "MWh", rate.unit, rate.source, note=note, group=GROUP)
        yield EnergyRule(charge, rate, "MWh", hours=_pieces(table, row.slots, losses, metered))
