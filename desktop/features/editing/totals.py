"""The whole quote's totals, tax and years, as the customer's documents give them."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from desktop.widgets.labels import TextLabel, text_label
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import GAP, INSET, TITLE
from tariffs.sections import Section


class TotalsDialog(QDialog):
    def __init__(self, parent: QWidget, sections: Sequence[Section], left_out: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Totals for the quote")
        self.views = [SectionView(section) for section in sections]
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(INSET, INSET, INSET, INSET)
        layout.setSpacing(GAP)
        layout.addWidget(text_label(self.windowTitle(), bold=True, scale=TITLE))
        for view in self.views:
            view.table.setSizeAdjustPolicy(view.table.SizeAdjustPolicy.AdjustToContents)
            layout.addWidget(view)
        if left_out:
            layout.addWidget(TextLabel(left_out, "error", boxed=True))
        layout.addWidget(buttons)
        self.resize(self.sizeHint().boundedTo(parent.size()))
