"""Messages, questions and file choosers. Their text is never taken for markup."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from desktop.widgets.settings import settings
from tariffs.display import printable, shortened
from tariffs.errors import InputError

WORKBOOK = "Excel workbook (*.xlsx)"
CANCEL = "Cancel"
_MOST_LINES = 8


class Cancelled(Exception):
    """The user stopped the work. `reporting` passes over it in silence."""


def ask(
    parent: QWidget | None,
    title: str,
    text: str,
    choices: Sequence[str],
    *,
    warning: bool = False,
    careful: bool = False,
    decline: str = CANCEL,
) -> str | None:
    """The choice made, or None for `decline`, Escape or closing.

    Enter makes the first choice, unless it is one to be `careful` with: then Enter declines.
    """
    box = QMessageBox(parent)
    box.setWindowTitle(title)
    box.setIcon(QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Question)
    if not (choices or warning):
        box.setIcon(QMessageBox.Icon.Information)
    box.setTextFormat(Qt.TextFormat.PlainText)
    lines = printable(text).split("\n")
    shown = [shortened(line, 600) for line in lines[:_MOST_LINES]]
    if len(lines) > _MOST_LINES:
        shown.append(f"… and {len(lines) - _MOST_LINES:,} more, under Show Details.")
        box.setDetailedText("\n".join(lines))
    box.setText("\n".join(shown))
    role = QMessageBox.ButtonRole
    buttons = [box.addButton(choice.replace("&", "&&"), role.AcceptRole) for choice in choices]
    declined = box.addButton(decline, role.RejectRole)
    box.setDefaultButton(buttons[0] if buttons and not careful else declined)
    box.setEscapeButton(declined)
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((c for c, button in zip(choices, buttons, strict=True) if button is clicked), None)


def tell(parent: QWidget | None, title: str, text: str) -> None:
    ask(parent, title, text, (), decline="OK")


def show_error(parent: QWidget | None, title: str, error: InputError | str) -> None:
    text = error if isinstance(error, str) else error.plain
    ask(parent, title, text, (), warning=True, decline="OK")


@contextmanager
def reporting(parent: QWidget | None, title: str) -> Iterator[None]:
    """Show bad input as a message, and let a cancelled task end quietly."""
    try:
        yield
    except Cancelled:
        pass
    except InputError as error:
        show_error(parent, title, error)


def choose_file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    """`kinds` is a filter such as `Tariff tables (*.json)`."""
    chosen, _ = QFileDialog.getOpenFileName(
        parent, title, str(_folder()), f"{kinds};;All files (*)"
    )
    return _remembered(chosen)


def choose_folder(parent: QWidget, title: str) -> Path | None:
    return _remembered(QFileDialog.getExistingDirectory(parent, title, str(_folder())))


def choose_file_to_save(parent: QWidget, title: str, name: str | Path, kinds: str) -> Path | None:
    """`name` is the suggestion; the file gets its extension."""
    suggestion = _folder() / name
    chosen, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), kinds)
    path = _remembered(chosen)
    if path is None or path.suffix.lower() == suggestion.suffix.lower():
        return path
    # The chooser asked about replacing the name as typed, not this one.
    path = path.with_name(path.name + suggestion.suffix)
    text = f"“{path.name}” exists already. Replace it?"
    if path.exists() and not ask(parent, title, text, ["Replace"], careful=True):
        return None
    return path


def _folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    for text in filter(None, (settings().value("folder"), documents)):
        with suppress(OSError):  # A network drive may refuse even to be looked at.
            if (folder := Path(str(text))).is_dir():
                return folder
    return Path.home()


def _remembered(chosen: str) -> Path | None:
    if not chosen:
        return None
    settings().setValue("folder", str(Path(chosen).parent))
    return Path(chosen)
