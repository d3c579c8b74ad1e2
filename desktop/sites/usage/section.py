"""The Usage rows of a site's form, and which of them apply."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabBar, QWidget

from desktop.sites.usage.chart import UsageCard
from desktop.sites.usage.winter import WinterEditor
from desktop.widgets.editors import ChoiceEditor, ComboBox, LineEditor, select
from desktop.widgets.labels import text_label
from desktop.widgets.record_form import RecordForm
from desktop.widgets.rows_grid import RowsEditor
from desktop.widgets.theme import SMALL, restyle
from tariffs.metering.options import YEAR_FIELDS
from tariffs.usage.fields import REGISTERS

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

TOTAL, BILLS, METER = range(3)
_TYPED_AS = {
    "annual": "One figure",
    "registers": "Day and night",
    "months": "Monthly, in kWh",
    "mega_months": "Monthly, in MWh",
}
_TO_MEGA = {"day_kwh": "day_mwh", "night_kwh": "night_mwh", "peak_kw": "peak_mw"}
_PASTE = "Type here, or paste from Excel with Ctrl+V."


class Asks(NamedTuple):
    """What a site's price needs of its usage. With no `fuel`, it can have no usage yet.

    `own_way` is the title of the operator's own way to type a year. `only` allows just some ways,
    and none at all leaves only a meter file. `month_columns` replace the usual ones.
    """

    fuel: str | None
    peak: bool = False
    day_and_night: bool = False
    own_way: str = ""
    prefers_own_way: bool = False
    only: Sequence[str] | None = None
    month_columns: Sequence[str] = ()
    help: str = ""


class UsageSection:
    """Adds its rows to a form. `keys` are those rows, and `shown` picks among them."""

    def __init__(self, form: RecordForm, meter_box: QWidget, own_fields: Sequence[str]) -> None:
        self._form, self._own = form, own_fields
        specs, before = form.specs, set(form.keys)
        self._peak = "max_demand_kva" if "max_demand_kva" in specs else "peak_kw"
        self.ways, self.typed_as = _ways_bar(), ComboBox()
        self.typed_as.setAccessibleName("Typed as")
        self.ways.currentChanged.connect(lambda: form.edited.emit("usage_way"))
        self.typed_as.currentIndexChanged.connect(self._retyped)
        self._help, self._hint = (text_label(tone="muted", scale=SMALL) for _ in range(2))
        self.bills, self.card = RowsEditor(specs["bills"], least_rows=4), UsageCard()
        self.months = RowsEditor(specs["months"], least_rows=12) if "months" in specs else None
        self._typed_as: str | None = None
        form.add_heading("Usage")
        form.add_widget("usage_way", self.ways)
        form.add_widget("usage_help", self._help)
        form.add_widget("typed_as", self.typed_as, "Typed as")
        self._add("annual_kwh", "aq_kwh", *REGISTERS, *own_fields)
        for editor in filter(None, (self.bills, self.months)):
            form.add_editor(editor)
        form.add_widget("usage_hint", self._hint)
        form.add_widget("meter", meter_box)
        form.add_editor(ChoiceEditor(specs["load_shape"], empty="Not said"))
        self._add("day_percent", self._peak, "mdq_kwh")
        if "load_factor_percent" in specs:
            form.add_editor(LineEditor([specs["load_factor_percent"]]), "Or load factor")
        form.add_editor(WinterEditor(specs["winter_percent"]))
        form.add("assume_peak")
        form.add_widget("usage_chart", self.card)
        form.add(*YEAR_FIELDS)
        self.keys = set(form.keys) - before

    def load(self, fields: Mapping[str, Any], way: int | None = None) -> None:
        """Turn to the way in which a site's usage is given; for a site with none, to `way`."""
        bills, months = (_columns_in(fields.get(name)) for name in ("bills", "months"))
        if months:
            self._typed_as = "mega_months" if months & {*_TO_MEGA.values()} else "months"
        elif "day_kwh" in bills or any(fields.get(name) is not None for name in REGISTERS):
            self._typed_as = "registers"
        elif any(fields.get(name) is not None for name in self._own):
            self._typed_as = "own"
        else:
            is_annual = any(name.startswith(("annual_", "aq_")) for name in fields)
            self._typed_as = "annual" if is_annual or bills else None
        self.turn_to(METER if fields.get("meter_file") else BILLS if bills else way or TOTAL)

    def turn_to(self, way: int) -> None:
        with QSignalBlocker(self.ways):
            self.ways.setCurrentIndex(way)

    def shown(self, asks: Asks, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        if asks.fuel is None:
            return set()
        way = METER if meter is not None or asks.only == () else self.ways.currentIndex()
        if way == BILLS and asks.only:
            self.turn_to(way := TOTAL)
        self.ways.setTabVisible(BILLS, asks.only is None)
        self._help.setText(asks.help)
        rows = {"usage_way"} if asks.only != () else set()
        rows |= {"usage_help"} if asks.help and meter is None else set()
        rows |= {"usage_chart"} if self.card.has_usage else set()
        if way == METER:
            rows |= {"meter", *(YEAR_FIELDS if meter is not None else ())}
            needs_peak = meter is not None and not _shows_peaks(meter)
            return rows | self._peak_rows(asks, values) if needs_peak else rows
        return rows | self._typed_rows(asks, values, way)

    def _typed_rows(self, asks: Asks, values: Mapping[str, Any], way: int) -> set[str]:
        is_gas, typed_as = asks.fuel == "gas", self._offer(asks, way, values)
        rows = {"typed_as"} if self.typed_as.count() > 1 else set()
        if asks.only is None:
            rows.add("winter_percent" if is_gas else "load_shape")
        if way == BILLS:
            energy = ("day_kwh", "night_kwh") if typed_as == "registers" else ("kwh",)
            self.bills.rows.set_columns(["from", "to", *energy])
            self._hint.setText(f"{_PASTE} You can also drop a file of bills on the window.")
            rows |= {"bills", "usage_hint"}
            rows |= {"meter_scale_to_year"} if values.get("meter_scale_to_year") else set()
        elif typed_as.endswith("months") and self.months:
            self.months.rows.set_columns(self._month_columns(asks, typed_as))
            self._hint.setText(_PASTE)
            rows = (rows | {"months", "usage_hint"}) - {"winter_percent", "load_shape"}
            return (
                rows | self._peak_rows(asks, values) - {"load_factor_percent"} if is_gas else rows
            )
        elif typed_as == "annual":
            rows.add("aq_kwh" if is_gas else "annual_kwh")
            rows |= {"day_percent"} if asks.day_and_night and not is_gas else set()
        else:
            rows.update(REGISTERS if typed_as == "registers" else self._own)
        return rows | self._peak_rows(asks, values)

    def _peak_rows(self, asks: Asks, values: Mapping[str, Any]) -> set[str]:
        if not asks.peak:
            return set()
        if asks.fuel == "gas":
            return {"mdq_kwh", "load_factor_percent"}
        return {"assume_peak"} if values.get("assume_peak") else {self._peak, "assume_peak"}

    def _offer(self, asks: Asks, way: int, values: Mapping[str, Any]) -> str:
        """List the ways to type the figures. Returns the one chosen."""
        titles = {"annual": _TYPED_AS["annual"]} if asks.fuel == "gas" else dict(_TYPED_AS)
        if way == BILLS:
            titles = {n: title for n, title in titles.items() if not n.endswith("months")}
        elif self.months and asks.fuel == "gas":
            titles["months"] = _TYPED_AS["months"]
        if way == TOTAL and (asks.own_way or self._typed_as == "own"):
            titles["own"] = asks.own_way or "By time of use"
        titles = {n: title for n, title in titles.items() if n in (asks.only or titles)}
        combo = self.typed_as
        if [*titles] != [combo.itemData(n) for n in range(combo.count())]:
            with QSignalBlocker(combo):
                combo.clear()
                for name, title in titles.items():
                    combo.addItem(title, name)
        select(combo, max(0, combo.findData(self._typed_as or "own" * asks.prefers_own_way)))
        return str(combo.currentData())

    def _retyped(self) -> None:
        """Monthly figures keep their digits when the unit is changed."""
        before, self._typed_as = self._typed_as, self.typed_as.currentData()
        if self.months and {before, self._typed_as} == {"months", "mega_months"}:
            to_kilo = {mega: kilo for kilo, mega in _TO_MEGA.items()}
            renamed = to_kilo if self._typed_as == "months" else _TO_MEGA
            columns = [renamed.get(each.name, each.name) for each in self.months.rows.columns]
            self.months.rows.set_columns(columns, renamed)
        self._form.edited.emit("typed_as")

    @staticmethod
    def _month_columns(asks: Asks, typed_as: str) -> list[str]:
        if asks.fuel == "gas":
            return ["month", "total_kwh"]
        energy = ["day_kwh", "night_kwh"] if asks.day_and_night else ["total_kwh"]
        columns = asks.month_columns or [*energy, *["peak_kw"] * asks.peak]
        in_mega = typed_as == "mega_months"
        return ["month", *(_TO_MEGA.get(name, name) if in_mega else name for name in columns)]

    def _add(self, *names: str) -> None:
        self._form.add(*(name for name in names if name in self._form.specs))


def _ways_bar() -> QTabBar:
    bar = QTabBar(expanding=True, drawBase=False, usesScrollButtons=False)
    bar.setAccessibleName("Usage is given as")
    for title in ("A year’s total", "Bills", "Meter file"):
        bar.addTab(title)
    restyle(bar, look="segments")
    return bar


def _columns_in(rows: object) -> set[str]:
    rows = rows if isinstance(rows, list | tuple) else ()
    return {name for row in rows if isinstance(row, Mapping) for name in row}


def _shows_peaks(meter: "MeterData") -> bool:
    """Daily electricity readings and bills do not, so the peak is still typed beside them."""
    from tariffs.metering.profile import GasDays, Profile

    return meter.shows_peaks if isinstance(meter, Profile) else isinstance(meter, GasDays)
