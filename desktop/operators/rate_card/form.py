"""The form for other networks. The chosen rate card decides which figures are asked for."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QPushButton

from desktop.sites.rates.section import RATES
from desktop.sites.site_form import SiteForm
from desktop.sites.usage.section import Asks
from desktop.widgets.labels import text_label, tooltip
from desktop.widgets.messages import reporting
from desktop.widgets.rows_grid import RowsEditor
from desktop.widgets.rows_model import Row
from tariffs.catalogue.example_card import example_card
from tariffs.catalogue.store import save_table
from tariffs.operators import needs_of
from tariffs.operators.rate_card import RateCard
from tariffs.operators.rate_card.rules import named_hours

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_NO_CARDS = (
    "Here you price any other network, tax or levy, from a rate card that you enter once from "
    "the operator's price list. There are no cards yet."
)
_CONNECTION = {"mic_kva", "booked_kwh", "power_factor"}
_WITH_A_CARD = {"meter_number", "connected_from", "connected_to", "also_pays"}


class CardForm(SiteForm):
    steering = ("tariff", "also_pays")
    shell_rows = ("cards",)

    def build(self) -> None:
        self.example_button = QPushButton("Try a fictional example")
        self.example_button.setToolTip(tooltip("Adds a card of made-up rates to your tables."))
        self.example_button.clicked.connect(self._add_example)
        self.cards_button = QPushButton("Enter or import a rate card…")
        self.cards_button.clicked.connect(self.open_cards)
        self.add_widget("no_cards", text_label(_NO_CARDS))
        self.add_widget("cards", self.cards_button)
        self.add_widget("example", self.example_button)
        self.add("mic_kva", "booked_kwh", "power_factor")

        self.add_usage()
        hours = self.editors["by_hours"]
        assert isinstance(hours, RowsEditor)
        hours.rows.suggest = self._next_hours

    def prepared(self, fields: Mapping[str, Any]) -> Mapping[str, Any]:
        if not fields.get("tariff"):
            cards = reversed(self.session.priced.conditions.catalogue.of(self.operator.id))
            self.tariff.set_choices({"": "Choose…"} | {card.tariff: card.title for card in cards})
        return fields

    def unused(self, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        conditions, card = self.session.priced.conditions, self.table
        cards = conditions.catalogue.of(self.operator.id)
        if not isinstance(card, RateCard):
            hidden = {"no_cards", "example"} if cards else {"name", "tariff"}
            # A card that a list names and that is missing stays in view, marked.
            hidden -= {"tariff"} if values.get("tariff") else set()
            return _CONNECTION | _WITH_A_CARD | hidden | RATES
        needs, is_gas = needs_of(self.tables), card.fuel == "gas"
        shown = {"booked_kwh" if is_gas else "mic_kva"} if needs.capacity else set()
        shown |= {"power_factor"} if needs.power_factor and not is_gas else set()
        return (_CONNECTION - shown) | {"no_cards", "example"}

    def asks(self, values: Mapping[str, Any]) -> Asks:
        if not isinstance(card := self.table, RateCard):
            return Asks(None)
        needs, is_gas = needs_of(self.tables), card.fuel == "gas"
        columns = ["total_kwh", *["day_kwh", "night_kwh"] * needs.day_and_night]
        return Asks(
            card.fuel,
            needs.peak or (is_gas and needs.capacity),
            needs.day_and_night,
            "By the card's hours" if named_hours(card) else "",
            month_columns=columns + ["peak_kw"] * needs.peak + ["excess_mwh"] * needs.excess_energy,
            help=f"The day is {card.day_start} to {card.day_end}." * needs.day_and_night,
        )

    def _next_hours(self, rows: Sequence[Row], index: int) -> Row:
        names = [*named_hours(card)] if isinstance(card := self.table, RateCard) else []
        return {"window": names[index]} if index < len(names) else {}

    def _add_example(self) -> None:
        with reporting(self, "Rate cards"):
            save_table(example_card(date.today().year))
            self.session.reload_catalogue()
            self.editors["mic_kva"].setFocus()
