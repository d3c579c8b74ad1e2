"""The list itself. It follows the quote as each point is settled."""

from functools import partial

from PySide6.QtWidgets import QWidget

from desktop.shell.frame import Shell
from desktop.sites.notices import apply_mend
from desktop.widgets.banner import Banner
from desktop.widgets.labels import text_label
from desktop.widgets.parts import Sheet, button, column, row, scrolling
from desktop.widgets.theme import GAP, INSET, TITLE
from tariffs.documents.checklist import Check, checklist

_WIDTH = 760
_ALL_CLEAR = "Nothing is missing, doubtful or estimated."


class ChecklistSheet(Sheet):
    def __init__(self, window: Shell) -> None:
        super().__init__(window, "Before sending", _WIDTH, window.height() - 80)
        self._window, self._list = window, column()
        self.rows: list[Banner] = []
        holder = QWidget()
        holder.setLayout(column(self._list, None))
        self.close_button = button("Close", self.reject)
        title = text_label("Before sending", bold=True, scale=TITLE)
        layout = column(title, (scrolling(holder), 1), row(None, self.close_button), spacing=GAP)
        layout.setContentsMargins(INSET, INSET, INSET, INSET)
        self.setLayout(layout)
        window.session.changed.connect(self._fill)
        self._fill()
        holder.ensurePolished()
        needed = holder.heightForWidth(_WIDTH - 4 * INSET) + self.fontMetrics().height() * 8
        self.resize(self.width(), min(self.height(), needed))

    def _fill(self) -> None:
        for banner in self.rows:
            banner.hide()
            banner.deleteLater()
        session = self._window.session
        self.rows = [
            Banner(each.text, each.level, {each.mend.label: partial(self._mend, each)}, each.advice)
            for each in checklist(session.priced, hides_margin=session.hides_margin)
        ] or [Banner(_ALL_CLEAR, "good")]
        for banner in self.rows:
            self._list.addWidget(banner)
        next(iter(self.rows[0].buttons.values()), self.close_button).setFocus()

    def _mend(self, check: Check) -> None:
        if check.mend.action:
            self.accept()
        apply_mend(self._window, check.mend, check.sites)
