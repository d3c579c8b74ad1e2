"""What a site would pay at each MIC."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from typing import Any

from tariffs.analysis.savings.findings import Change
from tariffs.analysis.trials import Subject, Trial, as_field, rounded_up, row_fields
from tariffs.display import number
from tariffs.inputs import given, typed_in_mega
from tariffs.operators.esbng import TransmissionSite, TransmissionTable
from tariffs.operators.esbng.connection import schedule_of
from tariffs.operators.esbng.generation import Generation
from tariffs.operators.esbng.schedules import Schedule
from tariffs.operators.rate_card import CardSite, RateCard
from tariffs.quotes.bills import Bill
from tariffs.usage.fields import MICS

_UNITS = {"mic_mw": "MW", "mic_kw": "kW", "mic_kva": "kVA"}
_FINEST_KVA_PLACES = 4
_SCAN_STEPS = 6


class Sizing:
    """Tries MICs, given in kW, in the field and unit that the site itself uses.

    Where the MIC has been revised, it is the latest revision that is tried.
    """

    def __init__(
        self, subject: Subject, site: TransmissionSite | CardSite, headroom_percent: Decimal
    ) -> None:
        self.subject, self.site, self.headroom_percent = subject, site, headroom_percent
        bill = subject.bill
        # ESB National Grid's tables, whether they are the site's own or paid as well.
        self.tables = [table for table in bill.tables if isinstance(table, TransmissionTable)]
        self.schedule = schedule_on(bill)
        factors = [table.kw_per_kva for table in self.tables]
        if isinstance(site, CardSite) and isinstance(bill.table, RateCard):
            factors.append(site.power_factor or bill.table.power_factor)
        per_unit = {"mic_mw": Decimal(1000), "mic_kw": Decimal(1), "mic_kva": min(factors)}
        self._changes = site.capacity_changes if isinstance(site, TransmissionSite) else ()
        self.revisions = sorted(
            (row for row in self._changes if row.mic_mw is not None), key=lambda row: row.date
        )
        names = given(site, *MICS)
        # Every MIC that the site has had, earliest first.
        self.history_kw: list[Decimal] = [getattr(site, name) * per_unit[name] for name in names]
        self.history_kw += [(row.mic_mw or Decimal(0)) * 1000 for row in self.revisions]
        self._field = names[0] if names and not self.revisions else "mic_mw"
        self.unit, self.kw_per_unit = _UNITS[self._field], per_unit[self._field]
        self.tried: dict[Decimal, Trial | None] = {}

    @property
    def present_kw(self) -> Decimal:
        return self.history_kw[-1]

    @cached_property
    def peak_kw(self) -> Decimal:
        """The highest half-hour at the meter; zero where the figures do not show it."""
        meter, load = self.subject.entry.meter, self.subject.bill.load
        if meter is not None and load is not None:
            from tariffs.analysis.savings.loads import peak_kw

            if (measured_kw := peak_kw(meter, load)) is not None:
                return measured_kw
        records = self.site.months or (self.site,)
        peaks = [typed_in_mega(record, "peak_mw", "peak_kw") for record in records]
        return max(peak.value for peak in peaks if peak) * 1000 if all(peaks) else Decimal(0)

    @property
    def covering_kw(self) -> Decimal:
        return self.peak_kw * (1 + self.headroom_percent / 100)

    @property
    def threshold_kw(self) -> Decimal:
        """The least MIC of DTS-D1, on every table that prices the site."""
        return max([table.d1_least_mic_mw for table in self.tables], default=Decimal(0)) * 1000

    @property
    def lowest_allowed_kw(self) -> Decimal:
        return self.threshold_kw if self.schedule and self.schedule.id == "DTS-D1" else Decimal(0)

    @property
    def least_kw(self) -> Decimal:
        """The least MIC that covers the peak with its headroom, on the present schedule."""
        return max(self.covering_kw, self.lowest_allowed_kw)

    @property
    def has_excess_charge(self) -> bool:
        return self.schedule is not None and "unauthorised_usage" in self.schedule.letters

    @cached_property
    def steps_kw(self) -> list[Decimal]:
        """The MICs at which the price jumps, since another charge takes over."""
        site, schedule = self.site, self.schedule
        if isinstance(site, TransmissionSite) and schedule and schedule.role == "autoproducer":
            steps = Generation(site, self.tables[0], schedule).mec
            return [rounded_up(mec_mw.value * 1000) for _, mec_mw in steps]
        if isinstance(site, CardSite) and self.tables:
            scale = self.kw_per_unit / self.tables[0].kw_per_kva if self.unit == "kVA" else 1
            return [rounded_up(self.threshold_kw * scale)]
        return []

    def in_whole_units(self, kw: Decimal) -> Decimal:
        """Rounded up to a whole kW, or for a site that uses them to a whole kVA."""
        return self._in_unit(kw if self.unit == "kVA" else rounded_up(kw), 0) * self.kw_per_unit

    def text(self, kw: Decimal) -> str:
        return f"{number(kw / self.kw_per_unit, _FINEST_KVA_PLACES)} {self.unit}"

    def change_to(self, kw: Decimal) -> Change:
        value, months = as_field(self._in_unit(kw, _FINEST_KVA_PLACES)), self.site.months
        if self.revisions:
            rows = [
                row_fields(row) | ({"mic_mw": value} if row is self.revisions[-1] else {})
                for row in self._changes
            ]
            return {"capacity_changes": rows}
        change: dict[str, Any] = {self._field: value}
        if kw >= self.peak_kw and any(row.excess_mwh for row in months):
            # Energy typed as above the old MIC is not above this one.
            cleared = [row.model_copy(update={"excess_mwh": None}) for row in months]
            change["months"] = [row_fields(row) for row in cleared]
        return change

    def at(self, kw: Decimal) -> Trial | None:
        if kw not in self.tried:
            self.tried[kw] = self.subject.changed(self.change_to(kw))
        return self.tried[kw]

    @cached_property
    def cheapest(self) -> tuple[Decimal, Trial] | None:
        """The lowest of the cheapest MICs from `least_kw` up.

        Above the peak the cost only rises with the MIC, but for its steps. A rate card with its
        own power factor or losses can make it fall for a while, and that is followed down.
        """
        floor_kw = rounded_up(self.least_kw)
        candidates = [floor_kw, *(kw for kw in self.steps_kw if kw > floor_kw)]
        if self.site.also_pays or self.schedule is None:
            falling = [kw for kw in candidates if self._cost(kw + 1) < self._cost(kw)]
            candidates += [self.valley_kw(kw, 2 * kw) for kw in falling]
        best_kw = self._best(candidates)
        if (best := self.at(best_kw)) is None:
            return None
        bound_kw = self.least_kw if best_kw == floor_kw else best_kw
        # The roundest figure in kVA that costs no more.
        for places in range(_FINEST_KVA_PLACES + 1) if self.unit == "kVA" else ():
            kw = self._in_unit(bound_kw, places) * self.kw_per_unit
            if (trial := self.at(kw)) and trial.saving >= best.saving:
                return kw, trial
        return best_kw, best

    def valley_kw(self, low_kw: Decimal, high_kw: Decimal) -> Decimal:
        """A cheap whole kW in a range: the best of a coarse scan, then ever closer around it."""
        step = max(rounded_up((high_kw - low_kw) / _SCAN_STEPS), Decimal(1))
        best = self._best(min(low_kw + n * step, high_kw) for n in range(_SCAN_STEPS + 1))
        while step > 1:
            step = rounded_up(step / 2)
            best = self._best([max(best - step, low_kw), best, min(best + step, high_kw)])
        return best

    def _in_unit(self, kw: Decimal, kva_places: int) -> Decimal:
        value = kw / self.kw_per_unit
        return rounded_up(value, kva_places) if self.unit == "kVA" else value

    def _cost(self, kw: Decimal) -> Decimal:
        trial = self.at(kw)
        return trial.bill.total if trial else Decimal("Infinity")

    def _best(self, candidates_kw: Iterable[Decimal]) -> Decimal:
        return min(sorted(candidates_kw), key=self._cost)


def schedule_on(bill: Bill) -> Schedule | None:
    """The schedule of a site whose own table is ESB National Grid's."""
    if isinstance(bill.site, TransmissionSite) and isinstance(bill.table, TransmissionTable):
        return schedule_of(bill.site, bill.table)
    return None
