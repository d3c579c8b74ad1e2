"""A site's charges: boxes for the usual rates, and a grid for any others."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtWidgets import QHeaderView, QWidget

from desktop.shell.session import CONCEALED
from desktop.sites.rates.boxes import RateBoxes
from desktop.sites.rates.every_column import edit_charges
from desktop.widgets.editors import Editor
from desktop.widgets.labels import text_label
from desktop.widgets.parts import button, column, row
from desktop.widgets.rows_grid import RowsEditor
from desktop.widgets.rows_model import Row
from tariffs.errors import Problem
from tariffs.fields import FieldSpec, Record
from tariffs.quotes.plain_rates import figures_in, rows_of

_COLUMNS = ("label", "per", "rate", "rate_in")


class RatesEditor(Editor):
    """`usual` are charges without a rate. The grid names them, and they count once given one."""

    wide = True

    def __init__(self, spec: FieldSpec, usual: Sequence[Record] = ()) -> None:
        self.boxes = RateBoxes(spec.label)
        super().__init__([spec], self.boxes)
        self._usual, self._others = usual, RowsEditor(spec, _COLUMNS, len(usual) + 1)
        self.rows, self.grid = self._others.rows, self._others.grid
        self.rows.suggest = self._suggest
        header = self.grid.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        # Each row of the field, and its box; none for a row of the grid.
        self._charges: list[Row] = []
        self._homes: list[str] = []
        text = "Other supplier costs" if usual else "Other charges"
        self.more = button(text, self._unfold, "A fee, a discount or a further rate.", look="link")
        self.in_full = button("By time or season…", self._edit_in_full, look="link")
        self.links = row(self.more, self.in_full, None)
        self._body, self._cover = QWidget(), text_label(CONCEALED, "muted")
        self._body.setLayout(column(self.boxes, self._others, self.links))
        self.row.addWidget(self._body, 1)
        self.row.addWidget(self._cover, 1)
        self._cover.hide()
        self._others.hide()
        self.boxes.edited.connect(self._gather)
        self._others.edited.connect(self._gather)

    def conceal(self, is_concealed: bool) -> None:
        if self._body.isHidden() != is_concealed:
            self._body.setHidden(is_concealed)
            self._cover.setVisible(is_concealed)

    def values(self) -> dict[str, Any]:
        return {self.names[0]: self._charges} if self._charges else {}

    def load(self, values: Mapping[str, Any]) -> None:
        given = values.get(self.names[0])
        given = given if isinstance(given, list | tuple) else ()
        self._charges = [dict(each) for each in given if isinstance(each, Mapping)]
        figures, self._homes = figures_in(self._charges)
        self.boxes.load(figures)
        others = [each for each, home in zip(self._charges, self._homes, strict=True) if not home]
        self.rows.load(others)
        self._others.setVisible(bool(others))
        self.more.setHidden(bool(others))

    def mark(self, problems: Sequence[Problem]) -> None:
        found: dict[str, list[Problem]] = {}
        for problem in problems:
            _, place, part, *_ = [*problem.field.split("."), "", ""]
            if not place.isdigit() or int(place) >= len(self._homes):
                continue
            home = self._homes[int(place)]
            if not home:
                in_grid = self._homes[: int(place)].count("")
                problem = problem._replace(field=f"{in_grid}.{part}".rstrip("."))
            elif home == "night_rate" and part in ("start", "end"):
                home = f"night_{part}"
            found.setdefault(home, []).append(problem)
        self._others.mark(self._in_grid(found.get("", ())))
        for name, editor in self.boxes.editors.items():
            editor.mark(found.get(name, ()))

    def _in_grid(self, problems: Sequence[Problem]) -> list[Problem]:
        """The grid may hold named rows without a rate, which are no part of the field."""
        counted = [n for n, each in enumerate(self.rows.rows()) if not self._is_unused(each)]
        placed = []
        for problem in problems:
            place, dot, part = problem.field.partition(".")
            if int(place) < len(counted):
                placed.append(problem._replace(field=f"{counted[int(place)]}{dot}{part}"))
        return placed

    def _is_unused(self, charge: Row) -> bool:
        return charge in self._usual

    def _suggest(self, rows: Sequence[Row], index: int) -> Row:
        named = {each.get("label") for each in rows}
        left = [each for each in self._usual if each["label"] not in named]
        empty_above = sum(not each for each in rows[:index])
        return dict(left[empty_above]) if empty_above < len(left) else {}

    def _gather(self) -> None:
        plain = rows_of(self.boxes.figures())
        others = [each for each in self.rows.rows() if not self._is_unused(each)]
        self._charges, self._homes = [*plain.values(), *others], [*plain, *[""] * len(others)]
        self.edited.emit()

    def _unfold(self) -> None:
        self._others.show()
        self.grid.setFocus()
        self.more.hide()

    def _edit_in_full(self) -> None:
        if (rows := edit_charges(self, self.specs[0].label, self._charges)) is not None:
            self.load({self.names[0]: rows})
            self.edited.emit()
