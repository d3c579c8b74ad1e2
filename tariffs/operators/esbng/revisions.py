"""MIC and MEC through time (terms 2.4 to 2.7)."""

from collections.abc import Iterator
from datetime import date
from typing import Literal

from tariffs.errors import InputError
from tariffs.formulas import Formula, Input, constant
from tariffs.operators.esbng.schedules import Schedule
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.operators.steps import Steps, on, stretches
from tariffs.periods import Month, Span, day_text


def mic_steps(
    mic_mw: Formula, site: TransmissionSite, table: TransmissionTable, schedule: Schedule
) -> Steps:
    """Term 2.5. A later revision replaces a reduction that is still waiting out its notice."""
    steps = [(date.min, mic_mw)]
    for day, new_mw in _revisions(site, "mic_mw"):
        effective = day
        if site.mic_changes_apply == "next_period":
            waits = schedule.connection == "transmission" and new_mw.value < on(steps, day).value
            effective = Month.of(day).plus(1 + (table.mic_notice_months if waits else 0)).span.first
        steps = [step for step in steps if step[0] < effective] + [(effective, new_mw)]
    return steps


def mec_steps(mec_mw: Formula, site: TransmissionSite) -> Steps:
    """Term 2.7: always on the day."""
    return [(date.min, mec_mw), *_revisions(site, "mec_mw")]


def check_revisions(site: TransmissionSite, schedule: Schedule) -> None:
    for row, change in enumerate(site.capacity_changes):
        where = f"The revision of {day_text(change.date)}"
        if change.mic_mw is None and change.mec_mw is None:
            raise InputError(
                f"{where} has no new MIC or MEC. Give one.", f"capacity_changes.{row}.mic_mw"
            )
        if change.mec_mw is not None and not schedule.generates:
            raise InputError(
                f"{where} gives a MEC, which does not apply on {schedule.id}. Remove it.",
                f"capacity_changes.{row}.mec_mw",
            )


def _revisions(site: TransmissionSite, name: Literal["mic_mw", "mec_mw"]) -> Steps:
    found: dict[date, Formula] = {}
    what = name[:3].upper()
    for row, change in enumerate(site.capacity_changes):
        if (value := getattr(change, name)) is None:
            continue
        if change.date in found:
            raise InputError(
                f"The {what} is revised twice on {day_text(change.date)}. Remove one.",
                f"capacity_changes.{row}.date",
            )
        found[change.date] = Input(value, f"{what} as revised on {day_text(change.date)}", "MW")
    return sorted(found.items())


def while_importer(mic: Steps, mec: Steps, days: Span, importer: bool) -> Iterator[Span]:
    """The runs of `days` on which an autoproducer's MIC is, or is not, at least its MEC."""
    changes = sorted({day for day, _ in (*mic, *mec)})
    sides = [(day, constant(int(on(mic, day).value >= on(mec, day).value))) for day in changes]
    return (run for run, side in stretches(sides, days) if side.value == importer)
