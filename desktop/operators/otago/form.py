"""The form for Otago Power."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QPushButton

from desktop.sites.site_form import SiteForm
from desktop.sites.usage.section import Asks
from desktop.widgets.labels import text_label, tooltip
from tariffs.operators import needs_of
from tariffs.operators.otago.individual_site import EXPORT_FIELDS
from tariffs.operators.otago.pricing import group_charges
from tariffs.operators.otago.table import INDIVIDUAL_GROUPS, LineTable

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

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
        self.add("kva", "loads", "km", "own_assets", "corporate_cap")
        self.add_usage()
        self.add("power_factor", *EXPORT_FIELDS)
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
        group, codes = values.get("group", "commercial"), self._codes(values)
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
        unused -= {"kva"} if needs_of(self.stack.tables).capacity else set()
        return unused | ({"power_factor"} if meter is None else set(EXPORT_FIELDS[:2]))

    def asks(self, values: Mapping[str, Any]) -> Asks:
        is_individual = values.get("group") in INDIVIDUAL_GROUPS and self._has_individual_rates()
        peak = (
            is_individual
            or "max_demand" in self._codes(values)
            or not values.keys().isdisjoint(_NEGOTIATED)
            or needs_of(self.stack.tables).peak
        )
        return Asks("electricity", peak, True, "By season", prefers_own_way=True)

    def _codes(self, values: Mapping[str, Any]) -> set[str]:
        group, table = values.get("group", "commercial"), self.table
        charges = group_charges(table, group) if isinstance(table, LineTable) else ()
        return {charge.code for charge, _ in charges}

    def _has_individual_rates(self) -> bool:
        conditions = self.session.priced.conditions
        # Under a term, its dates choose the tables.
        tables = conditions.catalogue.of("otago") if conditions.term else [self.table]
        return any(isinstance(table, LineTable) and table.individual for table in tables)
