"""The form for other networks. The chosen rate card decides which figures are asked for."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QPushButton

from desktop.sites.site_form import SiteForm, shows_peaks
from desktop.widgets.editors import ComboBox, LineEditor, select
from desktop.widgets.labels import text_label, tooltip
from desktop.widgets.messages import reporting
from desktop.widgets.rows_grid import RowsEditor
from desktop.widgets.rows_model import Row
from tariffs.catalogue.example_card import example_card
from tariffs.catalogue.store import save_table
from tariffs.operators import needs_of
from tariffs.operators.base import Needs
from tariffs.operators.rate_card import RateCard
from tariffs.operators.rate_card.plan import named_hours

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_NO_CARDS = (
    "Here you price any other network, tax or levy, from a rate card that you enter once from "
    "the operator's price list. There are no cards yet."
)
_TYPED_AS = {
    "yearly": "Yearly figures",
    "by_hours": "Yearly, by the card's hours",
    "months": "Monthly figures",
}
_FIGURES = {
    *("mic_kva", "booked_kwh", "power_factor", "typed_as"),
    *("annual_kwh", "day_percent", "day_help", "by_hours", "peak_kw", "months", "paste"),
    *("aq_kwh", "mdq_kwh", "load_factor_percent"),
}
_WITH_A_CARD = {"meter", "meter_number", "connected_from", "connected_to", "also_pays"}


class CardForm(SiteForm):
    steering = ("tariff", "typed_as", "also_pays")
    shell_rows = ("cards",)

    def build(self) -> None:
        specs = self.specs
        self.example_button = QPushButton("Try a fictional example")
        self.example_button.setToolTip(tooltip("Adds a card of made-up rates to your tables."))
        self.example_button.clicked.connect(self._add_example)
        self.cards_button = QPushButton("Enter or import a rate card…")
        self.cards_button.clicked.connect(self.open_cards)
        self.add_widget("no_cards", text_label(_NO_CARDS))
        self.add_widget("cards", self.cards_button)
        self.add_widget("example", self.example_button)
        self.add("mic_kva", "booked_kwh", "power_factor")

        self.add_heading("Usage")
        self.typed_as, self.day_help = ComboBox(), text_label(tone="muted")
        self.typed_as.setAccessibleName("Typed as")
        self.typed_as.currentIndexChanged.connect(lambda: self.edited.emit("typed_as"))
        self.add_widget("typed_as", self.typed_as, "Typed as")
        self.add("annual_kwh", "day_percent", "aq_kwh")
        self.hours = RowsEditor(specs["by_hours"], least_rows=3)
        self.hours.rows.suggest = self._next_hours
        self.months = RowsEditor(specs["months"], least_rows=12)
        self.months.rows.suggest = self.next_month
        self.add_editor(self.hours)
        self.add_editor(self.months)
        self.add_widget("paste", text_label("Type here, or paste from Excel with Ctrl+V.", "muted"))
        self.add_widget("day_help", self.day_help)
        self.add("peak_kw", "mdq_kwh")
        self.add_editor(LineEditor([specs["load_factor_percent"]]), "Or load factor")
        self.add_meter()
        self.add_heading("Dates", folded=True)
        self.add("connected_from", "connected_to")

    def prepared(self, fields: Mapping[str, Any]) -> Mapping[str, Any]:
        if not fields.get("tariff"):
            cards = reversed(self.session.priced.conditions.catalogue.of(self.operator.id))
            self.tariff.set_choices({"": "Choose…"} | {card.tariff: card.title for card in cards})
        self._offer_ways([*_TYPED_AS], next((way for way in _TYPED_AS if fields.get(way)), ""))
        return fields

    def unused(self, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        conditions, card = self.session.priced.conditions, self.table
        cards = conditions.catalogue.of(self.operator.id)
        if not isinstance(card, RateCard):
            hidden = {"no_cards", "example"} if cards else {"name", "tariff"}
            # A card that a list names and that is missing stays in view, marked.
            hidden -= {"tariff"} if values.get("tariff") else set()
            return _FIGURES | _WITH_A_CARD | hidden | {"own_charges", "own_help"}
        tables = [card, *self.stack.tables]
        if conditions.term:
            tables = [each for table in tables for each in conditions.catalogue.in_series(table)]
        needs, is_gas = needs_of(tables), card.fuel == "gas"
        shown = self._typed_rows(card, needs, "by_hours" in values) if meter is None else set()
        if meter is not None and needs.peak and not shows_peaks(meter):
            shown.add("peak_kw")
        if needs.capacity:
            shown.add("booked_kwh" if is_gas else "mic_kva")
        if needs.power_factor and not is_gas:
            shown.add("power_factor")
        return (_FIGURES - shown) | {"no_cards", "example"}

    def _typed_rows(self, card: RateCard, needs: Needs, has_hours_typed: bool) -> set[str]:
        by_hours = has_hours_typed or named_hours(card)
        way = self._offer_ways([each for each in _TYPED_AS if each != "by_hours" or by_hours])
        is_gas = card.fuel == "gas"
        rows = {"typed_as", *{"yearly": ["aq_kwh" if is_gas else "annual_kwh"]}.get(way, [way])}
        if needs.day_and_night and not is_gas and way != "by_hours":
            self.day_help.setText(f"The day is {card.day_start} to {card.day_end}.")
            rows |= {"day_help", *["day_percent"] * (way == "yearly")}
        if is_gas and (needs.peak or needs.capacity):
            rows |= {"mdq_kwh", *["load_factor_percent"] * (way == "yearly")}
        elif needs.peak and way != "months":
            rows.add("peak_kw")
        columns = ["month", "total_kwh"]
        if not is_gas:
            columns += ["day_kwh", "night_kwh"] * needs.day_and_night + ["peak_kw"] * needs.peak
            columns += ["excess_mwh"] * needs.excess_energy
        self.months.rows.set_columns(columns)
        return rows | {"paste"} if way == "months" else rows

    def _offer_ways(self, ways: list[str], chosen: str | None = None) -> str:
        """Returns the way in which the usage is typed."""
        combo = self.typed_as
        chosen = combo.currentData() if chosen is None else chosen
        if ways != [combo.itemData(n) for n in range(combo.count())]:
            combo.blockSignals(True)
            combo.clear()
            for way in ways:
                combo.addItem(_TYPED_AS[way], way)
            combo.blockSignals(False)
        select(combo, max(0, combo.findData(chosen)))
        return str(combo.currentData())

    def _next_hours(self, rows: Sequence[Row], index: int) -> Row:
        names = [*named_hours(card)] if isinstance(card := self.table, RateCard) else []
        return {"window": names[index]} if index < len(names) else {}

    def _add_example(self) -> None:
        with reporting(self, "Rate cards"):
            save_table(example_card(date.today().year))
            self.session.reload_catalogue()
            self.editors["mic_kva"].setFocus()
