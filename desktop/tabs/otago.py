"""The form for Otago Power."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from desktop.tabs.site_form import SiteForm, shows_peaks
from tariffs.operators.otago.pricing import group_charges
from tariffs.operators.otago.table import LineTable

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_ENERGY = ("winter_day_kwh", "summer_day_kwh", "night_kwh")
_NEGOTIATED = ("negotiated_kva", "penalty_rate")


class LineForm(SiteForm):
    steering = ("group",)

    def build(self) -> None:
        self.add("group", "kva", "loads", "km", *_ENERGY, "max_demand_kva", "power_factor")
        self.add_meter()
        self.add_heading("Negotiated capacity", folded=True)
        self.add(*_NEGOTIATED)

    def unused(self, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        group, table = values.get("group", "commercial"), self.table
        charges = group_charges(table, group) if isinstance(table, LineTable) else ()
        codes = {charge.code for charge, _ in charges}
        unused = {"kva", *_NEGOTIATED} if group == "unmetered" else {"loads"}
        if "zone" not in codes:
            unused.add("km")
        if "max_demand" not in codes and "negotiated_kva" not in values:
            unused.add("max_demand_kva")
        if meter is None:
            return unused | {"power_factor"}
        if shows_peaks(meter):
            unused.add("max_demand_kva")
        return unused | set(_ENERGY)
