"""The top of the editor: a table's name, dates and source."""

from typing import Any

from PySide6.QtWidgets import QHBoxLayout

from desktop.widgets.editors import ChoiceEditor
from desktop.widgets.record_form import RecordForm
from desktop.widgets.table_pages.marks import Marks
from desktop.widgets.table_pages.pages import Page, lock_form
from desktop.widgets.theme import INSET
from tariffs.catalogue.editing.drafts import Draft, Review
from tariffs.catalogue.escalation import year_named
from tariffs.fields import Record, describe
from tariffs.operators.tables import ORIGINS

_COLUMNS = (
    (5, ("tariff", "network", "origin")),
    (3, ("valid_from", "valid_to")),
    (4, ("source", "reference")),
)
_DATES = ("valid_from", "valid_to")
_USERS_ORIGINS = ("entered", "escalated", "derived", "example")


class Heading(Page):
    """Until the user types a date, the dates follow the year in a new table's name."""

    def __init__(self, draft: Draft) -> None:
        specs = describe(draft.model)
        super().__init__("Heading", [n for _, names in _COLUMNS for n in names if n in specs])
        self._pattern = None if draft.replacing or not draft.start.get("valid_from") else draft.base
        self._forms: list[RecordForm] = []
        row = QHBoxLayout()
        row.setSpacing(INSET)
        for stretch, names in _COLUMNS:
            own = [name for name in names if name in specs]
            form = RecordForm(draft.model, own, columns=len(own))
            form.edited.connect(self._on_edit)
            row.addWidget(form, stretch)
            self._forms.append(form)
        self.column.addLayout(row)
        self.editors = {n: editor for form in self._forms for n, editor in form.editors.items()}
        origin = self.editors["origin"]
        assert isinstance(origin, ChoiceEditor)
        offered = (*_USERS_ORIGINS, draft.start.get("origin", "entered"))
        origin.set_choices({name: ORIGINS[name] for name in offered})

    def values(self) -> dict[str, Any]:
        return {name: value for form in self._forms for name, value in form.values().items()}

    def load(self, record: Record) -> None:
        for form in self._forms:
            form.load({name: record.get(name) for name in form.editors})

    def show_review(self, review: Review, marks: Marks) -> None:
        # The reason is in the list of checks: here it would make the grids jump while typing.
        for name, editor in self.editors.items():
            editor.mark([problem for problem in review.problems if problem.field == name])

    def go_to(self, path: str) -> None:
        self.editors[path].setFocus()

    def lock(self) -> None:
        for form in self._forms:
            lock_form(form)

    def _on_edit(self, name: str) -> None:
        if name in _DATES:
            self._pattern = None
        elif name == "tariff" and self._pattern:
            days = year_named(self._pattern, self.values().get("tariff", ""))
            for field, day in zip(_DATES, days or (), strict=False):
                self.editors[field].load({field: day.isoformat()})
        self.edited.emit(name)
