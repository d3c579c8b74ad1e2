"""Real clicks and key presses, for tests that must use only the mouse or only the keyboard."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

Key, Mod = Qt.Key, Qt.KeyboardModifier


def click(widget):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=widget.rect().center() / 2)


def pick(combo, value):
    click(combo)
    view = combo.view()
    index = view.model().index(combo.findData(value), 0)
    view.scrollTo(index)
    # A list ignores a click that comes just after it opens, unless the mouse has moved.
    for spot in (view.visualRect(index).topLeft(), view.visualRect(index).center()):
        QTest.mouseMove(view.viewport(), spot)
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert combo.currentData() == value


def press(key, modifier=Mod.NoModifier):
    QTest.keyClick(QApplication.focusWidget() or QApplication.activeWindow(), key, modifier)
    QApplication.processEvents()


def tab_to(widget):
    for _ in range(60):
        if widget.hasFocus():
            return
        press(Key.Key_Tab)
    pytest.fail(f"Tab never reaches {widget.accessibleName() or widget}")
