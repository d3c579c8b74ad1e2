"""A site in the list: its name and cost, over what it is and any warning."""

from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractListModel, QModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from desktop.shell.session import Session
from desktop.widgets.icons import SIZE, draw_icon
from desktop.widgets.labels import tooltip
from desktop.widgets.painting import LEFT, RIGHT, fill_rounded, write
from desktop.widgets.rows_model import Index
from desktop.widgets.theme import SMALL, Tone, sized
from tariffs.catalogue.names import network_name
from tariffs.display import shortened
from tariffs.documents.screen_price import cost_text, shown_cost, site_warnings
from tariffs.quotes.priced_site import Refusal

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_State = QStyle.StateFlag


class Summary(NamedTuple):
    name: str
    cost: str
    about: str
    mark: Tone | None = None
    reason: str = ""


class SitesModel(QAbstractListModel):
    """A row past the last site is one that is being added."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._count = session, 0

    def show_rows(self, count: int) -> None:
        if count > self._count:
            self.beginInsertRows(_ROOT, self._count, count - 1)
            self._count = count
            self.endInsertRows()
        elif count < self._count:
            self.beginRemoveRows(_ROOT, count, self._count - 1)
            self._count = count
            self.endRemoveRows()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def summary(self, position: int) -> Summary:
        outcomes = self._session.priced.outcomes
        if position >= len(outcomes):
            return Summary("New site", "", "Choose its tab, and type its figures")
        outcome = outcomes[position]
        name = shortened(outcome.name, 200)
        if isinstance(outcome, Refusal):
            reason = shortened(outcome.error.problems[0].text, 400)
            return Summary(name, "No price", reason, "error", outcome.error.plain)
        about = f"{outcome.fuel.capitalize()}  ·  {shortened(network_name(outcome.table))}"
        warnings = "\n".join(site_warnings(self._session.on_screen(outcome)))
        term = self._session.priced.conditions.term
        cost = cost_text(shown_cost(outcome.total, term), outcome.currency)
        return Summary(name, cost, about, "warning" if warnings else None, warnings)

    def data(self, index: Index, role: int = 0) -> Any:
        if role == _Role.DisplayRole:
            return self.summary(index.row()).name
        if role in (_Role.ToolTipRole, _Role.AccessibleDescriptionRole):
            name, cost, about, _, reason = self.summary(index.row())
            text = f"{name}: {cost}\n{reason[:600] or about}"
            return tooltip(text) if role == _Role.ToolTipRole else text
        return None


class SiteRow(QStyledItemDelegate):
    def __init__(self, view: QWidget, model: SitesModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, self._view.fontMetrics().height() * 2 + 20)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        site, font = self._model.summary(index.row()), self._view.font()
        box = option.rect.adjusted(0, 2, 0, -2)
        if option.state & _State.State_Selected:
            fill_rounded(painter, box, "info_wash", "accent" * self._view.hasFocus())
        elif option.state & _State.State_MouseOver:
            fill_rounded(painter, box, "muted_wash")
        box.adjust(9, 7, -10, -7)
        upper = QRect(box.left(), box.top(), box.width(), box.height() // 2)
        lower = upper.translated(0, upper.height() + 1)
        used = write(
            painter, upper, site.cost, font, "error" if site.mark == "error" else "text", RIGHT
        )
        name_box = upper.adjusted(0, 0, -used - 8, 0)
        write(painter, name_box, site.name, sized(font, bold=True), "text", LEFT)
        if site.mark:
            corner = QRect(lower.right() - SIZE + 2, lower.top() + 1, SIZE, SIZE)
            draw_icon(painter, corner, site.mark, site.mark)
            lower.adjust(0, 0, -SIZE - 4, 0)
        write(painter, lower, site.about, sized(font, SMALL), "muted", LEFT)
