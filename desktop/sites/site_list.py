"""The left of the quote: its sites, each with its cost and any warning, and their total."""

from collections.abc import Callable
from decimal import Decimal

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QListView, QMenu

from desktop.shell.frame import Shell
from desktop.sites.site_rows import SiteRow, SitesModel
from desktop.widgets.labels import TextLabel, text_label, tooltip
from desktop.widgets.parts import action_button, column, icon_button, row, rule
from desktop.widgets.theme import GAP, SMALL, TIGHT, restyle
from tariffs.display import counted, money, tax_name
from tariffs.documents.screen_price import cost_text, shown_cost
from tariffs.quotes.priced import PricedQuote

_MENU = ("Duplicate site", "Remove site", "All sites", "Paste sites from Excel", "Totals in full")
_EMPTY = "A site joins this list with its first figure."


class SiteList(QFrame):
    """`is_adding` says that the user asked for a new site, and is not just looking at a tab."""

    def __init__(self, window: Shell, is_adding: Callable[[], bool]) -> None:
        super().__init__()
        restyle(self, look="card")
        self._session, self._is_adding, self._following = window.session, is_adding, False
        self._model, self.view = SitesModel(window.session), QListView()
        self.count, self._empty = text_label(tone="muted", scale=SMALL), text_label(_EMPTY, "muted")
        self.totals, self.left_out = text_label(bold=True), TextLabel(tone="error", boxed=True)
        self.totals.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.totals.setAccessibleName("Total for the quote")
        self.in_full = action_button(window.action("Totals in full"), "Total", look="link")
        self.buttons = {text: action_button(a, text) for text, a in window.site_actions.items()}
        self._build_list(window)
        self._lay_out(window)
        self._session.reloaded.connect(lambda: self.view.viewport().update())
        self._session.changed.connect(self._refresh)
        self._refresh()

    def _build_list(self, window: Shell) -> None:
        view = self.view
        restyle(view, look="bare")
        view.setModel(self._model)
        view.setItemDelegate(SiteRow(view, self._model))
        view.setUniformItemSizes(True)
        view.setMouseTracking(True)
        view.setAccessibleName("Sites")
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        view.addActions([window.action(name) for name in _MENU[:2]])
        view.selectionModel().currentRowChanged.connect(self._select)
        delete = QShortcut(QKeySequence.StandardKey.Delete, view, view.actions()[1].trigger)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)

    def _lay_out(self, window: Shell) -> None:
        more, menu = icon_button("more", "More for the sites"), QMenu(self)
        menu.addActions([window.action(name) for name in _MENU])
        more.setMenu(menu)
        head = row((text_label("Sites", bold=True), 1), self.count, more)
        head.setContentsMargins(8, 0, 2, 0)
        self._empty.setContentsMargins(8, 0, 8, 0)
        self._rule, total = rule(), row(self.in_full, (self.totals, 1))
        total.setAlignment(self.in_full, Qt.AlignmentFlag.AlignTop)
        self.foot = column(self.left_out, self._rule, total, row(*self.buttons.values()), spacing=8)
        self.foot.setContentsMargins(TIGHT, 0, TIGHT, 0)
        layout = column(head, self._empty, (self.view, 1), self.foot, spacing=4)
        layout.setContentsMargins(TIGHT, 8, TIGHT, GAP)
        self.setLayout(layout)

    def _select(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self._session.select(index.row())

    def _refresh(self) -> None:
        session, priced = self._session, self._session.priced
        self._following = True
        self._model.show_rows(len(priced.outcomes) + (session.is_new_site and self._is_adding()))
        self.view.setCurrentIndex(self._model.index(session.current))
        self._following = False
        self.view.update(self._model.index(session.current))
        self.count.setText(f"{len(priced.outcomes):,}" if priced.outcomes else "")
        self._empty.setVisible(not self._model.rowCount())
        term, exact = priced.conditions.term, _totals_text(priced, money)
        self.totals.setText(_totals_text(priced, lambda n, c: cost_text(shown_cost(n, term), c)))
        self.totals.setAccessibleDescription(exact)
        self.totals.setToolTip(tooltip(f"Over the term:\n{exact}" if term else exact))
        self.in_full.setText("Total a year" if term and term.months >= 12 else "Total")
        for widget in (self._rule, self.in_full, self.totals):
            widget.setVisible(bool(priced.totals))
        self.left_out.say(left_out_text(priced))


def left_out_text(priced: PricedQuote) -> str:
    if not (priced.unpriced and priced.totals):
        return ""
    verbs = "has no price, and is" if priced.unpriced == 1 else "have no price, and are"
    return f"{counted(priced.unpriced, 'site')} {verbs} left out of the total."


def _totals_text(priced: PricedQuote, written: Callable[[Decimal, str], str]) -> str:
    lines = []
    for currency, totals in priced.totals.items():
        lines.append(written(totals.net, currency))
        if totals.tax_percent is not None:
            lines.append(f"{written(totals.gross, currency)} with {tax_name(currency)}")
    return "\n".join(lines)
