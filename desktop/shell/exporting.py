"""Saving what a dialog shows as a workbook of its own."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from desktop.widgets.messages import WORKBOOK, choose_file_to_save, reporting
from desktop.shell.tasks import run_task
from tariffs.files.saving import legal_file_name
from tariffs.quotes.priced import Progress
from tariffs.sections import Section

_TITLE = "Save to Excel"


def save_to_excel(parent: QWidget, name: str, sections: Sequence[Section]) -> Path | None:
    """Where the user had it saved, if it was. `name` is the suggestion, without an extension."""
    path = choose_file_to_save(parent, _TITLE, f"{legal_file_name(name)}.xlsx", WORKBOOK)
    if path is None:
        return None

    def write(_: Progress) -> None:
        from tariffs.documents.workbook import save_sections

        save_sections(sections, path)

    with reporting(parent, _TITLE):
        run_task(parent, "Saving the workbook", write)
        return path
    return None
