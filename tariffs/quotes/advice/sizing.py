"""What a site on ESB National Grid's tariff would pay at each MIC."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from tariffs.display import number
from tariffs.operators.esbng import TransmissionSite, TransmissionTable
from tariffs.operators.esbng.connection import MIC_FIELDS, schedule_of
from tariffs.operators.esbng.generation import Generation
from tariffs.operators.sites import given, typed_in_mega
from tariffs.quotes.advice.findings import Change
from tariffs.quotes.advice.trials import Subject, Trial, as_field, rounded_up, row_fields

_UNITS = {"mic_mw": "MW", "mic_kw": "kW", "mic_kva": "kVA"}
_FINEST_KVA_PLACES = 4
_CURVE_STEPS = 12


class Point(NamedTuple):
    mic: float
    total: float


class MicCurve(NamedTuple):
    """The site's total against its MIC, in `unit`. No MIC below `least` is advised."""

    unit: str
    points: list[Point]
    present: Point
    advised: Point | None
    peak: float
    least: float


class Sizing:
    """Tries MICs, given in kW, in the field and unit that the site itself uses.

    Where the MIC has been revised, it is the latest revision that is tried.
    """

    def __init__(
        self, subject: Subject, site: TransmissionSite, table: TransmissionTable, headroom: Decimal
    ) -> None:
        self.subject, self.site, self.table, self.headroom_percent = subject, site, table, headroom
        self.schedule = schedule_of(site, table)
        self.revisions = sorted(
            (row for row in site.capacity_changes if row.mic_mw is not None),
            key=lambda row: row.date,
        )
        self.field = (given(site, *MIC_FIELDS) or ["mic_mw"])[0]
        first: Decimal | None = getattr(site, self.field)
        per_unit = {"mic_mw": Decimal(1000), "mic_kw": Decimal(1), "mic_kva": table.kw_per_kva}
        # Every MIC that the site has had, earliest first.
        self.history_kw = [] if first is None else [first * per_unit[self.field]]
        self.history_kw += [(row.mic_mw or Decimal(0)) * 1000 for row in self.revisions]
        if self.revisions:
            self.field = "mic_mw"
        self.unit, self._kw_per_unit = _UNITS[self.field], per_unit[self.field]
        self._tried: dict[Decimal, Trial | None] = {}

    @property
    def present_kw(self) -> Decimal:
        return self.history_kw[-1]

    @cached_property
    def peak_kw(self) -> Decimal:
        """The highest half-hour at the meter; zero where the figures do not show it."""
        meter, load = self.subject.entry.meter, self.subject.bill.load
        if meter is not None and load is not None:
            from tariffs.quotes.advice.loads import peak_kw

            if (measured_kw := peak_kw(meter, load)) is not None:
                return measured_kw
        peaks = [
            typed_in_mega(row, "peak_mw", "peak_kw") for row in self.site.months or [self.site]
        ]
        return max(peak.value for peak in peaks if peak) * 1000 if all(peaks) else Decimal(0)

    @property
    def covering_kw(self) -> Decimal:
        return self.peak_kw * (1 + self.headroom_percent / 100)

    @cached_property
    def threshold_kw(self) -> Decimal:
        """The least MIC of DTS-D1, on every table that prices the site."""
        tables = [t for t in self.subject.bill.tables if isinstance(t, TransmissionTable)]
        return max(table.d1_least_mic_mw for table in tables) * 1000

    @property
    def least_kw(self) -> Decimal:
        """The least MIC that covers the peak with its headroom, on the present schedule."""
        on_d1 = self.schedule.id == "DTS-D1"
        return max(self.covering_kw, self.threshold_kw) if on_d1 else self.covering_kw

    @cached_property
    def _mec_steps_kw(self) -> list[Decimal]:
        """An autoproducer pays another charge once its MIC reaches its MEC."""
        if self.schedule.role != "autoproducer":
            return []
        steps = Generation(self.site, self.table, self.schedule).mec
        return [rounded_up(mec_mw.value * 1000) for _, mec_mw in steps]

    def in_unit(self, kw: Decimal, places: int = _FINEST_KVA_PLACES) -> Decimal:
        value = kw / self._kw_per_unit
        return rounded_up(value, places) if self.unit == "kVA" else value

    def in_kw(self, value: Decimal) -> Decimal:
        return value * self._kw_per_unit

    def text(self, kw: Decimal) -> str:
        return f"{number(kw / self._kw_per_unit, 3 if self.unit == 'MW' else 4)} {self.unit}"

    def change_to(self, kw: Decimal, places: int = _FINEST_KVA_PLACES) -> Change:
        value, site = as_field(self.in_unit(kw, places)), self.site
        if self.revisions:
            rows = [
                row_fields(row) | ({"mic_mw": value} if row is self.revisions[-1] else {})
                for row in site.capacity_changes
            ]
            return {"capacity_changes": rows}
        change: dict[str, Any] = {self.field: value}
        if kw >= self.peak_kw and any(row.excess_mwh for row in site.months):
            # Energy typed as above the old MIC is not above this one.
            cleared = [row.model_copy(update={"excess_mwh": None}) for row in site.months]
            change["months"] = [row_fields(row) for row in cleared]
        return change

    def at(self, kw: Decimal) -> Trial | None:
        if kw not in self._tried:
            self._tried[kw] = self.subject.changed(self.change_to(kw))
        return self._tried[kw]

    @cached_property
    def cheapest(self) -> tuple[Decimal, Trial] | None:
        """The lowest of the cheapest MICs from `least_kw` up.

        Above the peak the tariff's cost only rises with the MIC, but for a step at each MEC. A
        stacked table can make it fall for a while, so a falling start is followed down.
        """
        floor_kw = rounded_up(self.least_kw)
        candidates = [floor_kw, *(kw for kw in self._mec_steps_kw if kw > floor_kw)]
        if self.site.also_pays:
            candidates += [
                self.valley_kw(kw, 2 * kw)
                for kw in candidates
                if self._cost(kw + 1) < self._cost(kw)
            ]
        best_kw = self._best(candidates)
        if (best := self.at(best_kw)) is None:
            return None
        bound_kw = self.least_kw if best_kw == floor_kw else best_kw
        # The roundest figure in kVA that costs no more.
        for places in range(_FINEST_KVA_PLACES + 1) if self.unit == "kVA" else ():
            trial = self.subject.changed(self.change_to(bound_kw, places))
            if trial and trial.saving >= best.saving:
                return self.in_kw(self.in_unit(bound_kw, places)), trial
        return best_kw, best

    def valley_kw(self, low_kw: Decimal, high_kw: Decimal) -> Decimal:
        """A cheap whole kW in a range: the best of a coarse scan, then ever closer around it."""
        step = max(rounded_up((high_kw - low_kw) / 6), Decimal(1))
        best = self._best(
            [*(low_kw + n * step for n in range(6) if low_kw + n * step < high_kw), high_kw]
        )
        while step > 1:
            step = rounded_up(step / 2)
            best = self._best(
                kw for kw in (best - step, best, best + step) if low_kw <= kw <= high_kw
            )
        return best

    def curve(self) -> MicCurve | None:
        """None where the MIC or the peak is not known, or the MIC changes no charge."""
        if not (self.history_kw and self.peak_kw and self.cheapest):
            return None
        advised_kw, advised = self.cheapest
        marks = [self.present_kw, advised_kw, self.peak_kw]
        # Typed figures do not tell the energy above a lower MIC, so its cost is not known.
        is_known = self.subject.entry.meter or "unauthorised_usage" not in self.schedule.letters
        low_kw = min(marks) * Decimal("0.8") if is_known else min(marks)
        if self.schedule.id == "DTS-D1":
            low_kw = max(low_kw, self.threshold_kw)
        high_kw = max(marks) * Decimal("1.15")
        step_kw = (high_kw - low_kw) / _CURVE_STEPS
        wanted = {rounded_up(low_kw + n * step_kw) for n in range(_CURVE_STEPS + 1)}
        wanted |= {*marks, *self._tried, *self._knees_kw()}
        trials = [(kw, self.at(kw)) for kw in sorted(wanted) if low_kw <= kw <= high_kw + 1]
        points = [self._point(kw, trial.bill.total) for kw, trial in trials if trial]
        if len({point.total for point in points}) < 2 and not self.schedule.charges_capacity_by_mw:
            return None
        is_advised = advised.saving > 0 or self.present_kw < self.peak_kw
        return MicCurve(
            self.unit,
            points,
            self._point(self.present_kw, self.subject.bill.total),
            self._point(advised_kw, advised.bill.total) if is_advised else None,
            float(self.peak_kw / self._kw_per_unit),
            float(self.least_kw / self._kw_per_unit),
        )

    def _knees_kw(self) -> list[Decimal]:
        """Where the curve bends or jumps, so that straight lines between its points are true."""
        knees = [self.peak_kw + self.table.floor_margin_mw * 1000]
        if self.table.floor_percent:
            knees = [min(knees[0], self.peak_kw * 100 / self.table.floor_percent)]
        for edge_kw in self._mec_steps_kw:
            knees += [edge_kw - 1, edge_kw]
        return [rounded_up(kw) for kw in knees]

    def _point(self, kw: Decimal, total: Decimal) -> Point:
        return Point(float(kw / self._kw_per_unit), float(total))

    def _cost(self, kw: Decimal) -> Decimal:
        trial = self.at(kw)
        return trial.bill.total if trial else Decimal("Infinity")

    def _best(self, candidates_kw: Iterable[Decimal]) -> Decimal:
        return min(sorted(candidates_kw), key=self._cost)
