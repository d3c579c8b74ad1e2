"""The pricing model's figures, a tab for each kind."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from desktop.widgets.labels import text_label
from desktop.widgets.record_form import RecordForm
from desktop.widgets.rows_grid import RowsGrid
from desktop.widgets.rows_model import RowsModel
from tariffs.errors import Problem
from tariffs.fields import describe
from tariffs.operators.otago.cost_model.inputs import COMPONENTS, PricingModel

_COLUMNS = {
    "Revenue requirement": COMPONENTS,
    "Sharing the costs": (
        *("buildings", "corporate_cap", "grid_energy", "grid_demand"),
        *("urban_km", "urban_weight", "rural_weight"),
    ),
    "The model": ("name", "fixed_rates", "illustrative"),
}
_GRIDS = {
    "assets": "Historical book values, without the own assets of major customers and generators. "
    "You can paste from Excel into any grid.",
    "customers": "Each is priced on its own. Only a generator has the three export figures. "
    "Right-click a row to remove it.",
    "groups": "Everyone else. Point at a heading to see what it means.",
    "held_rates": "Used only when the fixed and zone rates are held. Give a rate, or a revenue "
    "and a quantity. A charge without a row here is derived.",
}


class ModelInputs(QTabWidget):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.forms: list[RecordForm] = []
        self.grids: dict[str, RowsGrid] = {}
        self._titles = ["Costs and settings"]
        self.addTab(self._forms_page(), self._titles[0])
        for name, help_text in _GRIDS.items():
            self._titles.append(describe(PricingModel)[name].label)
            self.addTab(self._grid_page(name, help_text), self._titles[-1])

    def draft(self) -> dict[str, Any]:
        values = {name: value for form in self.forms for name, value in form.values().items()}
        return values | {name: grid.rows.rows() for name, grid in self.grids.items()}

    def load(self, draft: Mapping[str, Any]) -> None:
        for form in self.forms:
            form.load({name: draft[name] for name in form.editors if name in draft})
        for name, grid in self.grids.items():
            grid.rows.load(draft.get(name, ()))

    def show_problems(self, problems: Sequence[Problem]) -> None:
        """Marks each cell, and counts them on its tab."""
        for form in self.forms:
            form.show_problems(problems)
        for name, grid in self.grids.items():
            grid.rows.show_problems(p for p in problems if p.field.startswith(f"{name}."))
        tabs = [self._tab_of(problem) for problem in problems]
        for tab, title in enumerate(self._titles):
            self.setTabText(tab, f"{title} ({tabs.count(tab)} to do)" if tab in tabs else title)

    def go_to(self, problem: Problem) -> None:
        name, *place = problem.field.split(".")
        self.setCurrentIndex(self._tab_of(problem))
        if grid := self.grids.get(name):
            grid.setFocus()
            if place:
                rows = grid.rows
                columns = [column.name for column in rows.columns]
                column = columns.index(place[-1]) if place[-1] in columns else 0
                grid.setCurrentIndex(rows.index(rows.places[int(place[0])], column))
        for form in self.forms:
            if name in form.editors:
                form.editors[name].setFocus()

    def _tab_of(self, problem: Problem) -> int:
        name = problem.field.split(".")[0]
        return [*self.grids].index(name) + 1 if name in self.grids else 0

    def _forms_page(self) -> QWidget:
        page = QWidget()
        layout = QHBoxLayout(page)
        layout.setSpacing(24)
        for heading, names in _COLUMNS.items():
            form = RecordForm(PricingModel)
            form.add_heading(heading)
            form.add(*names)
            form.edited.connect(self.edited)
            layout.addWidget(form, 1)
            self.forms.append(form)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(page)
        return scroll

    def _grid_page(self, name: str, help_text: str) -> QWidget:
        spec = describe(PricingModel)[name]
        assert spec.inner
        grid = self.grids[name] = RowsGrid(RowsModel(spec.inner))
        grid.setAccessibleName(spec.label)
        header = grid.horizontalHeader()
        header.setSectionResizeMode(header.ResizeMode.ResizeToContents)
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0") * 11)
        grid.rows.edited.connect(self.edited)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.addWidget(text_label(help_text, "muted"))
        layout.addWidget(grid, 1)
        return page
