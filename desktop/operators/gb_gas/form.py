"""The form for British gas. The exit zone gives the network, and a postcode may give the zone."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from desktop.sites.site_form import SiteForm
from desktop.sites.usage.section import Asks
from desktop.widgets.editors import ChoiceEditor, LineEditor
from tariffs.errors import InputError, Problem
from tariffs.operators import needs_of
from tariffs.operators.gb_gas.postcodes import SERIES
from tariffs.operators.gb_gas.table import NetworkRates, zone_code

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_BY_BILL = "Zone not on the bill? Import the networks' calculator for postcodes"


class BritishGasForm(SiteForm):
    steering = ("exit_zone",)
    worked_out_rows = ("tariff", "monthly_read")

    def build(self) -> None:
        self.add("meter_number", "postcode")
        self.editors["meter_number"].box.setProperty("placeholderText", "MPRN, if you have it")
        self.zones = ChoiceEditor(self.specs["exit_zone"])
        self.add_editor(self.zones)
        soq = LineEditor([self.specs["mdq_kwh"], self.specs["mdq_mwh"]])
        soq.line.setPlaceholderText("Or it is estimated")
        self.add_editor(soq)
        self.add_usage()

    def series(self, values: Mapping[str, Any]) -> str:
        return self.operator.id

    def prepared(self, fields: Mapping[str, Any]) -> Mapping[str, Any]:
        self._list_zones(fields.get("tariff"))
        zone = fields.get("exit_zone")
        return {**fields, "exit_zone": zone_code(str(zone))} if zone else fields

    def answered(self, key: str) -> None:
        if key == "tariff":
            chosen = self.zones.values()
            self._list_zones(self.tariff.values().get("tariff"))
            self.zones.load(chosen)
        elif key == "postcode" and self._has_postcodes and self.editors[key].values():
            # The zone of the postcode before must not outlast it.
            found = self._looked_up()
            self.zones.load({} if isinstance(found, InputError) else found)

    def worked_out(self, values: Mapping[str, Any]) -> str:
        table = self.table
        zone = isinstance(table, NetworkRates) and table.zone_named(values.get("exit_zone", ""))
        if zone:
            return f"{zone.network}, zone {zone.zone}"
        return "The exit zone follows from the postcode" if self._has_postcodes else _BY_BILL

    def unused(self, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        return set() if self._has_postcodes else {"postcode"}

    def asks(self, values: Mapping[str, Any]) -> Asks:
        return Asks("gas", needs_of(self.stack.tables).peak)

    def show_problems(self, problems: Iterable[Problem]) -> list[Problem]:
        """Where the postcode gave no zone, say why."""
        if not self.zones.values() and isinstance(found := self._looked_up(), InputError):
            problems = [*found.problems, *(each for each in problems if each.field != "exit_zone")]
        return super().show_problems(problems)

    @property
    def _has_postcodes(self) -> bool:
        return bool(self.session.catalogue.entries_of(self.operator.id, SERIES))

    def _looked_up(self) -> Mapping[str, Any] | InputError:
        typed = self.editors["postcode"].values()
        try:
            return self.operator.looked_up(typed, self.session.catalogue)
        except InputError as error:
            return error

    def _list_zones(self, tariff: object) -> None:
        table = self._table_named(tariff)
        zones = table.zones if isinstance(table, NetworkRates) else ()
        self.zones.set_choices({each.zone: f"{each.zone} · {each.network}" for each in zones})
