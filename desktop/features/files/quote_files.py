"""The File menu: new, open, recent files, and saving to Excel."""

from collections.abc import Callable
from importlib.resources import as_file, files
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence
from PySide6.QtWidgets import QWidget

from desktop.widgets.messages import WORKBOOK, ask, choose_file_to_open, choose_file_to_save, reporting
from desktop.widgets.settings import settings
from desktop.tabs import FORMS
from desktop.shell.tasks import Cancelled, run_task
from tariffs.display import shortened
from tariffs.documents.site_list.headings import UnknownColumnsError
from tariffs.files.saving import SaveError, legal_file_name
from tariffs.operators import LISTINGS
from tariffs.quotes.priced import PricedQuote, Progress
from tariffs.quotes.quote import Quote

if TYPE_CHECKING:
    from desktop.window import MainWindow

_Keys = QKeySequence.StandardKey
_QUOTE_FILES = "Quotes and site lists (*.xlsx *.xls *.ods *.csv *.tsv *.txt *.json)"
_MOST_RECENT = 8


class QuoteFiles:
    """`path` is the workbook that this window last saved the open quote to.

    A file that was only opened is never replaced unasked: it may hold more than the quote.
    """

    def __init__(self, window: "MainWindow") -> None:
        self._window, self._session = window, window.session
        self.path: Path | None = None
        add = window.add_action
        add("File", "&New quote", self.new, _Keys.New, group=0, toolbar="New")
        add("File", "&Open…", self._choose, _Keys.Open, group=0, toolbar="Open")
        self.recent = window.add_menu("File", "Open &recent", group=0)
        self.recent.aboutToShow.connect(self._list_recent)
        example = add("File", "Open the &example quote", self.open_example, group=0)
        add("File", "&Save to Excel", self.save, _Keys.Save, group=2, toolbar="Save to Excel")
        add("File", "Save to Excel &as…", lambda: self.save(choose=True), "Ctrl+Shift+S", group=2)
        add("File", "E&xit", window.close, "Ctrl+Q", group=9)
        window.tabs.results.example.clicked.connect(example.trigger)
        window.session.opened.connect(self._forget_path)

    def new(self) -> None:
        if self._window.confirm_discard():
            self._window.open_quote(Quote(self._session.new_details()))
            self._window.panel.customer.setFocus()

    def open_example(self) -> None:
        with as_file(files("resources") / "examples" / "example-quote.json") as path:
            self._show(self._read(path))

    def open(self, path: Path) -> None:
        with reporting(self._window, "Open"):
            if self._show(self._read(path)):
                _remember(path)

    def take(self, path: Path) -> None:
        """A dropped file, which may be a quote, a site list, meter data or tariff tables."""
        from desktop.features.tariff_tables import open_manager
        from tariffs.catalogue.exchange import holds_tables
        from tariffs.documents.opening import NoQuoteError

        if holds_tables(path):
            open_manager(self._window).import_file(path)
            return
        with reporting(self._window, "Open"):
            try:
                quote = self._read(path)
            except NoQuoteError:
                self._take_meter(path)
                return
            if self._show(quote):
                _remember(path)

    def save(self, *, choose: bool = False) -> None:
        window = self._window
        if (priced := window.quote_to_export()) is None:
            return
        path = None if choose else self.path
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
        name = self.path or f"{file_stem(priced)}.xlsx"
        return choose_file_to_save(self._window, "Save to Excel", name, WORKBOOK)

    def _write(self, priced: PricedQuote, path: Path) -> None:
        def write(progress: Progress) -> None:
            from tariffs.documents.workbook import save_workbook

            save_workbook(priced, path, self._window.sections_of(priced), progress)

        run_task(self._window, f"Saving {path.name}", write)

    def _saved(self, path: Path) -> None:
        self.path = path
        self._session.mark_saved()
        _remember(path)
        announce_saved(self._window, path)

    def _choose(self) -> None:
        if path := choose_file_to_open(self._window, "Open", _QUOTE_FILES):
            self.take(path)

    def _read(self, path: Path) -> Quote:
        catalogue = self._session.catalogue

        def read(progress: Progress, skip_unknown: bool) -> Quote:
            from tariffs.documents.opening import open_quote

            return open_quote(path.absolute(), catalogue, progress, skip_unknown=skip_unknown)

        return reading_list(self._window, f"Opening {path.name}", read)

    def _show(self, quote: Quote) -> bool:
        if not self._window.confirm_discard():
            return False
        self._window.open_quote(quote)
        return True

    def _take_meter(self, path: Path) -> None:
        window, session = self._window, self._session
        if session.is_new_site:
            # The tab in view may be there by chance, and a file need not say what it measures.
            names = {LISTINGS[each].name: each for each in FORMS}
            text = (
                f"“{path.name}” is no quote or site list. Is it meter data, and for which network?"
            )
            in_view = LISTINGS[window.tabs.operator_id].name
            choices = sorted(names, key=lambda name: name != in_view)
            if (name := ask(window, "Meter file", text, choices)) is None:
                return
            if name != in_view:
                session.start_site(names[name])
        window.tabs.form.meter_box.use_file(path)

    def _forget_path(self) -> None:
        self.path = None
        self._window.banners.dismiss("saved")

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in _recent():
            action = self.recent.addAction(shortened(path.name).replace("&", "&&"))
            action.triggered.connect(lambda checked=False, path=path: self.open(path))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)


def reading_list(parent: QWidget, title: str, read: Callable[[Progress, bool], Quote]) -> Quote:
    """Run `read`, and again without a site list's unknown columns if the user agrees."""
    try:
        return run_task(parent, title, lambda progress: read(progress, False), abandon=True)
    except UnknownColumnsError as error:
        choices = ["Leave these columns out"]
        if not ask(parent, "Site list", error.plain, choices, warning=True, careful=True):
            raise Cancelled from None
    return run_task(parent, title, lambda progress: read(progress, True), abandon=True)


def file_stem(priced: PricedQuote) -> str:
    details = priced.quote.details
    return legal_file_name(f"Quote {details.number} {details.customer}")


def announce_saved(window: "MainWindow", path: Path) -> None:
    """A customer's file has been saved."""
    offer_to_open(window, path)
    window.exported.emit(path)


def offer_to_open(window: "MainWindow", path: Path) -> None:
    def show(target: Path) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(target))

    buttons = {"Open it": lambda: show(path), "Show folder": lambda: show(path.parent)}
    window.banners.say("saved", f"Saved as {path}", "good", buttons)


def _recent() -> list[Path]:
    return [Path(line) for line in str(settings().value("recent", "")).splitlines()]


def _remember(path: Path) -> None:
    paths = list(dict.fromkeys([path.absolute(), *_recent()]))[:_MOST_RECENT]
    settings().setValue("recent", "\n".join(map(str, paths)))
