"""The form for British electricity. The MPAN gives the region, and the capacity the tariff."""

from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from desktop.sites.site_form import SiteForm
from desktop.sites.usage.section import Asks
from desktop.widgets.editors import ChoiceEditor, LineEditor
from tariffs.errors import InputError
from tariffs.fields import is_blank, validate
from tariffs.operators import needs_of
from tariffs.operators.gb_electricity.groups import GROUP_CHOICES, VOLTAGE_CHOICES
from tariffs.operators.gb_electricity.regions import REGION_CHOICES
from tariffs.operators.gb_electricity.site import BritishSite
from tariffs.usage.fields import MICS

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_CHOICES = {"region": REGION_CHOICES, "voltage": VOLTAGE_CHOICES, "tariff_group": GROUP_CHOICES}
_ONLY_WITH_A_MIC = {"power_factor", "triad_kw"}


class BritishPowerForm(SiteForm):
    steering = ("voltage",)
    worked_out_rows = ("region", "tariff", "tariff_group")

    def build(self) -> None:
        self.add("meter_number")
        self.editors["meter_number"].box.setProperty("placeholderText", "13 digits, from the bill")
        self.add_editor(ChoiceEditor(self.specs["voltage"], empty="Not said"))
        mic = LineEditor([self.specs[name] for name in reversed(MICS)])
        mic.line.setPlaceholderText("If it has one")
        self.add_editor(mic, "Agreed capacity (MIC)")
        self.add_usage()
        self.add_heading("Power factor, Triads and losses", folded=True)
        self.add("power_factor", "triad_kw", "loss_factor")

    def prepared(self, fields: Mapping[str, Any]) -> Mapping[str, Any]:
        """A list may give a region by its letter, or a voltage as 11 kV."""
        named = dict(fields)
        for name, choices in _CHOICES.items():
            with suppress(KeyError, ValueError):
                named[name] = choices.match(fields[name])
        return named

    def series(self, values: Mapping[str, Any]) -> str | None:
        # A chosen region stands even while the MPAN is half typed.
        name = "meter_number" if is_blank(values.get("region")) else "region"
        try:
            site = validate(BritishSite, {"operator": self.operator.id, name: values.get(name)})
            return self.operator.series_for(site)
        except InputError:
            return None

    def worked_out(self, values: Mapping[str, Any]) -> str:
        return self.series(values) or "The region and tariff follow from the MPAN"

    def unused(self, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        return set() if _has_mic(values) else set(_ONLY_WITH_A_MIC)

    def asks(self, values: Mapping[str, Any]) -> Asks:
        needs = needs_of(self.stack.tables)
        return Asks("electricity", _has_mic(values) or needs.peak, needs.day_and_night)


def _has_mic(values: Mapping[str, Any]) -> bool:
    return not values.keys().isdisjoint(MICS)
