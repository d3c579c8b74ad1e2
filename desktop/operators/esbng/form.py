"""The form for ESB National Grid. Plain answers choose the schedule, and with it the rows."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from desktop.operators.esbng.station_picker import StationPicker
from desktop.sites.site_form import SiteForm
from desktop.sites.usage.section import Asks
from desktop.widgets.editors import ChoiceEditor
from desktop.widgets.field_text import value_of
from desktop.widgets.labels import text_label
from desktop.widgets.rows_grid import RowsEditor
from tariffs.operators.esbng.schedules import SCHEDULES
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.operators.esbng.trips import trip_help

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_GENERATION = {"station", "mec_mw", "location_rate", "trips", "trip_help", "commissioning_mwh"}
_NON_FIRM = {"shallow_mw", "non_firm_rate"}
_INTERCONNECTOR = {"entitlement_mw", "long_term_charge"}
_CONNECTION = {"connection", "mic_kva", "capacity_changes", "mic_changes_apply"}
_USAGE_HELP = {
    "generator": "The station's own import, if it has any.",
    "autoproducer": "Type the net import: what was drawn, less any export in the same half-hour.",
    "interconnector": "Type the exports above the entitlement, or use a file of trades.",
    "pes": "Use a file with the five series of term 2.3.",
}


class TransmissionForm(SiteForm):
    steering = ("role", "connection", "schedule", "voltage", "quarter_hourly_meter")
    worked_out_rows = ("schedule", "tariff", "quarter_hourly_meter")

    def build(self) -> None:
        specs = self.specs
        self.add("meter_number")
        self.add_editor(ChoiceEditor(specs["role"], empty=None))
        self.connection = ChoiceEditor(specs["connection"], empty=None)
        self.add_editor(self.connection)
        self.add("voltage", "mic_kva")

        self.add_heading("Generation")
        self.station = StationPicker(specs["station"], specs["station_unit"])
        self.add_editor(self.station)
        self.add("mec_mw", "location_rate", "shallow_mw", "non_firm_rate")

        self.add_usage()
        self.add("entitlement_mw", "long_term_charge")
        self.add_heading("Trips and commissioning", folded=True)
        self.trip_help = text_label(tone="muted")
        self.add("trips")
        self.add_widget("trip_help", self.trip_help)
        self.add("commissioning_mwh")

        self.add_heading("Dates and revisions", folded=True)
        self.add("connected_from", "connected_to")
        self.changes = RowsEditor(specs["capacity_changes"])
        self.add_editor(self.changes, specs["capacity_changes"].label)
        self.add("mic_changes_apply")

    def worked_out(self, values: Mapping[str, Any]) -> str:
        return values.get("schedule") or "The schedule follows from these answers"

    def prepared(self, fields: Mapping[str, Any]) -> Mapping[str, Any]:
        self.tariff.load(fields)
        self._follow_table()
        schedule = value_of(self.specs["schedule"], str(fields.get("schedule") or ""))
        answered = {**fields, **_answers_for(schedule)}
        unchosen = {"": "Choose…"} if self._leaves_connection_open(answered) else {}
        self.connection.set_choices({**unchosen, **self.specs["connection"].choices})
        return answered

    def answered(self, key: str) -> None:
        if key == "tariff":
            self._follow_table()
        elif key in ("role", "connection"):
            self.editors["schedule"].load({})
        elif key == "schedule":
            answers = _answers_for(self.editors["schedule"].values().get("schedule", ""))
            for name in answers:
                self.editors[name].load(answers)

    def unused(self, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        role, on_grid = values["role"], values["connection"] == "transmission"
        generates = role in ("generator", "autoproducer")
        self.changes.rows.set_columns(["date", "mic_mw", *["mec_mw"] * generates])
        unused: set[str] = set()
        for rows, applies in (
            (_GENERATION, generates),
            (_NON_FIRM, role == "generator" and on_grid),
            (_INTERCONNECTOR, role == "interconnector"),
            (_CONNECTION, generates or role == "demand"),
            ({"voltage"}, (generates or role == "demand") and not on_grid),
            ({"quarter_hourly_meter"}, role == "demand" and not on_grid),
            ({"entitlement_mw"}, meter is not None),
        ):
            unused |= set() if applies else rows
        return unused

    def _leaves_connection_open(self, fields: Mapping[str, Any]) -> bool:
        """Both systems have 110 kV, so for figures from a file the first choice is a guess."""
        voltage = value_of(self.specs["voltage"], str(fields.get("voltage") or ""))
        has_figures = bool(set(fields) - {"operator", "name", "tariff"})
        return has_figures and not fields.get("connection") and voltage in ("", "110kV")

    def asks(self, values: Mapping[str, Any]) -> Asks:
        role, columns = values["role"], ["day_kwh", "night_kwh", "peak_kw"]
        asks = Asks("electricity", True, True, help=_USAGE_HELP.get(role, ""))
        if role == "interconnector":
            return asks._replace(
                peak=False, only=("mega_months",), month_columns=["short_term_mwh"]
            )
        if values["connection"] == "transmission":
            columns += ["excess_mwh", *["non_firm_mwh"] * ("shallow_mw" in values)]
        return asks._replace(only=() if role == "pes" else None, month_columns=columns)

    def _follow_table(self) -> None:
        table = self.table if isinstance(self.table, TransmissionTable) else None
        self.station.set_table(table)
        self.trip_help.setText(trip_help(table) if table else "")


def _answers_for(schedule_id: str) -> dict[str, str]:
    if schedule := SCHEDULES.get(schedule_id):
        return {"role": schedule.role, "connection": schedule.connection or "distribution"}
    return {}
