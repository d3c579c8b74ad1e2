"""What makes up a price: groups that open into their charges."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QHelpEvent, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QSizePolicy,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolTip,
    QTreeWidget,
    QTreeWidgetItem,
)

from desktop.widgets import theme
from desktop.widgets.icons import draw_icon
from desktop.widgets.labels import tooltip
from desktop.widgets.painting import RIGHT, write
from desktop.widgets.rows_model import Index
from tariffs.display import shortened
from tariffs.documents.screen_price import Share, cost_text, unit_price_text

_KEY, _INDENT, _CHEVRON = 10, 20, 14


class SharesView(QTreeWidget):
    """It is as tall as its rows. `chosen` asks for the charge in hand to be explained."""

    chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setIndentation(0)
        theme.restyle(self, look="bare")
        self.setAccessibleName("What makes up the price")
        self.setItemDelegate(_ShareRow(self))
        self.setExpandsOnDoubleClick(False)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.shares: Sequence[Share] = ()
        self.currency, self._opened = "", set[str]()
        self._names: list[tuple[str, list[str]]] = []
        self.itemClicked.connect(self._clicked)
        self.itemActivated.connect(lambda item: None if item.childCount() else self.chosen.emit())
        self.itemExpanded.connect(self._folded)
        self.itemCollapsed.connect(self._folded)

    @property
    def charge(self) -> Share | None:
        """The one in hand."""
        index = self.currentIndex()
        return share if index.isValid() and not (share := self.share_at(index)).parts else None

    def share_at(self, index: Index) -> Share:
        parent = index.parent()
        return (self.shares[parent.row()].parts if parent.isValid() else self.shares)[index.row()]

    def show_shares(self, shares: Sequence[Share], currency: str) -> None:
        self.shares, self.currency = shares, currency
        names = [(share.name, [part.name for part in share.parts]) for share in shares]
        if names != self._names:
            self._names = names
            self.clear()
            for name, parts in names:
                group = QTreeWidgetItem(self, [name])
                group.addChildren([QTreeWidgetItem([part]) for part in parts])
                group.setExpanded(name in self._opened)
            self.updateGeometry()
        self.viewport().update()

    def row_height(self, *, is_part: bool) -> int:
        return self.fontMetrics().height() + (8 if is_part or len(self.shares) > 5 else 13)

    def sizeHint(self) -> QSize:
        parts = sum(len(parts) for name, parts in self._names if name in self._opened)
        groups = len(self._names) * self.row_height(is_part=False)
        return QSize(200, groups + parts * self.row_height(is_part=True))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def _clicked(self, item: QTreeWidgetItem) -> None:
        if item.childCount():
            item.setExpanded(not item.isExpanded())
        else:
            self.chosen.emit()

    def _folded(self, item: QTreeWidgetItem) -> None:
        (self._opened.add if item.isExpanded() else self._opened.discard)(item.text(0))
        self.updateGeometry()


class _ShareRow(QStyledItemDelegate):
    def __init__(self, view: SharesView) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, self._view.row_height(is_part=index.parent().isValid()))

    def helpEvent(
        self, event: QHelpEvent, view: QAbstractItemView, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        if index.isValid():
            QToolTip.showText(event.globalPos(), tooltip(shortened(index.data(), 200)), view)
        return True

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, box, is_part = self._view, QRect(option.rect), index.parent().isValid()
        share, font = view.share_at(index), view.font()
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.fillRect(box, theme.wash("info"))
        if not (view.indexBelow(index).parent().isValid()):
            painter.fillRect(box.left(), box.bottom(), box.width(), 1, theme.colour("line"))
        if not is_part:
            self._paint_key(painter, box, index.row())
        box.adjust(_INDENT + 8 * is_part, 0, -2, 0)
        write(painter, box, cost_text(share.amount, view.currency), font, "text", RIGHT)
        widest = max((cost_text(each.amount, view.currency) for each in view.shares), key=len)
        box.adjust(0, 0, -QFontMetrics(font).horizontalAdvance(widest) - 28, 0)
        price, small = (
            unit_price_text(share.cents_per_kwh, view.currency),
            theme.sized(font, theme.SMALL),
        )
        box.adjust(0, 0, -write(painter, box, price, small, "muted", RIGHT) - _CHEVRON - 8, 0)
        end = box.left() + write(painter, box, shortened(share.name, 200), font, "text")
        if share.parts:
            chevron = QRect(end + 4, box.center().y() - _CHEVRON // 2 + 1, _CHEVRON, _CHEVRON)
            draw_icon(painter, chevron, "down" if view.isExpanded(index) else "right", "text")

    def _paint_key(self, painter: QPainter, box: QRect, position: int) -> None:
        shades = theme.series()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(shades[position % len(shades)]))
        painter.drawRoundedRect(QRectF(box.left(), box.center().y() - 4, _KEY, _KEY), 2, 2)
