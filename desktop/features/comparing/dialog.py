"""Prices side by side, with their differences and a chart."""

import json
from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from desktop.features.comparing.attachment import Attachment, attached
from desktop.features.comparing.view import ComparisonView
from desktop.shell.exporting import save_to_excel
from desktop.shell.frame import Shell
from desktop.widgets.labels import text_label
from tariffs.analysis.comparison.bills import Comparison, Option, compare_bills
from tariffs.display import shortened
from tariffs.sections import Section


class ComparisonDialog(QDialog):
    """`side` takes a panel of inputs. Only a comparison `of_open_quote` can join its workbook."""

    def __init__(
        self,
        window: Shell,
        title: str,
        *,
        of_open_quote: bool = True,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent or window)
        self.main = window
        self._names: Collection[str] = ()
        self.setWindowTitle(shortened(title, 100))
        self.setObjectName("sheet")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.view = ComparisonView()
        self.in_workbook = QCheckBox("Put this in the quote's &workbook and PDF")
        self.in_workbook.clicked.connect(self._attach)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.buttons.rejected.connect(self.reject)
        # Enter, after typing a figure, must not close the dialog.
        self.buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        self.save_button = self.add_button("&Save to Excel…")
        self.save_button.clicked.connect(self._save)
        self.side, foot, self.column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        self.side.addWidget(self.view, 1)
        foot.addWidget(self.in_workbook)
        foot.addWidget(self.buttons, 1)
        self.column.addLayout(self.side, 1)
        self.saved = text_label(tone="good")
        self.saved.setMinimumWidth(1)
        self.column.addWidget(self.saved)
        self.column.addLayout(foot)
        self.in_workbook.setVisible(of_open_quote)
        self.resize(self.screen().availableSize().boundedTo(window.size()) * 0.9)

    def add_button(self, text: str) -> QPushButton:
        button = self.buttons.addButton(text, QDialogButtonBox.ButtonRole.ActionRole)
        button.setAutoDefault(False)
        return button

    def show_comparison(self, comparison: Comparison, names: Collection[str] = ()) -> None:
        """`names` are the sites that it rests on; none is the whole quote."""
        ticked = self.in_workbook.isChecked()
        self._names = names
        self.view.show_comparison(comparison)
        self._enable(True)
        earlier = attached(self.main, comparison.sections[0].title)
        if ticked:
            self._attach()
        elif earlier and _alike(earlier(self.main.session.priced), comparison.sections):
            self.in_workbook.setChecked(True)

    def show_nothing(self, reason: str) -> None:
        self._detach()
        self.view.show_nothing(reason)
        self._enable(False)

    def _enable(self, enabled: bool) -> None:
        self.saved.hide()
        self.in_workbook.setEnabled(enabled)
        self.save_button.setEnabled(enabled)

    def _attach(self) -> None:
        if not self.in_workbook.isChecked():
            self._detach(always=True)
        elif self.view.comparison:
            Attachment(self.main, self.view.comparison.sections, self._names)
            self.main.session.changed.emit()

    def _detach(self, *, always: bool = False) -> None:
        shown = self.view.comparison
        ticked = always or self.in_workbook.isChecked()
        if shown and ticked and (earlier := attached(self.main, shown.sections[0].title)):
            earlier.remove()
            self.main.session.changed.emit()

    def _save(self) -> None:
        assert self.view.comparison
        if path := save_to_excel(self, self.windowTitle(), self.view.comparison.sections):
            self.saved.say(f"Saved as {path}")


def _alike(one: Sequence[Section], other: Sequence[Section]) -> bool:
    """The library gives back lists for tuples."""
    return json.dumps(one, default=str) == json.dumps(other, default=str)


def show_comparison(
    window: Shell, title: str, options: Sequence[Option], parent: QWidget | None = None
) -> ComparisonDialog:
    """Each (label, bill) against the first. Returns at once, with the dialog open.

    Raises InputError for bills in different currencies.
    """
    comparison = compare_bills(title, options)
    dialog = ComparisonDialog(window, title, parent=parent)
    dialog.show_comparison(comparison, {bill.name for _, bill in options})
    dialog.open()
    return dialog
