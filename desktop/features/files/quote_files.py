"""Opening quotes from files, and saving them to Excel."""

from collections.abc import Sequence
from importlib.resources import as_file, files
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from desktop.shell.exporting import announce_saved, file_stem
from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.widgets.messages import (
    WORKBOOK,
    ask,
    choose_file_to_open,
    choose_file_to_save,
    reporting,
)
from desktop.widgets.settings import settings
from tariffs.display import shortened
from tariffs.files.saving import SaveError
from tariffs.quotes.priced import PricedQuote, Progress
from tariffs.quotes.quote import Quote

_QUOTE_FILES = "Quotes and site lists (*.xlsx *.xls *.ods *.csv *.tsv *.txt *.json)"
_MOST_RECENT = 8


class QuoteFiles(QObject):
    """A file that was only opened is never replaced unasked: it may hold more than the quote."""

    def __init__(self, window: Shell) -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        window.session.opened.connect(self._forget_path)

    def new(self) -> None:
        if self._window.confirm_discard():
            self._window.open_quote(Quote(self._session.new_details()))

    def open_example(self) -> None:
        with as_file(files("resources") / "examples" / "example-quote.json") as path:
            self._open(path)

    def open(self, path: Path) -> None:
        with reporting(self._window, "Open"):
            if self._open(path):
                _remember(path)

    def take(self, paths: Sequence[Path]) -> bool:
        """Whether this is one file, and holds a quote or a site list."""
        from tariffs.documents.opening import NoQuoteError

        if len(paths) > 1:
            return False
        try:
            if self._open(paths[0]):
                _remember(paths[0])
        except NoQuoteError:
            return False
        return True

    def save(self, *, choose: bool = False) -> None:
        window = self._window
        if (priced := window.quote_to_export()) is None:
            return
        path = None if choose else self._window.workbook
        while path := path or self._choose_path(priced):
            try:
                self._write(priced, path)
            except SaveError as error:
                if not ask(window, "Save to Excel", error.plain, ["Save as…"], warning=True):
                    return
                path = None
            else:
                self._saved(path)
                return

    def _choose_path(self, priced: PricedQuote) -> Path | None:
        name = self._window.workbook or f"{file_stem(priced)}.xlsx"
        return choose_file_to_save(self._window, "Save to Excel", name, WORKBOOK)

    def _write(self, priced: PricedQuote, path: Path) -> None:
        def write(progress: Progress) -> None:
            from tariffs.documents.workbook import save_workbook

            save_workbook(priced, path, self._window.sections_of(priced), progress)

        run_task(self._window, f"Saving {path.name}", write)

    def _saved(self, path: Path) -> None:
        self._window.workbook = path
        self._session.mark_saved()
        _remember(path)
        announce_saved(self._window, path)

    def choose(self) -> None:
        if path := choose_file_to_open(self._window, "Open", _QUOTE_FILES):
            self._window.take([path])

    def _open(self, path: Path) -> bool:
        """Whether to list it among the recent files."""
        catalogue = self._session.catalogue

        def read(progress: Progress) -> object:
            from tariffs.documents.opening import open_file

            return open_file(path.absolute(), catalogue)

        opened = run_task(self._window, f"Opening {path.name}", read, abandon=True)
        if not isinstance(opened, Quote):
            self._window.site_list_opened.emit(opened)
        elif self._window.confirm_discard():
            self._window.open_from_file(opened)
        else:
            return False
        return True

    def _forget_path(self) -> None:
        self._window.workbook = None
        self._window.banners.dismiss("saved")

    def list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in _recent():
            action = menu.addAction(shortened(path.name).replace("&", "&&"))
            action.triggered.connect(lambda checked=False, path=path: self.open(path))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)


def _recent() -> list[Path]:
    return [Path(line) for line in str(settings().value("recent", "")).splitlines()]


def _remember(path: Path) -> None:
    paths = list(dict.fromkeys([path.absolute(), *_recent()]))[:_MOST_RECENT]
    settings().setValue("recent", "\n".join(map(str, paths)))
