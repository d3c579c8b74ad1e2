"""The form for Otago Power."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QPushButton

from desktop.sites.site_form import SiteForm, shows_peaks
from desktop.widgets.labels import text_label, tooltip
from tariffs.operators import needs_of
from tariffs.operators.otago.individual_site import EXPORT_FIELDS
from tariffs.operators.otago.pricing import group_charges
from tariffs.operators.otago.table import INDIVIDUAL_GROUPS, LineTable

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_ENERGY = ("winter_day_kwh", "summer_day_kwh", "night_kwh")
_NEGOTIATED = ("negotiated_kva", "penalty_rate")
_INDIVIDUAL = ("own_assets", "corporate_cap", *EXPORT_FIELDS)
_ONLY_AVERAGE = (
    "This tariff year has only the group's average. To price the site on its own figures, make a "
    "table in the pricing model, and choose it above."
)


class LineForm(SiteForm):
    steering = ("group",)
    shell_rows = ("model",)

    def build(self) -> None:
        self.add("group")
        self.add_widget("only_average", text_label(_ONLY_AVERAGE, "muted"))
        self.add("kva", "loads", "km", "own_assets", *_ENERGY, "max_demand_kva", "power_factor")
        self.add("corporate_cap", *EXPORT_FIELDS)
        self.add_meter()
        self.model_button = QPushButton("Pricing model…")
        self.model_button.setToolTip(
            tooltip("Work out rates from costs and assets, or price a major customer or generator.")
        )
        if self.shell:
            self.model_button.clicked.connect(
                self.shell.action("Otago Power pricing model").trigger
            )
        self.add_widget("model", self.model_button)
        self.add_heading("Negotiated capacity", folded=True)
        self.add(*_NEGOTIATED)

    def unused(self, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        group, table = values.get("group", "commercial"), self.table
        charges = group_charges(table, group) if isinstance(table, LineTable) else ()
        codes = {charge.code for charge, _ in charges}
        unused = {"kva", *_NEGOTIATED} if group == "unmetered" else {"loads"}
        if "zone" not in codes:
            unused.add("km")
        if group in INDIVIDUAL_GROUPS and self._has_individual_rates():
            unused |= {"only_average", *(EXPORT_FIELDS if group == "major" else ["corporate_cap"])}
            if not codes:
                unused.add("kva")
            if not codes or "own_assets" in values:
                unused.update(_NEGOTIATED)
        else:
            unused.update(_INDIVIDUAL)
            if group not in INDIVIDUAL_GROUPS:
                unused.add("only_average")
            if "max_demand" not in codes and values.keys().isdisjoint(_NEGOTIATED):
                unused.add("max_demand_kva")
        needs = needs_of(self.stack.tables)
        unused -= {"kva"} if needs.capacity else set()
        unused -= {"max_demand_kva"} if needs.peak else set()
        return unused | _given_by(meter)

    def _has_individual_rates(self) -> bool:
        conditions = self.session.priced.conditions
        # Under a term, its dates choose the tables.
        tables = conditions.catalogue.of("otago") if conditions.term else [self.table]
        return any(isinstance(table, LineTable) and table.individual for table in tables)


def _given_by(meter: "MeterData | None") -> set[str]:
    """The rows that meter data replaces; without any, the one that only it needs."""
    if meter is None:
        return {"power_factor"}
    rows = {*_ENERGY, "export_kwh", "export_winter_day_kwh"}
    return rows | {"max_demand_kva"} if shows_peaks(meter) else rows
