"""The open quote's pages, on their way to a file, a printer or an e-mail."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from desktop.features.printing.pages import Printout, lay_out, pdf_of
from desktop.shell.exporting import announce_saved, file_stem
from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.widgets.messages import ask, choose_file_to_save
from tariffs.documents.content import Document
from tariffs.documents.mail import save_draft
from tariffs.files.saving import SaveError, save_bytes
from tariffs.quotes.priced import PricedQuote, Progress

T = TypeVar("T")
_TITLE = "Save as PDF"
_OPENED = "The e-mail is ready in your mail program. Add the address, read it over, and send it."
_NOT_OPENED = "No mail program opened the draft. Save a PDF, and attach it to an e-mail yourself."


class Sender:
    def __init__(self, window: Shell, *, appendix: bool) -> None:
        self._window, self._appendix = window, appendix

    def save(self) -> None:
        window = self._window
        if (priced := window.quote_to_export()) is None:
            return
        name = f"{file_stem(priced)}.pdf"
        while path := choose_file_to_save(window, _TITLE, name, "PDF document (*.pdf)"):
            try:
                self._write(priced, path)
            except SaveError as error:
                if not ask(window, _TITLE, error.plain, ["Save as…"], warning=True):
                    return
            else:
                announce_saved(window, path)
                return

    def preview(self) -> None:
        from desktop.features.printing.preview import Preview

        if priced := self._window.quote_to_export():
            printout = self._run("Laying out the pages", priced, lambda _, pages, __: pages)
            Preview(self._window, printout).open()

    def mail(self) -> None:
        window = self._window
        if (priced := window.quote_to_export()) is None:
            return

        def write(document: Document, printout: Printout, progress: Progress) -> Path:
            return save_draft(document, pdf_of(printout, progress), file_stem(priced))

        path = self._run("Writing the e-mail", priced, write)
        if QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            window.banners.say("saved", _OPENED, "good")
            window.exported.emit(path)
        else:
            window.banners.say("saved", _NOT_OPENED, "warning", {"Save as PDF…": self.save})

    def _write(self, priced: PricedQuote, path: Path) -> None:
        def write(_: Document, printout: Printout, progress: Progress) -> None:
            save_bytes(path, pdf_of(printout, progress))

        self._run(f"Saving {path.name}", priced, write)

    def _run(
        self, title: str, priced: PricedQuote, use: Callable[[Document, Printout, Progress], T]
    ) -> T:
        def work(progress: Progress) -> T:
            document, sections = Document(priced), self._window.sections_of(priced)
            printout = lay_out(document, sections, progress, appendix=self._appendix)
            return use(document, printout, progress)

        return run_task(self._window, title, work)
