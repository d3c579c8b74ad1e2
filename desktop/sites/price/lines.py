"""A bill's lines, with each charge's months folded under it."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QTreeWidget, QTreeWidgetItem

from desktop.widgets.labels import tooltip
from tariffs.charges import ChargeLine, total_of
from tariffs.display import fixed, number, shortened, symbol
from tariffs.periods import Month
from tariffs.quotes.bills import Bill
from tariffs.quotes.stacking import line_prefix

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_NUMBER_COLUMNS = (1, 2, 3)
_MOST_ROWS_SHOWN = 9
_SHORTEST_LABEL = "Network cap…"
_LONGEST_MONTH_DAYS = 31
_Key = tuple[str, str, str]


def by_charge(bill: Bill) -> dict[_Key, list[ChargeLine]]:
    """Network charges first, then the seller's own."""
    groups: dict[_Key, list[ChargeLine]] = {}
    for line in sorted(bill.lines, key=lambda each: each.charge.code == "own"):
        charge = line.charge
        groups.setdefault((charge.code, charge.label, charge.rate_unit), []).append(line)
    return groups


def month_of(line: ChargeLine) -> Month | None:
    """The month of a line that is for a month or less."""
    is_monthly = line.days and line.days.days <= _LONGEST_MONTH_DAYS
    return Month.of(line.days.first) if line.days and is_monthly else None


def _under_networks(bill: Bill) -> dict[_Key, list[ChargeLine]]:
    """On a site that pays several networks, each heads its charges. A heading has no code."""
    rest, groups = by_charge(bill), {}
    for prefix in dict.fromkeys(map(line_prefix, bill.tables)) if bill.site.also_pays else ():
        its = [key for key in rest if key[0] != "own" and key[1].startswith(prefix)]
        if its:
            groups["", prefix.removesuffix(": "), ""] = [n for key in its for n in rest[key]]
        for key in its:
            groups[key[0], key[1].removeprefix(prefix), prefix + key[2]] = rest.pop(key)
    return groups | rest


class LinesView(QTreeWidget):
    """Items are reused from one keystroke to the next, and months are filled only when open."""

    chosen_changed = Signal()

    def __init__(self) -> None:
        super().__init__(columnCount=4)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setAccessibleName("Charges")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setAllColumnsShowFocus(True)
        self.setIndentation(self.fontMetrics().height())
        self.header().setStretchLastSection(False)
        self.header().setSectionsMovable(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column in _NUMBER_COLUMNS:
            self.headerItem().setTextAlignment(column, _RIGHT)
        self._groups: dict[_Key, list[ChargeLine]] = {}
        self._widths: dict[int, int] = {}
        self._rows_shown = 0
        self.itemExpanded.connect(self._fill)
        self.itemCollapsed.connect(self._fill)
        self.itemSelectionChanged.connect(self.chosen_changed)

    @property
    def chosen(self) -> Sequence[ChargeLine]:
        for item in self.selectedItems():
            groups, parent = list(self._groups.values()), item.parent()
            lines = groups[self.indexOfTopLevelItem(parent or item)]
            return [lines[parent.indexOfChild(item)]] if parent else lines[:60]
        return ()

    def show_bill(self, bill: Bill) -> None:
        groups = _under_networks(bill)
        self.blockSignals(True)
        if list(groups) != list(self._groups):
            self.clear()
        self._groups = groups
        self.setHeaderLabels(
            ["Charge", "Quantity", "Rate", f"Amount, {symbol(bill.currency).strip()}"]
        )
        self._fill()
        self.blockSignals(False)

    def sizeHint(self) -> QSize:
        rows = min(self._rows_shown, _MOST_ROWS_SHOWN) * max(self.sizeHintForRow(0), 0)
        return QSize(400, self.header().sizeHint().height() + rows + 2 * self.frameWidth() + 2)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fill(self) -> None:
        rows: list[list[str]] = []
        root = self.invisibleRootItem()
        for index, ((code, label, _), lines) in enumerate(self._groups.items()):
            if not code:
                rows.append([label, "", "", fixed(total_of(lines), 2)])
                _embolden(_written(root, index, rows[-1]))
                continue
            label = label.removesuffix(" charge")
            rows.append([f"{label} (own)" if code == "own" else label, *_figures(lines)])
            item = _written(root, index, rows[-1])
            policy = QTreeWidgetItem.ChildIndicatorPolicy
            item.setChildIndicatorPolicy(
                policy.ShowIndicator if len(lines) > 1 else policy.DontShowIndicator
            )
            shown = lines if item.isExpanded() and len(lines) > 1 else []
            while item.childCount() > len(shown):
                item.takeChild(len(shown))
            for position, line in enumerate(shown):
                rows.append([line.period, *_figures([line])])
                _written(item, position, rows[-1])
        metrics = self.fontMetrics()
        for column in _NUMBER_COLUMNS:
            texts = [self.headerItem().text(column), *(row[column] for row in rows)]
            self._widths[column] = metrics.horizontalAdvance(max(texts, key=len) + "000")
        self._fit_columns()
        if len(rows) != self._rows_shown:
            self._rows_shown = len(rows)
            self.updateGeometry()

    def _fit_columns(self) -> None:
        """Where room is short, quantity and then rate give way: the working has them too."""
        label_width = self.fontMetrics().horizontalAdvance(_SHORTEST_LABEL) + self.indentation()
        room = self.viewport().width() - label_width
        for column, width in reversed(self._widths.items()):
            room -= width
            self.setColumnHidden(column, room < 0 and column != _NUMBER_COLUMNS[-1])
            self.setColumnWidth(column, width)


def _figures(lines: Sequence[ChargeLine]) -> list[str]:
    """The quantity, rate and amount of one line, or what several have in common."""
    charge, quantities = lines[0].charge, [line.quantity.value for line in lines]
    rates = {line.rate.value for line in lines}
    if len(lines) == 1 or charge.accrues == "flow":
        quantity = f"{number(sum(quantities), 3)} {charge.unit}"
    elif len(set(quantities)) == 1:
        # Under a term a yearly charge has a line for each part of a year, which is no multiple.
        times = (
            f"{len(lines)} × " if charge.accrues != "standing" or all(map(month_of, lines)) else ""
        )
        quantity = f"{times}{number(quantities[0], 3)} {charge.unit}"
    else:
        quantity = f"{len(lines)} lines"
    rate = f"{number(rates.pop(), 4)} {charge.rate_unit}" if len(rates) == 1 else "varies"
    return [quantity, rate, fixed(total_of(lines), 2)]


def _embolden(item: QTreeWidgetItem) -> None:
    font = item.font(0)
    font.setBold(True)
    for column in (0, _NUMBER_COLUMNS[-1]):
        item.setFont(column, font)


def _written(parent: QTreeWidgetItem, index: int, texts: Sequence[str]) -> QTreeWidgetItem:
    item = parent.child(index)
    if item is None:
        item = QTreeWidgetItem(parent)
        item.setSizeHint(0, QSize(0, QFontMetrics(item.font(0)).height() + 6))
        item.setToolTip(0, tooltip(texts[0]))
        for column in _NUMBER_COLUMNS:
            item.setTextAlignment(column, _RIGHT)
    for column, text in enumerate(texts):
        item.setText(column, shortened(text, 80))
    return item
