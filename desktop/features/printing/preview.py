"""Printing, by way of a preview."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewWidget
from PySide6.QtWidgets import QGraphicsView

from desktop.features.printing.pages import Printout, paint
from desktop.shell.frame import Shell
from desktop.shell.subpage import Subpage
from desktop.shell.tasks import run_task
from desktop.widgets.labels import text_label
from desktop.widgets.messages import reporting
from desktop.widgets.theme import colour


class Preview(Subpage):
    def __init__(self, window: Shell, printout: Printout) -> None:
        super().__init__(window, "Preview")
        printer = self.printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        printer.setFullPage(True)
        printer.setDocName(printout.title)
        self._printout, self.view = printout, QPrintPreviewWidget(printer)
        (self._pages,) = self.view.findChildren(QGraphicsView)
        self._pages.setAccessibleName("Pages")
        self._pages.scene().setBackgroundBrush(colour("line"))
        self.setFocusProxy(self._pages)
        self.position = text_label(tone="muted")
        self.position.setWordWrap(False)
        self.head.addWidget(self.position)
        self.add_button("&Zoom out", self.view.zoomOut)
        self.add_button("Zoom &in", self.view.zoomIn)
        self.add_button("&Whole page", self.view.fitInView)
        self.print_button = self.add_button("&Print…", self._print, primary=True)
        self.body.addWidget(self.view)
        self.view.paintRequested.connect(self._paint)
        self.view.previewChanged.connect(self._show_position)

    def open(self) -> None:
        self.view.updatePreview()
        super().open()
        self.view.setZoomFactor(1)
        QTimer.singleShot(0, self, lambda: self._pages.verticalScrollBar().setValue(0))

    def _show_position(self) -> None:
        self.position.setText(f"Page {self.view.currentPage()} of {self.view.pageCount()}")

    def _print(self) -> None:
        dialog = QPrintDialog(self.printer, self.shell)
        dialog.setMinMax(1, len(self._printout.pages))
        if dialog.exec():
            self.view.print_()
            self.close()
        dialog.deleteLater()

    def _paint(self, printer: QPrinter) -> None:
        ranges, count = printer.pageRanges(), len(self._printout.pages)
        numbers = [n for n in range(1, count + 1) if ranges.isEmpty() or ranges.contains(n)]
        if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
            numbers.reverse()
        draw = partial(paint, self._printout, printer, numbers)
        # Qt frees the pictures on show as soon as drawing starts, so they must not be repainted.
        self.view.setUpdatesEnabled(False)
        try:
            with reporting(self, "Print"):
                run_task(self, "Drawing the pages", draw)
        finally:
            self.view.setUpdatesEnabled(True)
