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
def start(user):
    """Starts the real window as the program does. It is closed without saving."""
    windows = []

    def start():
        window = user.window = MainWindow()
        windows.append(window)
        window.show()
        QTest.qWaitForWindowExposed(window)
        window.activateWindow()
        return window

    yield start
    for window in windows:
        window.session.mark_saved()
        window.close()
        window.deleteLater()


@pytest.fixture
def window(start):
    """On an empty quote."""
    window = start()
    window.show_quote()
    return window
