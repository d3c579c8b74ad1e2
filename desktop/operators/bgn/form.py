"""The form for Bord Gáis Networks."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from desktop.sites.site_form import SiteForm
from desktop.widgets.editors import LineEditor

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData


class GasForm(SiteForm):
    def build(self) -> None:
        self.add("aq_mwh", "mdq_mwh")
        self.add_editor(LineEditor([self.specs["load_factor_percent"]]), "Or load factor")
        self.add_meter()

    def unused(self, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        return set() if meter is None else {"aq_mwh", "mdq_mwh", "load_factor_percent"}
