"""The form for ESB National Grid. Plain answers choose the schedule, and with it the rows."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from desktop.operators.esbng.station_picker import StationPicker
from desktop.sites.site_form import SiteForm, shows_peaks
from desktop.widgets.editors import ChoiceEditor, ComboBox, select
from desktop.widgets.field_text import value_of
from desktop.widgets.labels import text_label
from desktop.widgets.rows_grid import RowsEditor
from tariffs.operators.esbng.schedules import SCHEDULES
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.operators.esbng.trips import trip_help

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_YEARLY, _MONTHLY_MEGA, _MONTHLY_KILO = range(3)
_TO_KILO = {"day_mwh": "day_kwh", "night_mwh": "night_kwh", "peak_mw": "peak_kw"}
_YEAR_ROWS = {"annual_mwh", "day_percent", "peak_mw"}
_MONTH_ROWS = {"months", "paste"}
_GENERATION = {"station", "mec_mw", "location_rate", "trips", "trip_help", "commissioning_mwh"}
_NON_FIRM = {"shallow_mw", "non_firm_rate"}
_INTERCONNECTOR = {"entitlement_mw", "long_term_charge"}
_CONNECTION = {"connection", "mic_mw", "capacity_changes", "mic_changes_apply", "typed_as"}
_USAGE_HELP = {
    "generator": "The station's own import, if it has any.",
    "autoproducer": "Type the net import: what was drawn, less any export in the same half-hour.",
    "interconnector": "Type the exports above the entitlement, or use a file of trades.",
    "pes": "Use a file with the five series of term 2.3.",
}


class TransmissionForm(SiteForm):
    steering = ("role", "connection", "schedule", "voltage", "quarter_hourly_meter", "typed_as")

    def build(self) -> None:
        specs = self.specs
        self.add_editor(ChoiceEditor(specs["role"], empty=None))
        self.connection = ChoiceEditor(specs["connection"], empty=None)
        self.add_editor(self.connection)
        self.add("voltage", "mic_mw", "quarter_hourly_meter")
        self.add_editor(ChoiceEditor(specs["schedule"], empty="Follows from the answers"))

        self.add_heading("Generation")
        self.station = StationPicker(specs["station"], specs["station_unit"])
        self.add_editor(self.station)
        self.add("mec_mw", "location_rate", "shallow_mw", "non_firm_rate")

        self.add_heading("Usage")
        self.usage_help, self.typed_as = text_label(tone="muted"), ComboBox()
        self.typed_as.addItems(
            ["Yearly figures", "Monthly, in MWh and MW", "Monthly, in kWh and kW"]
        )
        self.typed_as.setAccessibleName("Typed as")
        self.typed_as.currentIndexChanged.connect(lambda: self.edited.emit("typed_as"))
        self.add_widget("usage_help", self.usage_help)
        self.add_widget("typed_as", self.typed_as, "Typed as")
        self.add("annual_mwh", "day_percent", "peak_mw")
        self.months = RowsEditor(specs["months"], ["month", *_TO_KILO], least_rows=12)
        self.months.rows.suggest = self.next_month
        self.add_editor(self.months)
        self.add_widget("paste", text_label("Type here, or paste from Excel with Ctrl+V.", "muted"))
        self.add("entitlement_mw", "long_term_charge")
        self.add_meter()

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

    def prepared(self, fields: Mapping[str, Any]) -> Mapping[str, Any]:
        self.tariff.load(fields)
        self._follow_table()
        rows = fields.get("months")
        rows = (
            [row for row in rows if isinstance(row, dict)] if isinstance(rows, list | tuple) else []
        )
        in_kilo = any(name in row for row in rows for name in _TO_KILO.values())
        select(self.typed_as, _MONTHLY_KILO if in_kilo else _MONTHLY_MEGA if rows else _YEARLY)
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
        elif key == "typed_as" and self.typed_as.currentIndex() != _YEARLY:
            in_kilo = self.typed_as.currentIndex() == _MONTHLY_KILO
            renamed = _TO_KILO if in_kilo else {kilo: mega for mega, kilo in _TO_KILO.items()}
            self.months.rows.set_columns(self._month_columns(self.values(every_row=True)), renamed)

    def unused(self, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        role, on_grid = values["role"], values["connection"] == "transmission"
        generates = role in ("generator", "autoproducer")
        self.months.rows.set_columns(self._month_columns(values))
        self.changes.rows.set_columns(["date", "mic_mw", *["mec_mw"] * generates])
        self.usage_help.setText(_USAGE_HELP.get(role, ""))
        by_month = role == "interconnector" or self.typed_as.currentIndex() != _YEARLY
        unused = set(_YEAR_ROWS if by_month else _MONTH_ROWS)
        for rows, applies in (
            (_GENERATION, generates),
            (_NON_FIRM, role == "generator" and on_grid),
            (_INTERCONNECTOR, role == "interconnector"),
            (_CONNECTION, generates or role == "demand"),
            ({"voltage"}, (generates or role == "demand") and not on_grid),
            ({"quarter_hourly_meter"}, role == "demand" and not on_grid),
            ({"usage_help"}, role in _USAGE_HELP and meter is None),
            ({"entitlement_mw"}, meter is not None),
            ({"typed_as", *_YEAR_ROWS, *_MONTH_ROWS}, meter is None and role != "pes"),
        ):
            unused |= set() if applies else rows
        if meter is not None and role != "interconnector" and not shows_peaks(meter):
            unused.discard("peak_mw")
        return unused

    def _leaves_connection_open(self, fields: Mapping[str, Any]) -> bool:
        """Both systems have 110 kV, so for figures from a file the first choice is a guess."""
        voltage = value_of(self.specs["voltage"], str(fields.get("voltage") or ""))
        has_figures = bool(set(fields) - {"operator", "name", "tariff"})
        return has_figures and not fields.get("connection") and voltage in ("", "110kV")

    def _month_columns(self, values: Mapping[str, Any]) -> list[str]:
        if values["role"] == "interconnector":
            return ["month", "short_term_mwh"]
        in_kilo = self.typed_as.currentIndex() == _MONTHLY_KILO
        columns = ["month", *(_TO_KILO.values() if in_kilo else _TO_KILO)]
        if values["connection"] == "transmission":
            columns += ["excess_mwh", *["non_firm_mwh"] * ("shallow_mw" in values)]
        return columns

    def _follow_table(self) -> None:
        table = self.table if isinstance(self.table, TransmissionTable) else None
        self.station.set_table(table)
        self.trip_help.setText(trip_help(table) if table else "")


def _answers_for(schedule_id: str) -> dict[str, str]:
    if schedule := SCHEDULES.get(schedule_id):
        return {"role": schedule.role, "connection": schedule.connection or "distribution"}
    return {}
