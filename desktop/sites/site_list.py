"""The left of the window: the customer, the list of sites and the quote's totals."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QPushButton, QVBoxLayout, QWidget

from desktop.shell.session import Session
from desktop.widgets.theme import ink
from desktop.widgets.editors import LineEdit
from desktop.widgets.labels import TextLabel, text_label, tooltip
from desktop.widgets.rows_model import Index
from desktop.widgets.section_view import ReadingTable
from tariffs.display import money, number, shortened
from tariffs.fields import LONGEST_TEXT
from tariffs.periods import day_text
from tariffs.quotes.bills import Bill
from tariffs.quotes.priced import PricedQuote

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_ROLES = frozenset(
    map(int, (_Role.DisplayRole, _Role.ToolTipRole, _Role.TextAlignmentRole, _Role.ForegroundRole))
)


class SitesModel(QAbstractTableModel):
    """Each site's name and total, and a last row for a new site while one is in view."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._count = session, 0

    def refresh(self) -> None:
        count = len(self._session.quote.sites) + self._session.is_new_site
        if count > self._count:
            self.beginInsertRows(_ROOT, self._count, count - 1)
            self._count = count
            self.endInsertRows()
        elif count < self._count:
            self.beginRemoveRows(_ROOT, count, self._count - 1)
            self._count = count
            self.endRemoveRows()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else 2

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in _ROLES:
            return None
        outcomes, is_total = self._session.priced.outcomes, index.column() == 1
        outcome = outcomes[index.row()] if index.row() < len(outcomes) else None
        if role == _Role.TextAlignmentRole:
            return _RIGHT if is_total else None
        if outcome is None:
            return ink("muted") if role == _Role.ForegroundRole else "" if is_total else "New site"
        if isinstance(outcome, Bill):
            text = money(outcome.total, outcome.currency)
            about, colour = f"{outcome.operator.name}. {outcome.summary}", None
        else:
            text, about, colour = "No price", outcome.error.plain, ink("error")
        if role == _Role.DisplayRole:
            return text if is_total else shortened(outcome.name)
        if role == _Role.ToolTipRole:
            return tooltip(f"{shortened(outcome.name, 200)}\n{shortened(about, 400)}")
        return colour


class QuotePanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._following = session, False
        self.title, self.customer = text_label(bold=True), LineEdit()
        self.customer.setPlaceholderText("Customer")
        self.customer.setAccessibleName("Customer")
        self.customer.setMaxLength(LONGEST_TEXT)
        self.customer.textEdited.connect(self._name_customer)
        self.terms, self.details = text_label(tone="muted"), QPushButton("Term, tax and notes…")
        self._model, self.sites = SitesModel(session), ReadingTable()
        self._build_list()
        self.add, self.remove = QPushButton("Add site"), QPushButton("Remove")
        self.buttons = QHBoxLayout()
        self.buttons.addWidget(self.add)
        self.buttons.addWidget(self.remove)
        self.totals, self.left_out = text_label(bold=True), TextLabel(tone="error", boxed=True)
        self.totals.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.totals.setAccessibleName("Total for the quote")
        self.breakdown = QPushButton("Totals in full…")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 10, 4, 6)
        for widget in (self.title, self.customer, self.terms, self.details, self.sites):
            layout.addWidget(widget)
        layout.addLayout(self.buttons)
        layout.addWidget(self.left_out)
        layout.addWidget(self.totals)
        layout.addWidget(self.breakdown)
        session.reloaded.connect(self._show_customer)
        session.reloaded.connect(lambda: self.sites.viewport().update())
        session.changed.connect(self._refresh)
        self._refresh()

    def add_button(self, button: QPushButton) -> None:
        """One more under the list of sites."""
        self.buttons.addWidget(button)
        QWidget.setTabOrder(self.remove, button)

    def _build_list(self) -> None:
        self.sites.setModel(self._model)
        self.sites.setAccessibleName("Sites")
        self.sites.setWordWrap(False)
        self.sites.setSelectionMode(ReadingTable.SelectionMode.SingleSelection)
        header = self.sites.horizontalHeader()
        header.hide()
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(1, self.fontMetrics().horizontalAdvance("NZ$00,000,000.00"))
        self.sites.selectionModel().currentRowChanged.connect(self._select)

    def _select(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self._session.select(index.row())

    def _name_customer(self, text: str) -> None:
        details = self._session.quote.details.model_copy(update={"customer": text.strip()})
        self._session.set_details(details, typed="customer")

    def _show_customer(self) -> None:
        if self.customer.text().strip() != (customer := self._session.quote.details.customer):
            self.customer.setText(customer)
            self.customer.setCursorPosition(0)

    def _refresh(self) -> None:
        session, priced = self._session, self._session.priced
        self._following = True
        self._model.refresh()
        self.sites.setCurrentIndex(self._model.index(session.current, 0))
        self._following = False
        for column in range(2):
            self.sites.update(self._model.index(session.current, column))
        self.title.setText(f"Quote {shortened(priced.quote.details.number, 30)}".strip())
        term = priced.quote.details.term
        self.terms.setText(
            f"{term.months} months from {day_text(term.start)}" if term else "Priced for one year"
        )
        self.remove.setEnabled(not session.is_new_site)
        self.totals.setText(_totals_text(priced))
        self.breakdown.setVisible(bool(priced.totals))
        count = priced.unpriced
        sites = (
            "1 site has no price, and is"
            if count == 1
            else f"{count:,} sites have no price, and are"
        )
        self.left_out.say(f"{sites} left out of the total." if count and priced.totals else "")


def _totals_text(priced: PricedQuote) -> str:
    lines = []
    for currency, totals in priced.totals.items():
        if totals.tax_percent is None:
            lines.append(f"Total  {money(totals.net, currency)}")
        else:
            lines.append(f"Net  {money(totals.net, currency)}")
            lines.append(f"Tax at {number(totals.tax_percent)}%  {money(totals.tax, currency)}")
            lines.append(f"With tax  {money(totals.gross, currency)}")
    return "\n".join(lines)
