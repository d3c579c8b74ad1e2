"""Save as PDF, and Print."""

from pathlib import Path

from PySide6.QtGui import QKeySequence

from desktop.shell.exporting import announce_saved, file_stem
from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.widgets.messages import ask, choose_file_to_save
from tariffs.files.saving import SaveError
from tariffs.quotes.priced import PricedQuote

_TITLE = "Save as PDF"


def install(window: Shell) -> None:
    add = window.add_action
    pdf = add("File", "Save as P&DF…", lambda: _save(window), "Ctrl+Shift+P", group=3)
    preview = add(
        "File", "&Print…", lambda: _print(window), QKeySequence.StandardKey.Print, group=3
    )
    window.add_header_button(preview, "Preview", "preview")
    window.add_header_button(pdf, "PDF", "document")


def _save(window: Shell) -> None:
    if (priced := window.quote_to_export()) is None:
        return
    name = f"{file_stem(priced)}.pdf"
    while path := choose_file_to_save(window, _TITLE, name, "PDF document (*.pdf)"):
        try:
            _write(window, priced, path)
        except SaveError as error:
            if not ask(window, _TITLE, error.plain, ["Save as…"], warning=True):
                return
        else:
            announce_saved(window, path)
            return


def _write(window: Shell, priced: PricedQuote, path: Path) -> None:
    from desktop.features.printing.pages import save_pdf

    run_task(
        window,
        f"Saving {path.name}",
        lambda progress: save_pdf(priced, path, window.sections_of(priced), progress),
    )


def _print(window: Shell) -> None:
    from desktop.features.printing.pages import lay_out
    from desktop.features.printing.preview import Preview

    if (priced := window.quote_to_export()) is None:
        return
    printout = run_task(
        window,
        "Laying out the pages",
        lambda progress: lay_out(priced, window.sections_of(priced), progress),
    )
    preview = Preview(printout, window)
    preview.exec()
    preview.deleteLater()
