"""The choice to put the savings in the customer's files."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from tariffs.library.enclosures import Enclosures
from tariffs.quotes.priced import PricedQuote
from tariffs.sections import Section


class Inclusion(QObject):
    """`action` is the menu's tick. While it is ticked, this is one of the session's sections."""

    def __init__(self, window: Shell, action: QAction) -> None:
        super().__init__(window)
        self._window, self._session, self._action = window, window.session, action
        action.setCheckable(True)
        action.toggled.connect(self._toggled)
        # What one customer is shown says nothing of the next.
        self._session.opened.connect(lambda: action.setChecked(False))
        window.before_export.append(self._work_out)
        window.enclosers.append(self)

    def __call__(self, priced: PricedQuote) -> list[Section]:
        return self._state.sections(priced)

    def add_to(self, enclosures: Enclosures) -> Enclosures:
        if not self._action.isChecked():
            return enclosures
        return enclosures._replace(savings=self._state.assumptions.model_dump(mode="json"))

    def resume(self, enclosures: Enclosures) -> None:
        if enclosures.savings is not None:
            self._action.setChecked(True)
            self._state.take_from_quote(enclosures.savings)

    def _toggled(self, is_ticked: bool) -> None:
        from desktop.features.savings.state import SECTION, SavingsState

        if is_ticked:
            self._state: SavingsState = SavingsState.of(self._session)
            self._session.sections[SECTION] = self
        else:
            del self._session.sections[SECTION]

    def _work_out(self) -> bool:
        """Ahead of the file, with progress and Cancel. The section then finds the work done."""
        if self._action.isChecked():
            priced = self._session.priced
            run_task(
                self._window, "Working out the savings", lambda p: self._state.advice(priced, p)
            )
        return True
