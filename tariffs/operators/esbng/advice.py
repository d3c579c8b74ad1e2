"""A transmission customer's MIC and schedule, for savings, invoice checks and comparison."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property

from tariffs.display import number
from tariffs.fields import Record
from tariffs.hours import ALL_SLOTS, hours_of, slots_of
from tariffs.inputs import given
from tariffs.operators.adjustables import (
    Adjustable,
    Capacity,
    Change,
    Choice,
    DearHours,
    Mistake,
    PeakCharge,
    Suggestion,
)
from tariffs.operators.advice import Adviser, row_fields
from tariffs.operators.esbng.connection import MECS, losses_of, schedule_of
from tariffs.operators.esbng.generation import Generation
from tariffs.operators.esbng.schedules import SCHEDULES, Schedule
from tariffs.operators.esbng.site import CapacityChange, TransmissionSite
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.periods import day_text

_DEMAND_SCHEDULES = ("DTS-T", "DTS-D1", "DTS-D2")


class TransmissionAdviser(Adviser[TransmissionSite, TransmissionTable]):
    resettled_under = "terms 2.1 and 2.2 of ESB National Grid's statement of charges"

    @cached_property
    def _schedule(self) -> Schedule:
        return schedule_of(self.site, self.table)

    @property
    def power_factor(self) -> Decimal:
        return self.table.kw_per_kva

    def adjustables(self) -> Iterator[Adjustable]:
        # The interconnector and the public supplier's remainder have no premises.
        if self._schedule.connection:
            yield self._mic
        yield from map(Choice, given(self.site, *MECS))
        yield Choice("voltage", mistake="Wrong voltage: the losses of {1} were used.")
        yield Choice("schedule", ())

    def suggestions(self) -> Iterator[Suggestion]:
        """DTS-D1 is for a MIC from the threshold up, with a quarter-hourly meter."""
        mic, name, peak = self._mic, self._schedule.id, self.known_peak
        least, threshold = self._d1_least(mic), f"{number(self.table.d1_least_mic_mw)} MW"
        mics = [mic.present or 0, *(row.mic_mw or 0 for row in self._revisions)]
        if name == "DTS-D1" and not self._revisions:
            yield Suggestion(
                "schedule",
                "Move to DTS-D2",
                f"A MIC of {{}} is below {threshold}, so it is on DTS-D2, which",
                # A site that names no schedule gets the right one from its MIC.
                {"schedule": "DTS-D2"} if self.site.schedule else {},
                "",
                "DTS-D2",
                only_if_cheaper=False,
                capacity=mic._replace(least=Decimal(0), below=least, edges=()),
            )
        elif name != "DTS-D2" or not self.site.quarter_hourly_meter:
            return
        elif min(mics) < least:
            yield Suggestion(
                "schedule",
                "DTS-D1 would be cheaper, if the site qualified",
                "With a MIC of {} it would be on DTS-D1, which",
                {"schedule": "DTS-D1"},
                f"The site does not qualify on these figures: DTS-D1 needs an agreed MIC of "
                f"{threshold} or more and a quarter-hourly meter, whose cost is not included.",
                "DTS-D1",
                is_open=False,
                capacity=mic._replace(least=least),
            )
        # DTS-D1 charges on no more than the MIC, so one below the peak would flatter it.
        elif peak and peak.kilo <= mics[0] * mic.kw_per_unit and not mic.obstacle:
            yield Suggestion(
                "schedule",
                "Move to DTS-D1",
                f"With a MIC of {threshold} or more the site qualifies for DTS-D1, which",
                {"schedule": "DTS-D1"},
                "It needs a quarter-hourly meter.",
                "DTS-D1",
                only_if_cheaper=False,
            )

    def mistakes(self) -> Iterator[Mistake]:
        """The schedule is named, so that one mistake does not bring another with it."""
        for mistake in super().mistakes():
            yield mistake._replace(change={"schedule": self._schedule.id, **mistake.change})
        for name in _DEMAND_SCHEDULES if self._schedule.id in _DEMAND_SCHEDULES else ():
            voltage = None if name == "DTS-T" else self.site.voltage or "110kV"
            change = {"schedule": name, "quarter_hourly_meter": True, "voltage": voltage}
            yield Mistake("schedule", f"Wrong schedule: {name} was used.", change)

    def dear_hours(self) -> DearHours | None:
        return super().dear_hours() if self._schedule.connection else None

    def peak_charge(self) -> PeakCharge:
        table, factors = self.table, []
        if self.site.voltage and (losses := losses_of(self.site, table, self._schedule)):
            gmt = slots_of(table.loss_day_start, table.loss_day_end)[0]
            factors = [(gmt, losses.day.value), (~gmt, losses.night.value)]
        return PeakCharge("network_capacity", [(hours_of(ALL_SLOTS, n), f) for n, f in factors])

    def varied(self, fields: Record, change: Change) -> Record:
        fields, schedule = dict(fields), SCHEDULES.get(change.get("schedule", ""))
        if schedule and not schedule.has_losses:
            fields["voltage"] = None
        if not schedule and change.get("voltage", "110kV") != "110kV":
            # Only the distribution system has the lower voltages.
            if self._schedule.connection == "transmission":
                fields |= {"schedule": None, "role": self._schedule.role}
            fields["connection"] = "distribution"
        return super().varied(fields, change)

    @cached_property
    def _revisions(self) -> list[CapacityChange]:
        rows = (row for row in self.site.capacity_changes if row.mic_mw is not None)
        return sorted(rows, key=lambda row: row.date)

    @cached_property
    def _mic(self) -> Capacity:
        schedule, mic = self._schedule, self.mic("mic_mw")
        assert mic
        held: dict[str, object] = {"schedule": schedule.id}
        if self._revisions:
            mic = self._latest_revision(mic)
            # One MIC throughout is also what a missed revision comes to.
            kept = [row for row in self.site.capacity_changes if row.mec_mw is not None]
            held["capacity_changes"] = [row_fields(row) | {"mic_mw": None} for row in kept]
        if schedule.generates:
            text = "Make sure that it covers the site's needs while its generator is off."
            mic = mic._replace(condition=f"{mic.condition} {text}".strip())
        if schedule.role == "autoproducer":
            steps = Generation(self.site, self.table, schedule).mec
            mic = mic._replace(edges=[mec.value * 1000 / mic.kw_per_unit for _, mec in steps])
        elif self.site is not self.usage.point.site:
            # On another operator's site, the MIC alone chooses between DTS-D1 and DTS-D2.
            mic = mic._replace(edges=[self._d1_least(mic)])
        return mic._replace(
            least=self._d1_least(mic) if schedule.id == "DTS-D1" else mic.least,
            excess_codes=[code for code in schedule.letters if code == "unauthorised_usage"],
            remark=self._remark,
            held=held,
        )

    def _latest_revision(self, first: Capacity) -> Capacity:
        """Where the MIC has been revised, it is the latest revision that is sized."""
        *earlier, latest = self._revisions
        rows, day, peak = self.site.capacity_changes, day_text(latest.date), self.known_peak
        before = earlier[-1].mic_mw if earlier else (first.present or 0) * first.kw_per_unit / 1000
        mic_mw, obstacle = latest.mic_mw or Decimal(0), ""
        last_day = max((run.last for run in self.usage.runs), default=date.min)
        if mic_mw > (before or 0) and latest.date > last_day:
            obstacle = (
                f"The MIC is raised on {day}, and the figures do not show the load after that day."
            )
        elif peak and mic_mw < peak.kilo / 1000 <= (before or 0) and self.usage.runs:
            obstacle = "The peak is above the revised MIC, but may fall before that applies."

        def change_to(mw: str) -> Change:
            changed = [row_fields(row) | ({"mic_mw": mw} if row is latest else {}) for row in rows]
            return {"capacity_changes": changed}

        return first._replace(
            unit="MW",
            present=mic_mw,
            kw_per_unit=Decimal(1000),
            obstacle=obstacle,
            condition=f"It replaces the revision of {day}.",
            change_to=change_to,
        )

    def _d1_least(self, mic: Capacity) -> Decimal:
        return self.table.d1_least_mic_mw * 1000 / mic.kw_per_unit

    def _remark(self, value: Decimal) -> str:
        mic, schedule, words = self._mic, self._schedule, []
        present = mic.present or Decimal(0)
        if any((value < edge) != (present < edge) for edge in mic.edges) and schedule.generates:
            words.append(
                "An autoproducer pays for generation capacity while its MIC is below its MEC, and "
                "otherwise for network capacity."
            )
        is_free = schedule.id == "DTS-D2" and not self.site.schedule
        if is_free and self.site.quarter_hourly_meter and value >= self._d1_least(mic):
            words.append("It puts the site on DTS-D1.")
        if schedule.connection == "transmission" and value < present:
            words.append(
                f"On the transmission grid a reduction can need {self.table.mic_notice_months} "
                "months' notice (term 2.5), and saves nothing until it applies."
            )
        return " ".join(words)
