"""Regenerates the manual's pictures: `python -m tests.screenshots [SCENE ...]`.

Each `scene_NAME.py` here has a generator `shots(window, folder)` that yields a picture's name and
the widget to take. It gets a new window, an empty data folder, and a `folder` for its own files.
"""

import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.window import MainWindow

IMAGES = Path(__file__).parents[2] / "docs" / "images"


def take(scene, folder):
    os.environ["GRIDQUOTE_HOME"] = str(folder / "home")
    window = MainWindow()
    window.resize(1280, 700)
    window.show()
    for name, widget in import_module(f"tests.screenshots.scene_{scene}").shots(window, folder):
        widget.show()
        QTest.qWait(400)
        if not widget.grab().save(str(IMAGES / f"{name}.png"), quality=0):
            sys.exit(f"{name}.png could not be written")
        print(f"{name}.png")
    window.session.mark_saved()
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


if __name__ == "__main__":
    application = QApplication([])
    IMAGES.mkdir(exist_ok=True)
    every = [path.stem.removeprefix("scene_") for path in Path(__file__).parent.glob("scene_*.py")]
    for scene in sys.argv[1:] or sorted(every):
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            take(scene, Path(folder))
