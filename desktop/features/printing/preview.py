"""Printing, by way of a preview."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog, QPrintPreviewWidget
from PySide6.QtWidgets import QComboBox, QGraphicsView, QLineEdit, QToolBar, QToolButton, QWidget

from desktop.features.printing.pages import Printout, paint
from desktop.shell.tasks import run_task
from desktop.widgets.messages import reporting


class Preview(QPrintPreviewDialog):
    def __init__(self, printout: Printout, parent: QWidget) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        printer.setFullPage(True)
        printer.setDocName(printout.title)
        super().__init__(printer, parent)
        # The dialog does not own its printer.
        self._printer, self._printout = printer, printout
        self.setWindowTitle("Print the quote")
        self.resize(min(900, parent.width()), parent.height())
        (self._view,) = self.findChildren(QPrintPreviewWidget)
        self._view.fitToWidth()
        # Qt gives the button that prints only a small picture, the last in its row.
        (toolbar,) = self.findChildren(QToolBar)
        if isinstance(button := toolbar.widgetForAction(toolbar.actions()[-1]), QToolButton):
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for kind, name in ((QComboBox, "Zoom"), (QLineEdit, "Page")):
            for box in toolbar.findChildren(kind):
                box.setAccessibleName("Zoom" if isinstance(box.parent(), QComboBox) else name)
        for pages in self._view.findChildren(QGraphicsView):
            pages.setAccessibleName("Pages")
        self.paintRequested.connect(self._paint)

    def _paint(self, printer: QPrinter) -> None:
        ranges, count = printer.pageRanges(), len(self._printout.pages)
        numbers = [n for n in range(1, count + 1) if ranges.isEmpty() or ranges.contains(n)]
        if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
            numbers.reverse()
        draw = partial(paint, self._printout, printer, numbers)
        # Qt frees the pictures on show as soon as drawing starts, so they must not be repainted.
        self._view.setUpdatesEnabled(False)
        try:
            with reporting(self, "Print"):
                run_task(self, "Drawing the pages", draw)
        finally:
            self._view.setUpdatesEnabled(True)
