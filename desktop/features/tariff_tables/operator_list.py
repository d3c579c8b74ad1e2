"""The operators down the side of the Tariffs place, each with how far its rates reach."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from desktop.widgets.field_text import short_day_text
from desktop.widgets.painting import fill_rounded, write
from desktop.widgets.rows_model import Index
from desktop.widgets.theme import SMALL, restyle, sized
from tariffs.catalogue import Catalogue
from tariffs.catalogue.index import Heading
from tariffs.display import counted
from tariffs.operators import LISTINGS

ALL = ""
_REACH, _SHADE = Qt.ItemDataRole.AccessibleDescriptionRole, Qt.ItemDataRole.UserRole


class OperatorList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.ids = [*LISTINGS, ALL]
        self.setAccessibleName("Operators")
        self.setItemDelegate(_TwoLines(self))
        self.setFixedWidth(self.fontMetrics().averageCharWidth() * 30)
        restyle(self, look="bare")
        for each in self.ids:
            QListWidgetItem(LISTINGS[each].name if each else "All tables", self)
        self.setCurrentRow(0)

    @property
    def chosen(self) -> str:
        return self.ids[self.currentRow()]

    def choose(self, operator: str) -> None:
        self.setCurrentRow(self.ids.index(operator))

    def show_catalogue(self, catalogue: Catalogue, today: date) -> None:
        for position, each in enumerate(self.ids):
            headings = [entry.heading for entry in catalogue.entries_of(each)]
            everything = counted(len(catalogue.entries), "table"), "muted"
            text, shade = _reach(headings, today) if each else everything
            self.item(position).setData(_REACH, text)
            self.item(position).setData(_SHADE, shade)


def _reach(headings: Sequence[Heading], today: date) -> tuple[str, str]:
    """Until the first of its networks runs out. One that has already ended does not count."""
    if not headings:
        return "No tables yet", "muted"
    ends = {heading.series: heading.in_force.last for heading in headings}
    if running := [ends[each.series] for each in headings if each.in_force.holds(today)]:
        return f"In force, to {short_day_text(min(running))}", "good"
    last = max(ends.values())
    return f"Ended {short_day_text(last)}" if last < today else "None in force today", "warning"


class _TwoLines(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, option.fontMetrics.height() * 2 + 20)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        box, state = option.rect.adjusted(0, 2, 0, -2), QStyle.StateFlag
        if option.state & state.State_Selected:
            edge = "accent" if option.state & state.State_HasFocus else ""
            fill_rounded(painter, box, "info_wash", edge)
        elif option.state & state.State_MouseOver:
            fill_rounded(painter, box, "muted_wash")
        upper = QRect(box.left() + 9, box.top() + 7, box.width() - 18, box.height() // 2 - 7)
        lower = upper.translated(0, upper.height() + 1)
        write(painter, upper, index.data(), sized(option.font, bold=True), "text")
        if reach := index.data(_REACH):
            write(painter, lower, reach, sized(option.font, SMALL), index.data(_SHADE))
