"""Someone at the keyboard: types into the real window and answers its real dialogs."""

from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from desktop.widgets.editors import ChoiceEditor
from tariffs.operators import LISTINGS

ENTER = "the Enter key"


class User:
    """`answers` holds, in order, a button's text or ENTER for each message box, and a function
    for each other dialog. `files` holds what to pick in each chooser. `read` collects messages.

    A box with one button needs no answer. Any other dialog without one fails the test.
    """

    def __init__(self, monkeypatch):
        self.window = None
        self.answers, self.files, self.read, self.suggested = [], [], [], []
        self._faults, self._busy = [], []
        self._timer = QTimer(interval=5, timeout=lambda: QTimer.singleShot(0, self._look))
        self._timer.start()
        # The system's own choosers cannot be driven.
        for chooser in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, chooser, self._pick)
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *a: self._pick(*a, "")[0])

    def leave(self):
        self._timer.stop()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if self._faults:
            raise self._faults[0]
        assert not self.answers, "a question that the test expected was never asked"
        assert not self.files, "a file that the test offered was never asked for"

    def do(self, action, *answers, file=None):
        """Choose a menu item by its text."""
        self.answers += answers
        self.files += [file] if file else []
        self.window.action(action).trigger()

    def open(self, action):
        """The subpage that a menu item leads to."""
        self.do(action)
        return self.window.places.covers[-1]

    def tab(self, name):
        tabs = self.window.quote_page.tabs
        bar, index = tabs.bar, [LISTINGS[each].name for each in tabs.ids].index(name)
        QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(index).center())

    def fill(self, form=None, /, **values):
        """Type or choose each value in the row of that field, which must be in view."""
        form = form or self.window.quote_page.tabs.form
        for name, value in values.items():
            editor = form.editors[name]
            assert editor.isVisibleTo(form), f"{name} is not shown"
            if isinstance(editor, ChoiceEditor):
                assert editor.combo.findData(value) >= 0
                editor.combo.setCurrentIndex(editor.combo.findData(value))
                continue
            if getattr(editor, "units", None):
                editor.units.setCurrentIndex(editor.names.index(name))
            self.type(editor.box, str(value))

    def type(self, box, text):
        """Replace what is in a box."""
        box.setFocus()
        QTest.keyClick(box, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClick(box, Qt.Key.Key_Delete)
        if text.isascii() and text.isprintable():
            QTest.keyClicks(box, text)
        else:
            self.paste(box, text)

    def paste(self, widget, text):
        QApplication.clipboard().setText(text)
        QTest.keyClick(widget, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)

    def drop(self, path, *answers, on=None):
        self.answers += answers
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path)])
        keys = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
        rest = (Qt.DropAction.CopyAction, data, *keys)
        QApplication.sendEvent(on or self.window, QDragEnterEvent(QPointF(2, 2), *rest))
        QApplication.sendEvent(on or self.window, QDropEvent(QPointF(2, 2), *rest))
        QApplication.processEvents()

    @property
    def total(self):
        """The price of the site in view to the cent, as its headline's tooltip gives it."""
        label = self.window.quote_page.price.bill.total
        return label.accessibleDescription() if label.isVisible() else ""

    def _pick(self, parent, title, suggestion, kinds):
        self.suggested.append(suggestion)
        return (str(self.files.pop(0)) if self.files else ""), ""

    def _look(self):
        dialog = QApplication.activeModalWidget()
        # A sheet does not block the test, which drives it itself.
        if dialog is None or dialog in self._busy or dialog.objectName() in ("waiting", "sheet"):
            return
        self._busy.append(dialog)
        try:
            self._answer(dialog)
        except BaseException as fault:
            self._faults.append(fault)
            dialog.done(0)
        self._busy.remove(dialog)

    def _answer(self, dialog):
        if not isinstance(dialog, QMessageBox):
            assert self.answers, f"nobody expected the dialog “{dialog.windowTitle()}”"
            self.answers.pop(0)(dialog)
            return
        self.read.append(dialog.detailedText() or dialog.text())
        buttons = {b.text(): b for b in dialog.buttons() if "Details" not in b.text()}
        if len(buttons) == 1:
            (answer,) = buttons
        else:
            assert self.answers, f"nobody expected the question “{dialog.text()}”"
            answer = self.answers.pop(0)
        if answer == ENTER:
            QTest.keyClick(dialog, Qt.Key.Key_Return)
        else:
            buttons[answer].click()
