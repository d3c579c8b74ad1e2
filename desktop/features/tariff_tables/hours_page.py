"""Rates that have their own hours, over a map of the week that shows what they leave out."""

from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHBoxLayout

from desktop.features.tariff_tables.hours_map import HoursMap
from desktop.widgets.editors import ComboBox, select
from desktop.widgets.labels import text_label
from desktop.widgets.table_pages.marked_rows import MarkedRows
from desktop.widgets.table_pages.marks import Marks
from desktop.widgets.table_pages.pages import RowsPage
from tariffs.catalogue.editing.charge_hours import ChargeHours, charge_hours, code_for
from tariffs.catalogue.editing.drafts import Review
from tariffs.display import listed, shortened
from tariffs.fields import FieldSpec, Record, describe
from tariffs.periods import MONTH_NAMES

_ADVICE = (
    "Type in the last row to add a charge. For rates that differ by the hour, give the charge "
    "several rows with the same name, such as 17:00 to 19:00 and 19:00 to 17:00."
)
_LOSS_ADVICE = "Leave this empty if there are no losses. Otherwise every half-hour needs one row."
_FIRST = (
    *("label", "rate", "factor", "rate_in", "unit", "per"),
    *("window", "start", "end", "days", "months", "other_hours"),
)


class HoursPage(RowsPage):
    """A charge's code is not the user's concern: it follows from the charge's name."""

    def __init__(self, spec: FieldSpec, known: Record) -> None:
        assert spec.inner
        self._model, self._known = spec.inner, known.get(spec.name, ())
        specs = describe(spec.inner)
        self._has_codes = "code" in specs
        names = [
            name for name in dict.fromkeys([*_FIRST, *specs]) if name in specs.keys() - {"code"}
        ]
        advice = spec.hint or (_ADVICE if "label" in specs else _LOSS_ADVICE)
        super().__init__(spec, MarkedRows(spec.inner, names), advice)
        self._charges: list[ChargeHours] = []
        self.charge, self.month, self.map = ComboBox(), ComboBox(), HoursMap()
        self.verdict = text_label()
        self.charge.setAccessibleName("Charge shown in the map")
        self.charge.setMinimumContentsLength(36)
        self.month.setAccessibleName("Month shown in the map")
        self.month.setMinimumContentsLength(10)
        self.month.addItems(MONTH_NAMES)
        self.charge.currentIndexChanged.connect(self._show_charge)
        self.month.currentIndexChanged.connect(self._show_month)
        self.grid.selectionModel().currentRowChanged.connect(self._follow)
        above = QHBoxLayout()
        for widget, stretch in ((self.charge, 0), (self.month, 0), (self.verdict, 1)):
            above.addWidget(widget, stretch)
        self.column.addLayout(above)
        self.column.addWidget(self.map)

    def values(self) -> dict[str, Any]:
        rows = self.rows.rows()
        if self._has_codes:
            rows = [{"code": self._code(row), **row} for row in rows]
        return {self.names[0]: rows}

    def load(self, record: Record) -> None:
        # A code that the name does not give, as an imported table may have, stays in view.
        self.rows.load(
            {n: v for n, v in row.items() if (n, v) != ("code", self._code(row))}
            for row in record.get(self.names[0], ())
        )

    def show_review(self, review: Review, marks: Marks) -> None:
        super().show_review(review, marks)
        self._charges = charge_hours(self._model, self.values()[self.names[0]])
        with QSignalBlocker(self.charge):
            self.charge.clear()
            for each in self._charges:
                self.charge.addItem("⚠ " * bool(each.faults) + shortened(each.title or self.title))
        self._follow()

    def go_to(self, path: str) -> None:
        """A fault in the hours belongs to no one cell, so it leads to the charge that has it."""
        faulty = next((each for each in self._charges if each.faults), None)
        if faulty and path == self.names[0]:
            path = f"{path}.{min(faulty.windows)}.start"
        super().go_to(path)

    def _code(self, row: Record) -> str:
        return code_for(str(row.get("label", "")), self._known) if self._has_codes else ""

    def _follow(self) -> None:
        """Show the charge of the row in hand, unless only another has a fault."""
        places, current = self.rows.places, self.grid.currentIndex().row()
        row = places.index(current) if current in places else None
        ranks = [(bool(each.faults), row in each.windows) for each in self._charges]
        select(self.charge, ranks.index(max(ranks)) if ranks else -1)
        self._show_charge()

    def _show_charge(self) -> None:
        for widget in (self.charge, self.month, self.map, self.verdict):
            widget.setVisible(bool(self._charges))
        if not self._charges:
            return
        charge = self._charges[self.charge.currentIndex()]
        if faulty := charge.faulty_months:
            self.verdict.say(shortened(f"Here {listed(charge.faults)}.", 200), "error")
            if self.month.currentIndex() not in faulty:
                select(self.month, faulty[0])
        else:
            self.verdict.say("Every half-hour of the year has exactly one row.", "good")
        self._show_month()

    def _show_month(self) -> None:
        charge = self._charges[self.charge.currentIndex()]
        names = [str(row.get("window", "")) for row in self.rows.rows()]
        self.map.show_week(charge.week(self.month.currentIndex()), names)
        self.map.setAccessibleDescription(self.verdict.text())
