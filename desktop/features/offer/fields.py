"""The price list and the margin, across the top of the quote."""

from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QStandardItemModel
from PySide6.QtWidgets import QStackedWidget, QWidget

from desktop.shell.frame import Shell
from desktop.shell.session import MOST_SITES_LIVE, Session
from desktop.shell.site_edits import operator_of
from desktop.widgets.editors import ComboBox, LineEditor, select
from desktop.widgets.labels import caption, emphasise, tooltip
from desktop.widgets.messages import reporting
from desktop.widgets.parts import action_button, column, row
from desktop.widgets.theme import GAP, SMALL, restyle
from tariffs.display import number, shortened, symbol
from tariffs.errors import InputError
from tariffs.fields import Model, Number, describe, field, validate
from tariffs.quotes.margin import margin_of, with_margin
from tariffs.quotes.offer_edits import has_typed_rates, with_price_list
from tariffs.quotes.price_lists.model import ListDetails, list_key

_TYPE, _IMPORT = 1, 2
_MARGIN_HINT = "It is added to the rates that the customer sees. Ctrl+H hides it."
_BASIS_HINT = (
    "Pass-through adds the network's charges on top of your prices. Choose All-in if your prices "
    "include them already."
)


class _Margin(Model):
    kwh: Number | None = field("Margin", "c/kWh", hint=_MARGIN_HINT, default=None)
    day: Number | None = field("Margin", "c/day", default=None)


