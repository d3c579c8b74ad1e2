"""From starting the process to the first paint, against an empty PySide6 window."""

import os
import subprocess
import sys
import tempfile

from tests.benchmarks.measure import Report, race

LEAVE_AFTER_PAINT = """
import os
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow

def paint(window, event):
    QTimer.singleShot(0, lambda: os._exit(0))

QMainWindow.paintEvent = paint
"""
EMPTY = """
class Window(QMainWindow): pass
application = QApplication([])
window = Window()
window.resize(1340, 720)
window.show()
application.exec()
"""
GRIDQUOTE = "from desktop.app import main; main([])"


def main():
    with tempfile.TemporaryDirectory() as home:
        # An installed program has its bytecode, which the first turn writes here.
        environment = {**os.environ, "GRIDQUOTE_HOME": home, "PYTHONPYCACHEPREFIX": f"{home}/code"}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)

        def starter(program):
            command = [sys.executable, "-c", LEAVE_AFTER_PAINT + program]
            return lambda: subprocess.run(command, env=environment, check=True, timeout=60)

        empty_s, ours_s = race([starter(EMPTY), starter(GRIDQUOTE)], 15)
    report = Report()
    report.figure("Empty window", empty_s * 1000, "ms")
    report.figure("Gridquote", ours_s * 1000, "ms")
    report.figure("Ratio", ours_s / empty_s, "times", at_most=2)
    report.finish()


if __name__ == "__main__":
    main()
