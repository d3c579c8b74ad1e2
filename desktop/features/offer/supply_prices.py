"""Typing the supply prices that every site of a fuel pays, option by option."""

from collections.abc import Iterator

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QWidget

from desktop.features.offer.fields import currencies
from desktop.shell.frame import Shell
from desktop.shell.session import Session
from desktop.shell.site_edits import operator_of, table_for
from desktop.sites.rates.boxes import RateBoxes
from desktop.sites.rates.every_column import edit_charges
from desktop.widgets.labels import LineLabel, text_label
from desktop.widgets.parts import column, scrolling
from desktop.widgets.theme import GAP, INSET, LARGE, TITLE
from tariffs.display import shortened
from tariffs.errors import InputError, Problem
from tariffs.fields import Record, validate
from tariffs.operators import OPERATORS
from tariffs.operators.tables import FUELS, Table
from tariffs.quotes.offer_edits import typed_rates, with_typed_rates
from tariffs.quotes.plain_rates import USUAL_NIGHT, PlainRates, night_of, record_of
from tariffs.quotes.quote import Details

_Button = QDialogButtonBox.StandardButton


def edit_supply_prices(window: Shell) -> None:
    dialog = SupplyPrices(window)
    if dialog.exec():
        window.session.set_details(dialog.applied_to(window.session.quote.details))
    dialog.deleteLater()


def edit_shared_charges(window: Shell) -> None:
    rows = [record_of(own) for own in window.session.quote.details.own_charges]
    if (edited := edit_charges(window, "Charges for every site", rows)) is not None:
        charges = {"own_charges": validate(Details, {"own_charges": edited}).own_charges}
        window.session.set_details(window.session.quote.details.model_copy(update=charges))


class SupplyPrices(QDialog):
    """`boxes` holds each fuel's, one for each option. One with a price list of its own has none."""

    def __init__(self, parent: Shell) -> None:
        super().__init__(parent)
        priced = parent.session.priced
        self.setWindowTitle("Supply prices")
        self._details = details = priced.quote.details
        self.boxes: dict[str, dict[int, RateBoxes]] = {}
        self.problem, body = text_label(tone="error"), QWidget()
        grid = QGridLayout(body)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(GAP)
        grid.setColumnStretch(1, 1)
        for fuel, currency, night in _markets(parent.session):
            heading = text_label(f"Every {fuel} site", bold=True, scale=LARGE)
            grid.addWidget(heading, grid.rowCount(), 0, 1, 2)
            self.boxes[fuel] = {}
            for index, figures in enumerate(typed_rates(details, fuel)):
                if details.options and details.options[index].price_list:
                    continue
                name = shortened(priced.showing(index).option_name, 24)
                boxes = self.boxes[fuel][index] = RateBoxes(f"{FUELS[fuel]} {name}".strip())
                boxes.suit(currency or min(currencies(parent.session), default=""), night)
                boxes.load(figures)
                for field in ("standing", "unit_rate") if len(self.boxes[fuel]) > 1 else ():
                    boxes.editors[field].line.setPlaceholderText("As above")
                grid.addWidget(boxes, down := grid.rowCount(), 1)
                if name:
                    grid.addWidget(LineLabel(name, bold=True), down, 0)
        grid.setRowStretch(grid.rowCount(), 1)
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        title = text_label("Supply prices", bold=True, scale=TITLE)
        note = text_label(_note(details), "muted")
        parts = (column(title, note), (scrolling(body), 1), self.problem, buttons)
        self.setLayout(layout := column(*parts, spacing=GAP))
        layout.setContentsMargins(INSET, INSET, INSET, INSET)
        line = self.fontMetrics().height()
        # With room for the hours that a night rate brings.
        spare = line * (11 + 3 * len(self.boxes.get("electricity", ())))
        self.resize(line * 34, min(body.sizeHint().height() + spare, parent.height() - 60))

    def accept(self) -> None:
        for boxes in (each for by_option in self.boxes.values() for each in by_option.values()):
            problems: tuple[Problem, ...] = ()
            try:
                validate(PlainRates, boxes.figures())
            except InputError as error:
                problems = error.problems
            for name, editor in boxes.editors.items():
                editor.mark([problem for problem in problems if problem.field == name])
            if problems:
                self.problem.setText(problems[0].text)
                boxes.editors[problems[0].field].setFocus()
                return
        try:
            self.applied_to(self._details)
        except InputError as error:
            self.problem.setText(error.plain)
            return
        super().accept()

    def applied_to(self, details: Details) -> Details:
        by_fuel: dict[str, list[Record]] = {}
        for fuel, by_option in self.boxes.items():
            by_fuel[fuel] = [{} for _ in typed_rates(details, fuel)]
            above: Record = {}
            for index, boxes in by_option.items():
                typed = boxes.figures()
                # The unit rates go together: a single rate takes no night rate from above.
                has_rates = typed.keys() - {"standing"}
                taken = {n: v for n, v in above.items() if n == "standing" or not has_rates}
                by_fuel[fuel][index] = above = taken | typed
        details = with_typed_rates(details, by_fuel)
        is_typed = any(any(each) for each in by_fuel.values())
        return details.model_copy(update={"price_list": ""}) if is_typed else details


def _note(details: Details) -> str:
    text = "Type your prices before the margin."
    if details.price_list:
        text += f" They take the place of the price list “{shortened(details.price_list)}”."
    return text


def _markets(session: Session) -> Iterator[tuple[str, str, tuple[str, str] | None]]:
    """Each fuel with its currency and night hours. Both, while some site's fuel is not known."""
    priced, tables = session.priced, dict[str, Table]()
    one_of_each = {operator_of(entry): entry for entry in (*priced.quote.sites, session.entry)}
    for entry in one_of_each.values():
        if table := table_for(entry, priced.conditions.catalogue):
            tables.setdefault(OPERATORS[table.operator].fuel_of(table), table)
    firsts: dict[str, Table] = {bill.fuel: bill.table for bill in reversed(priced.bills)}
    for fuel in sorted(FUELS):
        table, is_typed = (tables | firsts).get(fuel), any(typed_rates(priced.quote.details, fuel))
        night = night_of(table.day_hours) if table else USUAL_NIGHT
        if fuel in firsts or priced.unpriced or not firsts or is_typed:
            yield fuel, table.currency if table else "", None if fuel == "gas" else night
