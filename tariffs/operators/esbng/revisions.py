"""Revisions of the MIC and MEC (terms 2.4 to 2.7)."""

from collections.abc import Iterator

from tariffs.errors import InputError
from tariffs.formulas import constant
from tariffs.operators.esbng.schedules import Schedule
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.periods import Span, day_text
from tariffs.usage.levels import Steps, on, stretches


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


def while_importer(mic: Steps, mec: Steps, days: Span, importer: bool) -> Iterator[Span]:
    """The runs of `days` on which an autoproducer's MIC is, or is not, at least its MEC."""
    changes = sorted({day for day, _ in (*mic, *mec)})
    sides = [(day, constant(int(on(mic, day).value >= on(mec, day).value))) for day in changes]
    return (run for run, side in stretches(sides, days) if side.value == importer)
