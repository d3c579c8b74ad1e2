"""Starting without a display, long work, and faults of our own."""

import os
import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from desktop import system_check
from desktop.shell.error_log import log_path
from desktop.shell.failures import FailureReporter
from desktop.shell.tasks import run_task
from desktop.widgets.messages import Cancelled
from tariffs.quotes import priced

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="Windows always has a display")


@on_linux
@pytest.mark.parametrize("settings", [{}, {"QT_QPA_PLATFORM": "no-such-platform"}])
def test_without_a_display_it_says_what_to_do(settings):
    kept = {n: v for n, v in os.environ.items() if "DISPLAY" not in n and n != "QT_QPA_PLATFORM"}
    run = subprocess.run(
        [sys.executable, "-m", "desktop"], env=kept | settings, capture_output=True
    )
    assert run.returncode == 2
    assert b"gridquote-cli price" in run.stderr
    assert b"Traceback" not in run.stderr


@on_linux
def test_a_missing_library_is_named_with_its_package(monkeypatch):
    monkeypatch.setitem(system_check._FOR_QT, "libabsent.so.1", "libabsent1")
    assert system_check.advice().endswith("sudo apt-get install libabsent1")


def test_the_first_paint_loads_nothing_heavy():
    program = (
        "import sys; from PySide6.QtWidgets import QApplication; app = QApplication([]); "
        "from desktop.window import MainWindow; window = MainWindow(); "
        "heavy = {'numpy', 'openpyxl', 'pyqtgraph', 'sqlite3', 'tariffs.operators.esbng'}; "
        "print(*heavy & {*sys.modules})"
    )
    run = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    assert run.stdout.split() == []


def test_long_work_leaves_the_gui_thread_and_can_be_cancelled(window):
    threads = []

    def work(progress):
        threads.append(threading.current_thread())
        while True:
            progress(1, 2)
            threading.Event().wait(0.005)

    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().reject())
    with pytest.raises(Cancelled):
        run_task(window, "Working", work)
    assert threads != [threading.main_thread()]


@pytest.mark.qt_no_exception_capture
def test_a_fault_of_ours_is_logged_and_shown_and_the_quote_survives(
    window, user, qtbot, monkeypatch
):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    FailureReporter(window)
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    real = priced.outcomes_of

    def failing(entry, *rest):
        return (
            1 / 0 if entry.fields.get("aq_mwh") == "9" and not entry.fault else real(entry, *rest)
        )

    monkeypatch.setattr(priced, "outcomes_of", failing)
    user.fill(aq_mwh=9)
    qtbot.waitUntil(lambda: bool(user.read))
    assert "still open" in user.read[0]
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")
    assert user.total == ""
    user.fill(aq_mwh=10000)
    assert user.total == "€84,325.34 a year"


@pytest.mark.skipif(sys.platform == "win32", reason="shows a box of Windows' own")
def test_a_window_that_cannot_be_built_says_so_without_a_console():
    program = (
        "import sys; from desktop import app, window; from desktop.widgets import messages; "
        "window.MainWindow = lambda: 1 / 0; "
        "messages.show_error = lambda parent, title, text: print(ascii(text)); "
        "sys.stderr = None; sys.exit(app.main([]))"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (run.returncode, "could not start" in run.stdout) == (2, True)
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="shows a box of Windows' own")
@pytest.mark.parametrize(
    ("breakage", "arguments", "logged"),
    [("sys.modules['PySide6'] = None", [], "PySide6"), ("pass", ["-platform", "absent"], "plugin")],
)
def test_qt_that_cannot_load_is_logged_and_told(breakage, arguments, logged):
    program = f"import sys; {breakage}; from desktop import app; sys.exit(app.main())"
    run = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True)
    assert run.returncode == 2 and b"errors.log" in run.stderr
    assert logged in log_path().read_text(encoding="utf-8")