class _ListBox(ComboBox):
    """Its items that open a dialog are for the open list: stepping through never lands on one."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._enable_commands(False)
        super().keyPressEvent(event)
        self._enable_commands(True)

    def _enable_commands(self, is_enabled: bool) -> None:
        for index in range(self.count()):
            if self.itemData(index) in (_TYPE, _IMPORT):
                cast(QStandardItemModel, self.model()).item(index).setEnabled(is_enabled)


def currencies(session: Session) -> set[str]:
    """Until a site has a price, those of the operator in view."""
    if totals := session.priced.totals:
        return set(totals)
    headings = (entry.heading for entry in session.catalogue.entries)
    operator = operator_of(session.entry)
    return {each.currency for each in headings if each.operator == operator}


def toggle_all_in(window: Shell) -> None:
    details = window.session.quote.details
    try:
        window.session.set_details(details.model_copy(update={"all_in": not details.all_in}))
    finally:  # The pricing may have been cancelled.
        window.action("All-in price").setChecked(window.session.quote.details.all_in)


class OfferFields(QWidget):
    def __init__(self, window: Shell) -> None:
        super().__init__()
        self._window, self._session = window, window.session
        self._lists: list[ListDetails] = []
        self.price_list, self.basis = _ListBox(), ComboBox()
        self.price_list.setAccessibleName("Price list")
        self.basis.setAccessibleName("Network charges")
        self.basis.addItems(["Pass-through", "All-in"])
        self.basis.setToolTip(tooltip(_BASIS_HINT))
        self.margin = LineEditor(list(describe(_Margin).values()))
        self._per = self.margin.spec.name
        self.margin_caption, self._cover = caption("", self.margin), QStackedWidget()
        self._lay_out()
        self.price_list.activated.connect(self._list_chosen)
        self.basis.currentIndexChanged.connect(window.action("All-in price").trigger)
        self.basis.currentIndexChanged.connect(self._show)
        self.margin.edited.connect(self._margin_typed)
        self.margin.line.editingFinished.connect(self._margin_finished)
        self._session.reloaded.connect(self._show)
        self._session.changed.connect(self._show_units)
        self._session.price_lists_changed.connect(self._read_lists)
        window.typing_ends.connect(self._margin_finished)
        window.mends["margin"] = self.margin.line.setFocus
        self._read_lists()

    def _lay_out(self) -> None:
        digit = self.fontMetrics().horizontalAdvance("0")
        restyle(self.basis, look="caption")
        emphasise(self.basis, bold=False, scale=SMALL)
        self.basis.setFixedWidth(self.basis.fontMetrics().horizontalAdvance("Pass-through") + 26)
        self.price_list.setFixedWidth(digit * 17 + 36)
        self._cover.addWidget(self.margin)
        self._cover.addWidget(action_button(self._window.action("Hide my margin"), "Show"))
        self._cover.setFixedSize(digit * 13 + 36, self.margin.sizeHint().height())
        name = caption("Price list", self.price_list)
        self.basis.setFixedHeight(name.sizeHint().height())
        names = row((name, 1), self.basis, spacing=0)
        parts = [column(names, self.price_list, spacing=2)]
        parts.append(column(self.margin_caption, self._cover, spacing=2))
        for part in parts:
            part.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self.setLayout(row(*parts, spacing=GAP))
        self.setFixedWidth(self.price_list.width() + GAP + self._cover.width())
        self.setTabOrder(self.price_list, self.basis)
        self.setTabOrder(self.basis, self.margin.line)

    def _read_lists(self) -> None:
        self._lists = []
        with suppress(InputError):  # The Price lists place tells what is wrong with the library.
            self._lists = [entry.details for entry in self._session.price_lists.entries()]
        self._show()

    def _show(self) -> None:
        self._show_lists()
        select(self.basis, self._session.quote.details.all_in)
        self._show_margin()

    def _show_lists(self) -> None:
        details, combo, today = self._session.quote.details, self.price_list, date.today()
        labels = {each.name: " (lapsed)" * each.has_lapsed(today) for each in self._lists}
        chosen = next((n for n in labels if list_key(n) == list_key(details.price_list)), None)
        if details.price_list and chosen is None:
            chosen, labels[details.price_list] = details.price_list, " (not in your library)"
        combo.clear()
        combo.addItem("Typed prices" if has_typed_rates(details) and not chosen else "None", "")
        for name, mark in labels.items():
            combo.addItem(shortened(name) + mark, name)
        combo.insertSeparator(combo.count())
        if not self._session.hides_margin:
            combo.addItem("Type supply prices…", _TYPE)
        combo.addItem("Import a price list…", _IMPORT)
        combo.setCurrentIndex(combo.findData(chosen or ""))
        combo.setToolTip(tooltip(combo.currentText()))

    def _list_chosen(self) -> None:
        chosen, details = self.price_list.currentData(), self._session.quote.details
        if chosen == _TYPE:
            self._window.action("Supply prices").trigger()
        elif chosen == _IMPORT:
            self._window.mends["price_lists"]()
        elif chosen != details.price_list:
            with reporting(self, "Price list"):
                self._session.set_details(with_price_list(details, chosen))
                if chosen and has_typed_rates(details):
                    self._window.status("The list replaces your typed prices. Ctrl+Z undoes that.")
                elif chosen and not details.all_in:
                    self._window.status("Network charges included? Choose All-in.")
        self._show_lists()

    def _show_margin(self) -> None:
        details = self._session.quote.details
        margins = {per: margin_of(details, per) for per in (self._per, *self.margin.names)}
        per = next((per for per, cents in margins.items() if cents is not None), None)
        self.margin.load({per: margins[per]} if per else {})
        self.margin.mark(())
        self._per = self.margin.spec.name
        self._cover.setCurrentIndex(self._session.hides_margin)
        self._show_units()

    def _show_units(self) -> None:
        session = self._session
        sign = min((symbol(each, in_cents=True) for each in currencies(session)), default="c")
        units = [sign + spec.unit[1:] for spec in self.margin.specs]
        self.margin.name_units(*units)
        text = "Margin (only you see it)"
        for per, unit in zip(self.margin.names, units, strict=True):
            if per != self._per and (cents := margin_of(session.quote.details, per)) is not None:
                text = f"Margin, and {number(cents)} {unit}"
        text = "Your figures are hidden" if session.hides_margin else text
        self.margin_caption.say(text, "muted")

    def _margin_typed(self) -> None:
        details, per = self._session.quote.details, self.margin.spec.name
        if per != self._per and margin_of(details, per) is not None:
            # A quote with both margins: the other unit shows its own.
            self._per = per
            self._show_margin()
        elif per != self._per or len(self._session.quote.sites) <= MOST_SITES_LIVE:
            self._take_margin()
        else:
            self.margin_caption.say("Press Enter to reprice", "warning")

    def _margin_finished(self) -> None:
        """The box never stays at odds with the price."""
        if error := self._take_margin():
            self._window.status(f"{error.plain} The margin is as it was.")
        self._show_margin()

    def _take_margin(self) -> InputError | None:
        before, per = self._session.quote.details, self.margin.spec.name
        try:
            cents: Decimal | None = getattr(validate(_Margin, self.margin.values()), per)
        except InputError as error:
            self.margin.mark(error.problems)
            return error
        self.margin.mark(())
        was, self._per = self._per, per
        if (per, cents) != (was, margin_of(before, was)):
            details = with_margin(with_margin(before, was, None), per, cents)
            if details != before:
                with reporting(self, "Margin"):
                    self._session.set_details(details, typed="margin")
        return None
