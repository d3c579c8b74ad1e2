"""The options side by side."""

from typing import NamedTuple

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QWidget

from desktop.shell.frame import Shell
from desktop.widgets.labels import tooltip
from desktop.widgets.painting import RIGHT, write
from desktop.widgets.parts import action_button, icon_button, row
from desktop.widgets.theme import LARGE, SMALL, TIGHT, restyle, sized
from tariffs.display import counted, fixed, shortened
from tariffs.documents.screen_price import cost_text, shown_cost, unit_price_text
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import MOST_OPTIONS

_ACROSS, _DOWN = 11, 6
_WIDTH_DIGITS = 20


class Summary(NamedTuple):
    """What a tile says. `tone` is that of its `remark`."""

    name: str = ""
    unit_price: str = ""
    cost: str = ""
    remark: str = ""
    tone: str = "muted"


def summary_of(option: PricedQuote) -> Summary:
    name, term = shortened(option.option_name, 30), option.conditions.term
    if not option.totals:
        return Summary(name, cost="No price yet" if not option.outcomes else "No price")
    costs = [cost_text(shown_cost(sums.net, term), each) for each, sums in option.totals.items()]
    period = "a year" if option.months >= 12 else "in all"
    summary = Summary(name, cost=f"{' + '.join(costs)} {period}")
    (currency, totals), *others = option.totals.items()
    if not others:
        summary = summary._replace(unit_price=unit_price_text(totals.cents_per_kwh, currency))
    if option.unpriced:
        return summary._replace(remark=f"Without {counted(option.unpriced, 'site')}", tone="error")
    if others or totals.saving is None:
        return summary
    amount = cost_text(shown_cost(abs(totals.saving), term), currency)
    if totals.compared < totals.sites:
        share = f" on {counted(totals.compared, 'site')}"
    else:
        share = f" ({fixed(abs(percent), 1)}%)" if (percent := totals.saving_percent) else ""
    if totals.saving < 0:
        return summary._replace(remark=f"{amount} more{share}", tone="warning")
    return summary._replace(remark=f"Saves {amount}{share}", tone="good")


class Tile(QPushButton):
    def __init__(self, window: Shell, index: int) -> None:
        super().__init__(autoDefault=False)
        self._window, self._index, self.summary = window, index, Summary()
        self._small, self._large = sized(self.font(), SMALL), sized(self.font(), LARGE, bold=True)
        self._has_remark = False
        restyle(self, look="tile")
        self.setCheckable(True)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addActions([window.action(f"{verb} this option") for verb in ("Change", "Remove")])

    def show_summary(self, summary: Summary, *, has_remark: bool) -> None:
        """Tiles stand level, so all have a third line if one needs it."""
        if (summary, has_remark) != (self.summary, self._has_remark):
            before, self.summary, self._has_remark = self.sizeHint(), summary, has_remark
            words = [part for part in summary[:4] if part]
            self.setAccessibleName(", ".join(words))
            self.setToolTip(tooltip("\n".join([*words, "Double-click to change this option."])))
            self.update()
            if self.sizeHint() != before:
                self.updateGeometry()

    def nextCheckState(self) -> None:
        self._window.session.show_option(self._index)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Also the right button, so that the menu is for this option."""
        self.nextCheckState()
        super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.actions()[0].trigger()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = {Qt.Key.Key_Return: 0, Qt.Key.Key_Enter: 0, Qt.Key.Key_Delete: 1}
        if (action := keys.get(Qt.Key(event.key()))) is None:
            super().keyPressEvent(event)
        else:
            self.nextCheckState()
            self.actions()[action].trigger()

    def sizeHint(self) -> QSize:
        small, large = QFontMetrics(self._small), QFontMetrics(self._large)
        least = self.fontMetrics().horizontalAdvance("0") * _WIDTH_DIGITS
        width = max(least, large.horizontalAdvance(self.summary.cost) + 2)
        height = small.height() * (1 + self._has_remark) + large.height()
        return QSize(width + 2 * _ACROSS, height + 2 * _DOWN)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        summary, small = self.summary, self._small
        line = QRect(_ACROSS, _DOWN, self.width() - 2 * _ACROSS, QFontMetrics(small).height())
        cost = QRect(line.x(), line.bottom() + 1, line.width(), QFontMetrics(self._large).height())
        with QPainter(self) as painter:
            taken = write(painter, line, summary.unit_price, small, "muted", RIGHT) + TIGHT
            name_font = sized(small, bold=self.isChecked())
            shade = "accent" if self.isChecked() else "muted"
            write(painter, line.adjusted(0, 0, -taken, 0), summary.name, name_font, shade)
            write(painter, cost, summary.cost, self._large, "text")
            line.moveTop(cost.bottom() + 1)
            write(painter, line, summary.remark, small, summary.tone)


class OptionTiles(QWidget):
    def __init__(self, window: Shell) -> None:
        super().__init__()
        self._session = window.session
        compare = window.action("Compare 12, 24 and 36 months")
        self.usual = action_button(compare, "Compare 12, 24 and 36 months", icon="add")
        self.tiles = [Tile(window, index) for index in range(MOST_OPTIONS)]
        self.more, menu = icon_button("more", "More for the offer"), QMenu(self)
        menu.addActions([*window.menus.named["Offer"].actions(), window.action("Hide my margin")])
        self.more.setMenu(menu)
        line = row(self.usual, *self.tiles, self.more)
        for widget in (self.usual, self.more):
            line.setAlignment(widget, Qt.AlignmentFlag.AlignBottom)
        self.setLayout(line)
        self._session.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        priced, had_focus = self._session.priced, self.usual.hasFocus()
        summaries = [summary_of(each) for each in priced.options if each.option_name]
        has_remark = any(summary.remark for summary in summaries)
        for index, tile in enumerate(self.tiles):
            tile.setVisible(index < len(summaries))
            if index < len(summaries):
                tile.show_summary(summaries[index], has_remark=has_remark)
                tile.setChecked(index == priced.shown)
        if summaries and had_focus:
            self.tiles[priced.shown].setFocus()
        self.usual.setVisible(not summaries)
