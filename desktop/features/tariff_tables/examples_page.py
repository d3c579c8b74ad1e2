"""A table's worked examples: a site's figures, the printed total, and what the table gives."""

from functools import cache
from typing import Any

from pydantic import create_model
from PySide6.QtCore import Qt

from desktop.widgets.rows_model import Index
from desktop.widgets.table_pages.marked_rows import MarkedRows
from desktop.widgets.table_pages.marks import Mark, Marks
from desktop.widgets.table_pages.pages import RowsPage
from tariffs.catalogue.editing.drafts import Review
from tariffs.catalogue.editing.typical_customers import typical_customers
from tariffs.display import fixed
from tariffs.fields import FieldSpec, Model, Number, Record, describe, field
from tariffs.operators import OPERATORS
from tariffs.operators.sites import Site
from tariffs.operators.tables import WorkedExample

_ADVICE = (
    "Type the paper's worked examples, if it has any. The table is saved only if each comes out "
    "within its allowed difference. A row without a printed total is not kept."
)
_OWN = ("total", "tolerance")
_OUTCOME = "outcome"


class ExampleRows(MarkedRows):
    def __init__(self, site_model: type[Site]) -> None:
        super().__init__(_row_model(site_model))
        self.outcomes: dict[int, str] = {}

    def faint(self, position: int, spec: FieldSpec) -> str:
        if spec.name == _OUTCOME:
            return self.outcomes.get(position, "")
        return super().faint(position, spec)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags, is_outcome = super().flags(index), self.columns[index.column()].name == _OUTCOME
        return flags & ~Qt.ItemFlag.ItemIsEditable if is_outcome else flags

    def _reset(self, rows: list[dict[str, Any]]) -> None:
        # A paste may reach the last column, which is not the user's to fill.
        super()._reset([{n: v for n, v in row.items() if n != _OUTCOME} for row in rows])


class ExamplesPage(RowsPage):
    def __init__(self, spec: FieldSpec, operator: str) -> None:
        self._operator = operator
        self._examples = ExampleRows(OPERATORS[operator].site_model)
        super().__init__(spec, self._examples, _ADVICE)

    def show_fuel(self, fuel: object) -> None:
        """Offer the figures that typical customers of this table have."""
        sites = typical_customers(self._operator, fuel).values()
        names = dict.fromkeys(name for site in sites for name in site)
        self.rows.set_columns([*names, *_OWN, _OUTCOME])

    def values(self) -> dict[str, Any]:
        rows = self.rows.rows()
        own = [{name: row.pop(name) for name in _OWN if name in row} for row in rows]
        return {"examples": [{"site": site, **more} for site, more in zip(rows, own, strict=True)]}

    def load(self, record: Record) -> None:
        self.show_fuel(record.get("fuel"))
        self.rows.load(
            {**example["site"], **{name: example.get(name) for name in _OWN}}
            for example in record.get("examples", ())
        )

    def show_review(self, review: Review, marks: Marks) -> None:
        self._examples.outcomes = {}
        agreed = {}
        results = zip(self.rows.places, self.rows.rows(), review.examples, strict=True)
        for index, (position, row, result) in enumerate(results):
            if result.total is None:
                continue
            agrees = "total" in row and not result.fault
            self._examples.outcomes[position] = "✓ " * agrees + fixed(result.total, 2)
            if agrees:
                agreed[f"examples.{index}.{_OUTCOME}"] = Mark("good", "This example comes out.")
        super().show_review(review, marks | agreed)


@cache
def _row_model(site_model: type[Site]) -> type[Model]:
    """Only to describe the grid's columns."""
    infos = {
        name: info
        for name, info in site_model.model_fields.items()
        if not describe(site_model)[name].inner
    } | {name: WorkedExample.model_fields[name] for name in _OWN}
    columns: dict[str, Any] = {name: (info.annotation, info) for name, info in infos.items()}
    columns[_OUTCOME] = (Number | None, field("This table gives", default=None))
    return create_model("ExampleRow", __base__=Model, **columns)
