"""Saving files: their names, a dialog's tables as a workbook, and word that one is saved."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.widgets.messages import WORKBOOK, choose_file_to_save, reporting
from tariffs.files.saving import legal_file_name
from tariffs.quotes.priced import PricedQuote, Progress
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


def file_stem(priced: PricedQuote) -> str:
    details = priced.quote.details
    return legal_file_name(f"Quote {details.number} {details.customer}")


def announce_saved(window: Shell, path: Path) -> None:
    """A customer's file has been saved."""
    offer_to_open(window, path)
    window.exported.emit(path)


def offer_to_open(window: Shell, path: Path) -> None:
    def show(target: Path) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(target))

    buttons = {"Open it": lambda: show(path), "Show folder": lambda: show(path.parent)}
    window.banners.say("saved", f"Saved as {path}", "good", buttons)
