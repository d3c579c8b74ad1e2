"""The open quote against other prices: as quoted, on current tables, and its revisions."""

from dataclasses import replace
from datetime import date

from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from desktop.features.library.controller import Controller
from desktop.shell.tasks import run_task
from desktop.sites.comparison.page import ComparisonPage
from desktop.widgets.editors import ComboBox
from desktop.widgets.messages import reporting
from tariffs.analysis.comparison.bills import Comparison
from tariffs.analysis.comparison.quotes import Side, compare_quotes, quoted_prices
from tariffs.analysis.comparison.repricing import drift, on_current_tables
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.library.entries import STATUSES, Listing
from tariffs.periods import day_text
from tariffs.quotes.offer_edits import on_current_lists
from tariffs.quotes.priced import Progress, price_quote
from tariffs.quotes.quote import Quote


def show_as_quoted(controller: Controller) -> ComparisonPage:
    if (priced := controller.quoted) is None:
        raise InputError(
            "This quote is a draft, so its prices are those on screen. To see what was sent "
            "before, compare its revisions."
        )

    def work(_: Progress) -> Comparison:
        same = f"As quoted on {day_text(priced.conditions.day)}. Today's calculation agrees."
        found = drift(priced) or Comparison(same, [], [])
        return found._replace(sections=[quoted_prices(priced.quote), *found.sections])

    comparison = run_task(controller.window, "Comparing", work)
    page = ComparisonPage(controller.window, "Prices as quoted", of_open_quote=False)
    page.show_comparison(comparison)
    page.open()
    return page


def reprice(controller: Controller) -> ComparisonPage:
    session, title = controller.session, "Reprice on current tables"
    controller.keep()
    priced, catalogue, today, quoted = (
        session.priced,
        session.catalogue,
        date.today(),
        controller.quoted,
    )
    if not priced.bills:
        raise InputError("No site has a price yet. Type a site's figures first.")

    def work(progress: Progress) -> tuple[Quote, Comparison]:
        quote, lists = on_current_tables(priced, catalogue, today), session.price_lists
        kept = on_current_lists(priced.pinned(), lists.names()).saved.price_lists
        quote = replace(quote, saved=quote.saved._replace(price_lists=kept))
        before = Side.quoted("As quoted", priced) if quoted else Side.calculated("Now", priced)
        after = Side.calculated("Repriced", price_quote(quote, catalogue, today, progress, lists))
        return quote, compare_quotes("On current tables", before, after)

    quote, comparison = run_task(controller.window, "Repricing", work)
    page = ComparisonPage(controller.window, title, of_open_quote=False)
    page.show_comparison(comparison)

    def take() -> None:
        session.set_quote(quote, "Reprice")
        page.close()

    page.add_button("&Use the new prices", take, primary=True)
    page.open()
    return page


def compare_revisions(controller: Controller) -> "RevisionsPage":
    controller.keep()
    ticket, today = controller.autosave.kept.ticket, date.today()
    number = ticket.number if ticket else ""
    rows = controller.run("Searching", lambda it: it.search("", today, number=number, earlier=True))
    if ticket is None or len(rows) < 2:
        raise InputError(
            "This quote has no other revision. Editing it once it has been sent makes one. "
            "To compare two different quotes, select both in the library."
        )
    rows.sort(key=lambda row: row.revision)
    after = max(1, next((n for n, row in enumerate(rows) if row.id == ticket.id), 1))
    return RevisionsPage(controller, rows, after)


class RevisionsPage(ComparisonPage):
    """Any two of `rows`, to begin with the one at `after` and the one before it."""

    def __init__(
        self, controller: Controller, rows: list[Listing], after: int, *, of_open_quote: bool = True
    ) -> None:
        super().__init__(controller.window, "Compare", of_open_quote=of_open_quote)
        self._controller, self._rows = controller, rows
        self.before, self.after = ComboBox(), ComboBox()
        choices = QWidget()
        line = QHBoxLayout(choices)
        line.setContentsMargins(0, 0, 0, 0)
        for text, combo, index in (("&From", self.before, after - 1), ("&To", self.after, after)):
            combo.addItems([_described(row) for row in rows])
            combo.setCurrentIndex(index)
            combo.currentIndexChanged.connect(self._compare)
            label = QLabel(text)
            label.setBuddy(combo)
            line.addWidget(label)
            line.addWidget(combo, 1)
        self.body.insertWidget(0, choices)
        self._compare()
        self.open()

    def _compare(self) -> None:
        rows = [self._rows[combo.currentIndex()] for combo in (self.before, self.after)]
        controller, catalogue = self._controller, self._controller.session.catalogue

        def work(progress: Progress) -> Comparison:
            quotes = [controller.library().load(row.id)[1] for row in rows]
            priced = [price_quote(quote, catalogue, date.today(), progress) for quote in quotes]
            sides = map(Side.quoted, (row.reference for row in rows), priced)
            return compare_quotes("Changes between quotes", *sides)

        self.show_nothing("")
        with reporting(self, "Compare"):
            comparison = run_task(self, "Comparing", work)
            ticket = controller.autosave.kept.ticket
            is_open = ticket is not None and ticket.id in [row.id for row in rows]
            self.in_workbook.setChecked(self.in_workbook.isChecked() and is_open)
            self.show_comparison(comparison)
            self.in_workbook.setEnabled(is_open)


def _described(row: Listing) -> str:
    return shortened(f"{row.reference}, {STATUSES[row.status].lower()}, {day_text(row.day)}", 80)
