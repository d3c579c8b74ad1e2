"""Across the top of the quote: the customer, the contract's start and length, and features' own."""

from datetime import date

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtWidgets import QSizePolicy, QWidget

from desktop.shell.frame import Shell
from desktop.shell.session import MOST_SITES_LIVE
from desktop.widgets.editors import ComboBox, LineEditor, select
from desktop.widgets.labels import LineLabel, emphasise, tooltip
from desktop.widgets.messages import reporting
from desktop.widgets.parts import action_button, column, labelled, row
from desktop.widgets.theme import GAP, SMALL
from desktop.widgets.title_edit import TitleEdit
from tariffs.display import counted, shortened
from tariffs.errors import InputError
from tariffs.fields import LONGEST_TEXT, describe, validate
from tariffs.quotes.offer_edits import new_term
from tariffs.quotes.quote import Term

_USUAL_MONTHS = (6, 12, 18, 24, 36, 48, 60)
_OTHER = -1
_NO_TERM = "Without a start, each site is priced for one year on its own tariff."


class TopBar(QWidget):
    def __init__(self, window: Shell) -> None:
        super().__init__()
        self._window, self._session = window, window.session
        self.customer, self.state = TitleEdit(), LineLabel(tone="muted", scale=SMALL)
        self.customer.setPlaceholderText("Customer's name")
        self.customer.setAccessibleName("Customer")
        self.customer.setMaxLength(LONGEST_TEXT)
        self.start, self.length = LineEditor([describe(Term)["start"]]), ComboBox()
        self.start.line.setPlaceholderText("No date")
        self.start.setToolTip(tooltip(_NO_TERM))
        self.length.setAccessibleName("Length")
        self.length_field = labelled("Length", self.length)
        self._lay_out()
        self.customer.textEdited.connect(self._name_customer)
        self.start.edited.connect(self._start_typed)
        self.start.line.editingFinished.connect(self._start_finished)
        self.length.currentIndexChanged.connect(self._length_chosen)
        self._session.reloaded.connect(self._show_details)
        self._session.changed.connect(self._show_state)
        window.state_changed.connect(self._show_state)
        window.typing_ends.connect(self._start_finished)
        self._show_details()
        self._show_state()

    def _lay_out(self) -> None:
        digit = self.fontMetrics().horizontalAdvance("0")
        self.customer.setMinimumWidth(digit * 17)
        self.start.setFixedWidth(digit * 13 + 36)
        self.length.setFixedWidth(digit * 11 + 36)
        details = action_button(self._window.action("Term, tax and notes"), "Details", look="link")
        emphasise(details, bold=False, scale=SMALL)
        self.state.setIndent(4)
        who = column(self.customer, row(self.state, details, None), spacing=0)
        theirs = [build() for build in self._window.quote_bar]
        starts = labelled("Starts", self.start)
        self._line = row((who, 1), starts, self.length_field, *theirs, spacing=GAP)
        self._under, self._last = row(None), theirs[-1]
        for field in (starts, self.length_field, *theirs[:-1]):
            self._line.setAlignment(field, Qt.AlignmentFlag.AlignVCenter)
        self.setLayout(column(self._line, self._under, spacing=8))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._wrap()
        return super().event(event)

    def _wrap(self) -> None:
        is_under = self._under.indexOf(self._last) >= 0
        needed = self._line.minimumSize().width()
        needed += (self._last.minimumSizeHint().width() + GAP) * is_under
        if is_under != (needed > self.width()):
            (self._under if is_under else self._line).removeWidget(self._last)
            (self._line if is_under else self._under).addWidget(self._last)

    def _name_customer(self, text: str) -> None:
        details = self._session.quote.details.model_copy(update={"customer": text.strip()})
        self._session.set_details(details, typed="customer")

    def _start_typed(self) -> None:
        if len(self._session.quote.sites) <= MOST_SITES_LIVE:
            self._take_start()

    def _start_finished(self) -> None:
        """The box never stays at odds with the price."""
        if error := self._take_start():
            self._window.status(f"{error.plain} The start is as it was.")
        self._show_term()

    def _take_start(self) -> InputError | None:
        was, typed = self._session.quote.details.term, self.start.values()
        try:
            rest = (was or new_term(date.today())).model_dump()
            term = validate(Term, rest | typed) if typed else None
            if was and not term and self._session.quote.details.options:
                raise InputError("The options need a start.", "start")
        except InputError as error:
            self.start.mark(error.problems)
            return error
        self.start.mark(())
        self._set_term(term, typed="start")
        self._show_length()
        return None

    def _length_chosen(self) -> None:
        was, months = self._session.quote.details.term, self.length.currentData()
        if months == _OTHER:
            self._window.action("Term, tax and notes").trigger()
        elif months is None:
            self._set_term(None)
        else:
            rest = (was or new_term(date.today())).model_dump()
            self._set_term(validate(Term, rest | {"months": months}))
        self._show_term()

    def _set_term(self, term: Term | None, typed: str = "") -> None:
        details = self._session.quote.details
        if term != details.term:
            with reporting(self, "Contract term"):
                self._session.set_details(details.model_copy(update={"term": term}), typed=typed)

    def _show_details(self) -> None:
        if self.customer.text().strip() != (customer := self._session.quote.details.customer):
            self.customer.setText(customer)
            self.customer.setCursorPosition(0)
        self._show_term()

    def _show_term(self) -> None:
        term = self._session.quote.details.term
        self.start.load({"start": term.start.isoformat()} if term else {})
        self.start.mark(())
        self._show_length()

    def _show_length(self) -> None:
        term, options = self._session.quote.details.term, self._session.quote.details.options
        self.length_field.setHidden(bool(options) and all(each.term for each in options))
        with QSignalBlocker(self.length):
            self.length.clear()
            self.length.addItem("No term", None)
            for months in sorted({*_USUAL_MONTHS, term.months if term else 12}):
                self.length.addItem(counted(months, "month"), months)
            self.length.addItem("Other…", _OTHER)
        select(self.length, self.length.findData(term.months) if term else 0)

    def _show_state(self) -> None:
        number = shortened(self._session.quote.details.number, 30)
        self.state.setText("  ·  ".join([number or "New quote", *self._window.state]))
