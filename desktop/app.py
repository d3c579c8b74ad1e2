"""`gridquote [FILE]`: starts the window."""

import builtins
import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from desktop.system_check import advice, lacks_display

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

__all__ = ["main"]

_CANNOT_START = 2
_ERROR_ICON = 0x10
_REINSTALL = "Qt could not be loaded. Install Gridquote again."
_USAGE = (
    "usage: gridquote [FILE]\nOpens the window, with a request, site list or workbook if given."
)


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if {"-h", "--help"} & set(arguments):
        print(_USAGE)
        return 0
    if lacks_display():
        print(advice(), file=sys.stderr)
        return _CANNOT_START
    # Starting makes no garbage, and looking for some would take a tenth of the time.
    gc.disable()
    # Otherwise pydantic searches every installed package for plug-ins.
    os.environ["PYDANTIC_DISABLE_PLUGINS"] = "__all__"
    try:
        application = _application(arguments)
    except Exception as error:
        return _cannot_start(error, advice(_REINSTALL))
    try:
        from PySide6.QtCore import QTimer

        from desktop.shell.failures import FailureReporter
        from desktop.window import MainWindow

        window = MainWindow()
    except Exception as error:
        return _cannot_start(error, "Gridquote could not start.", has_qt=True)
    FailureReporter(application)
    window.show()
    gc.freeze()
    gc.enable()
    if names := _without_options(arguments):
        QTimer.singleShot(0, window, lambda: window.take([Path(names[0])]))
    return application.exec()


def _cannot_start(error: Exception, summary: str, *, has_qt: bool = False) -> int:
    """Started from a menu, the program has no console, and would vanish without a word."""
    from desktop.shell.error_log import logged

    text = f"{summary}\n\n{logged(error)}"
    if sys.stderr:
        print(text, file=sys.stderr, flush=True)
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "Gridquote", _ERROR_ICON)
    elif has_qt:
        from desktop.widgets.messages import show_error

        show_error(None, "Gridquote", text)
    return _CANNOT_START


def _without_options(arguments: list[str]) -> list[str]:
    """Qt's own options, such as `-platform offscreen`, each have a value."""
    names, rest = [], iter(arguments)
    for argument in rest:
        if argument.startswith("-"):
            next(rest, None)
        else:
            names.append(argument)
    return names


def _application(arguments: list[str]) -> "QApplication":
    from importlib.resources import files

    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtGui import QIcon
    from PySide6.QtWidgets import QApplication

    # PySide reads the source of every later import, for a snake_case option that we do not use.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)

    def instead_of_aborting(kind: QtMsgType, context: object, text: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            remedy = "" if sys.platform == "linux" else _REINSTALL
            os._exit(_cannot_start(RuntimeError(text), advice(remedy)))

    qInstallMessageHandler(instead_of_aborting)
    application = QApplication(["gridquote", *arguments])
    qInstallMessageHandler(None)
    application.setApplicationName("Gridquote")
    application.setDesktopFileName("gridquote")
    application.setWindowIcon(QIcon(str(files("resources") / "icons" / "gridquote.svg")))
    return application
