"""The list itself. It follows the quote as each point is settled."""

from functools import partial

from PySide6.QtWidgets import QWidget

from desktop.shell.frame import Shell
from desktop.sites.notices import apply_mend
from desktop.widgets.banner import Banner, in_two
from desktop.widgets.labels import text_label
from desktop.widgets.parts import Sheet, button, column, row, scrolling
from desktop.widgets.theme import GAP, INSET, TITLE
from tariffs.documents.checklist import Check, checklist

_WIDTH = 860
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
        needed = holder.heightForWidth(_WIDTH - 4 * INSET) + self.fontMetrics().height() * 7
        self.resize(self.width(), min(self.height(), needed))

    def _fill(self) -> None:
        for banner in self.rows:
            banner.hide()
            banner.deleteLater()
        session = self._window.session
        checks = checklist(session.priced, hides_margin=session.hides_margin)
        self.rows = [*map(self._banner, checks)] or [Banner(_ALL_CLEAR, "good")]
        buttons = [each for banner in self.rows for each in banner.buttons.values()]
        for banner in self.rows:
            self._list.addWidget(banner)
        width = max((each.sizeHint().width() for each in buttons), default=0)
        for each in buttons:
            each.setFixedWidth(width)
        next(iter(buttons), self.close_button).setFocus()

    def _banner(self, check: Check) -> Banner:
        first, rest = in_two(check.text)
        buttons = {check.mend.label: partial(self._mend, check)}
        return Banner(first, check.level, buttons, f"{rest} {check.advice}".strip())

    def _mend(self, check: Check) -> None:
        if check.mend.action:
            self.accept()
        if check.option is not None:
            self._window.session.show_option(check.option)
        apply_mend(self._window, check.mend, check.sites)
