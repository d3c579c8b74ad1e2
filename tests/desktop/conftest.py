import pytest
from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest

from desktop.window import MainWindow
from tests.desktop.user import User


@pytest.fixture
def user(qtbot, monkeypatch):
    QLocale.setDefault(QLocale("en_IE"))
    user = User(monkeypatch)
    yield user
    user.leave()


@pytest.fixture
def window(user):
    """The real window, on an empty quote. It is closed without saving."""
    window = MainWindow()
    window.show_quote()
    window.show()
    QTest.qWaitForWindowExposed(window)
    window.activateWindow()
    user.window = window
    yield window
    window.session.mark_saved()
    window.close()
    window.deleteLater()
