"""Matching meter files to sites, with progress, and each question asked once for all files."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from desktop.shell.tasks import run_task
from desktop.sites.meter.question import MeterQuestionDialog
from tariffs.catalogue import Catalogue
from tariffs.documents.site_list.matching import Matching
from tariffs.metering.questions import MeterQuestion
from tariffs.quotes.quote import SiteEntry

# The answer to a question and its choices; None where the user gave none.
Answers = dict[tuple[str, ...], str | None]


def match_meters(
    parent: QWidget,
    sites: Sequence[SiteEntry],
    paths: Sequence[Path],
    catalogue: Catalogue,
    answers: Answers,
    skip: Path | None = None,
) -> Matching:
    """New answers are added to `answers`. Raises Cancelled if the reading is stopped."""
    matching, title = Matching(sites, catalogue), "Reading the meter files"
    run_task(parent, title, partial(matching.add, paths, skip=skip), abandon=True)
    while question := next(iter(matching.questions.values()), None):
        key = (question.question, *question.choices)
        if key not in answers:
            answers[key] = _ask(parent, question, len(matching.asking(question)))
        if (value := answers[key]) is None:
            matching.pass_over(question)
        else:
            run_task(parent, title, partial(matching.answer, question, value), abandon=True)
    return matching


def _ask(parent: QWidget, question: MeterQuestion, count: int) -> str | None:
    text = question.question
    if count > 1:
        text += f" The files of {count:,} sites ask this, and the answer goes to them all."
    shown = MeterQuestion(text, question.field, question.choices, question.preview)
    return MeterQuestionDialog(shown.at(question.problems[0].where), parent).answer()
