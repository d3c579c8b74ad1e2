"""Every site as a row, with its price or its problem, and its figures open to editing."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtWidgets import QWidget

from desktop.shell.session import Session
from desktop.shell.site_edits import edited, operator_of
from desktop.shell.tasks import run_task
from desktop.widgets.field_text import text_of, value_of
from desktop.widgets.labels import tooltip
from desktop.widgets.messages import Cancelled
from desktop.widgets.painting import RIGHT
from desktop.widgets.rows_model import Index
from desktop.widgets.theme import ink, wash
from tariffs.display import money, shortened
from tariffs.documents.screen_price import site_warnings, unit_price_text
from tariffs.documents.site_list.fields import site_fields
from tariffs.fields import FieldSpec, is_blank
from tariffs.operators import OPERATORS
from tariffs.quotes.priced import Progress
from tariffs.quotes.priced_site import Bill, Refusal
from tariffs.quotes.quote import SiteEntry
from tariffs.text_parsing import parse_number

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_RESULTS = {"place": "Row", "total": "Total", "average": "Per kWh", "problem": "Problem or warning"}
_FIRST = ("place", "name", "operator", "total", "average", "problem")
_OPERATOR_NAMES = {operator.id: operator.name for operator in OPERATORS.values()}


class SitesTableModel(QAbstractTableModel):
    """`order` holds the places in the quote of the rows shown. An edit never moves its row.

    It sorts and filters by itself: a proxy would call into Python for every comparison.
    """

    def __init__(self, session: Session, owner: QWidget) -> None:
        super().__init__(owner)
        self._session, self._owner, self._sites = session, owner, 0
        self.specs = site_fields() | {
            "operator": replace(site_fields()["operator"], kind="choice", choices=_OPERATOR_NAMES)
        }
        self._words, self._only_bad = "", False
        self._sorting = (0, Qt.SortOrder.AscendingOrder)
        self.keys = [*_FIRST]
        self.order: list[int] = []
        self.refill()

    def narrow(self, words: str, only_bad: bool) -> None:
        self._words, self._only_bad = words.casefold().strip(), only_bad
        self.refill()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order)
        self.refill()

    def refill(self) -> None:
        """With progress, if it takes a while. Cancelling leaves the rows in the quote's order."""
        keys, order = self.keys, [*range(len(self._session.priced.outcomes))]
        if len(order) < self._sites:
            self._show(keys, [])  # Or rows that are gone would be painted meanwhile.
        self._sites = len(order)
        with suppress(Cancelled):
            keys, order = run_task(self._owner, "Sorting the sites", self._arranged)
        self._show(keys, order)

    def _show(self, keys: list[str], order: list[int]) -> None:
        self.beginResetModel()
        self.keys, self.order = keys, order
        self.endResetModel()

    def _arranged(self, progress: Progress) -> tuple[list[str], list[int]]:
        priced, (column, direction) = self._session.priced, self._sorting
        used: set[str] = set()
        ranks = {}
        for site, outcome in enumerate(priced.outcomes):
            progress(site, len(priced.outcomes))
            used.update(priced.quote.sites[site].fields, _faulty_fields(outcome))
            if self._matches(site):
                ranks[site] = self._sort_key(site, self.keys[column])
        typed = [n for n, spec in self.specs.items() if n in used and spec.kind != "rows"]
        is_descending = direction == Qt.SortOrder.DescendingOrder
        order = sorted(ranks, key=ranks.__getitem__, reverse=is_descending)
        return list(dict.fromkeys([*self.keys, *typed])), order

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def flags(self, index: Index) -> Qt.ItemFlag:
        # Asked for every chosen cell, so it must be quick.
        return _flags(self.keys[index.column()])

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == _Role.DisplayRole:
            key = self.keys[section]
            return _RESULTS.get(key) or self.specs[key].heading.replace(" (", "\n(")
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        site, key = self.order[index.row()], self.keys[index.column()]
        if role in (_Role.DisplayRole, _Role.EditRole):
            text = self.text(site, key)
            return text if role == _Role.EditRole else shortened(text, 300)
        if role == _Role.TextAlignmentRole:
            is_number = key in self.specs and self.specs[key].kind == "number"
            return RIGHT if is_number or key in ("total", "average") else None
        outcome = self._session.priced.outcomes[site]
        if role == _Role.ForegroundRole and key == "problem":
            return ink("error" if isinstance(outcome, Refusal) else "warning")
        if role == _Role.BackgroundRole and key in _faulty_fields(outcome):
            return wash("error")
        if role == _Role.ToolTipRole and (key == "problem" or key in _faulty_fields(outcome)):
            return tooltip(self.text(site, "problem"))
        return None

    def setData(self, index: Index, value: Any, role: int = 2) -> bool:
        self.write([index], str(value))
        return True

    def write(self, indexes: Iterable[Index], text: str) -> None:
        """Put one text in each of these cells that can be typed in."""
        sites = self._session.quote.sites
        changed: dict[int, SiteEntry] = {}
        for index in indexes:
            site, key = self.order[index.row()], self.keys[index.column()]
            if self.flags(index) & Qt.ItemFlag.ItemIsEditable and (
                text != self.text(site, key) or sites[site].fault
            ):
                changed[site] = _with_field(changed.get(site, sites[site]), self.specs[key], text)
        self.change(changed, "Edit sites")

    def change(self, entries: Mapping[int, SiteEntry], label: str) -> None:
        if entries:
            self._session.set_entries(entries, label)
            last = self.index(len(self.order) - 1, len(self.keys) - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def text(self, site: int, key: str) -> str:
        priced = self._session.priced
        entry, outcome = priced.quote.sites[site], priced.outcomes[site]
        if key == "place":
            return entry.place.replace("row ", "") or str(site + 1)
        if key == "operator":
            # A bill has it at hand, and looking up every site's would slow a sort.
            operator = outcome.operator.id if isinstance(outcome, Bill) else operator_of(entry)
            if operator:
                return _OPERATOR_NAMES[operator]
        if key not in _RESULTS:
            spec, value = self.specs[key], entry.fields.get(key)
            if spec.kind == "choice" and isinstance(value, str) and value in spec.choices:
                return spec.choices[value]  # Without matching its spelling, which slows a sort.
            return text_of(spec, value)
        if isinstance(outcome, Refusal):
            return {"total": "No price", "problem": outcome.error.plain}.get(key, "")
        if key == "problem":
            return " ".join(site_warnings(self._session.on_screen(outcome)))
        if key == "total":
            return money(outcome.total, outcome.currency)
        return unit_price_text(outcome.cents_per_kwh, outcome.currency)

    def _sort_key(self, site: int, key: str) -> tuple[str, Decimal]:
        outcome = self._session.priced.outcomes[site]
        if key == "place":
            return "", Decimal(site)
        if isinstance(outcome, Bill) and key in ("total", "average"):
            amount = outcome.total if key == "total" else outcome.cents_per_kwh
            return outcome.currency, amount or Decimal(0)
        if key in self.specs and self.specs[key].kind == "number":
            if (value := self._session.quote.sites[site].fields.get(key)) is None:
                return "", Decimal(0)
            with suppress(ValueError):
                return "0", parse_number(value)
        return self.text(site, key).casefold(), Decimal(0)

    def _matches(self, site: int) -> bool:
        if self._only_bad and isinstance(self._session.priced.outcomes[site], Bill):
            return False
        if not self._words:
            return True
        values = map(str, self._session.quote.sites[site].fields.values())
        text = " ".join([*values, self.text(site, "operator"), self.text(site, "problem")])
        return all(word in text.casefold() for word in self._words.split())


@cache
def _flags(key: str) -> Qt.ItemFlag:
    flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
    is_typed = key not in _RESULTS and (key == "meter_number" or not key.startswith("meter_"))
    return flags | Qt.ItemFlag.ItemIsEditable if is_typed else flags


def _faulty_fields(outcome: Bill | Refusal) -> list[str]:
    return [each.field for each in outcome.error.problems] if isinstance(outcome, Refusal) else []


def _with_field(entry: SiteEntry, spec: FieldSpec, text: str) -> SiteEntry:
    fields = {name: value for name, value in entry.fields.items() if name != spec.name}
    if not is_blank(text):
        fields[spec.name] = value_of(spec, text)
    return edited(entry, fields, [spec.name])
