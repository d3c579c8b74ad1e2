"""Run by an installed copy's own Python: is everything there that the product loads late?

Usage: inside.py CHECKOUT SCRATCH_FOLDER
"""

import ast
import hashlib
import importlib
import sqlite3
import sys
import zoneinfo
from datetime import datetime, timedelta
from pathlib import Path

import resources


def import_everything(checkout):
    """Every module of the product, and whatever it imports, in a function or not."""
    sources = [
        path
        for package in ("desktop", "resources", "tariffs")
        for path in (checkout / package).rglob("*.py")
        if path.stem != "__main__"
    ]
    assert sources
    for source in sources:
        name = ".".join(source.relative_to(checkout).with_suffix("").parts)
        module = importlib.import_module(name.removesuffix(".__init__"))
        assert Path(module.__file__) != source, f"{name} came from the checkout"
        for library in libraries_imported(source):
            importlib.import_module(library)


def libraries_imported(source):
    for node in ast.walk(ast.parse(source.read_bytes())):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names = [node.module]
        else:
            continue
        yield from (
            name for name in names if name not in ("_typeshed", "winreg", "msvcrt", "fcntl")
        )


def compare_data(checkout):
    installed = Path(resources.__file__).parent
    folders = {checkout / "resources": installed, checkout / "docs": resources.manual_folder()}
    for original, copy in folders.items():
        files = [p for p in original.rglob("*.*") if p.is_file() and p.suffix != ".pyc"]
        assert files and copy != original
        for file in files:
            assert (copy / file.relative_to(original)).read_bytes() == file.read_bytes(), file


def use_python():
    zoneinfo.reset_tzpath([])
    july = datetime(2024, 7, 1, tzinfo=zoneinfo.ZoneInfo("Pacific/Auckland"))
    assert july.utcoffset() == timedelta(hours=12)
    assert sqlite3.connect(":memory:").execute("select 1").fetchone() == (1,)
    assert hashlib.sha256(b"").hexdigest().startswith("e3b0c442")
    assert "€".encode("cp1252") == b"\x80"


def use_qt(scratch):
    import pyqtgraph
    from PySide6.QtGui import QIcon, QImageReader, QPdfWriter, QTextDocument
    from PySide6.QtWidgets import QApplication, QStyleFactory

    application = QApplication([])
    formats = {bytes(name.data()) for name in QImageReader.supportedImageFormats()}
    assert {b"gif", b"ico", b"jpeg", b"png", b"svg"} <= formats
    icon = Path(resources.__file__).parent / "icons" / "gridquote.svg"
    assert not QIcon(str(icon)).pixmap(32).isNull()
    assert ("windows11" if sys.platform == "win32" else "Fusion") in QStyleFactory.keys()  # noqa: SIM118

    chart = pyqtgraph.PlotWidget()
    chart.plot([1, 3, 2])
    assert not chart.grab().isNull()

    pdf = scratch / "Café.pdf"
    QTextDocument("€84,325.34").print_(QPdfWriter(str(pdf)))
    assert pdf.read_bytes().startswith(b"%PDF")
    application.shutdown()


if __name__ == "__main__":
    checkout, scratch = map(Path, sys.argv[1:])
    import_everything(checkout)
    compare_data(checkout)
    use_python()
    use_qt(scratch)
    print("complete")
