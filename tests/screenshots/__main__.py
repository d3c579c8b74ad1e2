"""Pictures of the real window: `python -m tests.screenshots [SCENE ...]`.

It regenerates those that the manual shows. With `--to FOLDER` it takes every screen instead, and
tells of cut-off text and unnamed controls; `--dark`, `--size 1920x1080` and `--scale 2` say how.

Each `scene_NAME.py` here has a generator `shots(window, folder)` that yields a picture's name and
the widget to take. It gets a new window, an empty data folder, and a `folder` for its own files.
"""

import argparse
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.widgets import theme
from desktop.window import MainWindow
from tests.desktop.looking import cut_off, unnamed

DOCS = Path(__file__).parents[2] / "docs"
# The task bar and the title bar.
SYSTEMS_HEIGHT_PX = 70


def take(scene, folder, options):
    os.environ["GRIDQUOTE_HOME"] = str(folder / "home")
    width, height = map(int, options.size.split("x"))
    window = MainWindow()
    theme.use(dark=options.dark)
    window.resize(width, height - SYSTEMS_HEIGHT_PX)
    window.show()
    pages = [*DOCS.glob("*.md"), DOCS.parent / "README.md"]
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    for name, widget in import_module(f"tests.screenshots.scene_{scene}").shots(window, folder):
        if options.to or f"images/{name}.png" in manual:
            widget.show()
            QTest.qWait(500)
            path = (options.to or DOCS / "images") / f"{name}.png"
            if not widget.grab().save(str(path), quality=-1 if options.to else 0):
                sys.exit(f"{path} could not be written")
            faults = [f"cut off: {text}" for text in cut_off(widget)]
            faults += [f"no name: {control}" for control in unnamed(widget)]
            print(path.name, *faults, sep="\n  ")
    window.session.mark_saved()
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def main():
    every = [path.stem.removeprefix("scene_") for path in Path(__file__).parent.glob("scene_*.py")]
    parser = argparse.ArgumentParser()
    parser.add_argument("scenes", nargs="*", default=sorted(every))
    parser.add_argument("--to", type=Path)
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--size", default="1366x768")
    parser.add_argument("--scale", default="1")
    options = parser.parse_args()
    os.environ["QT_SCALE_FACTOR"] = options.scale
    application = QApplication([])
    if options.to:
        options.to.mkdir(parents=True, exist_ok=True)
    for scene in options.scenes:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            take(scene, Path(folder), options)
    application.quit()


if __name__ == "__main__":
    main()
