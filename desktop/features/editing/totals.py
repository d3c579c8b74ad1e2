"""The whole quote's totals, tax and years, as the customer's documents give them."""

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout

from desktop.shell.frame import Shell
from desktop.shell.subpage import Subpage
from desktop.widgets.labels import TextLabel
from desktop.widgets.parts import card, column
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import GAP
from tariffs.sections import Section

_MOST_COLUMNS_BESIDE = 4


class TotalsPage(Subpage):
    def __init__(self, window: Shell, sections: Sequence[Section], left_out: str) -> None:
        super().__init__(window, "Totals for the quote")
        self.views, grid = [SectionView(section) for section in sections], QGridLayout()
        grid.setSpacing(GAP)
        is_wide = any(len(section.headings) > _MOST_COLUMNS_BESIDE for section in sections)
        for position, view in enumerate(self.views):
            view.table.roomy()
            grid.addWidget(card(column(view)), *divmod(position, 1 if is_wide else 2))
        if left_out:
            self.body.addWidget(TextLabel(left_out, "error", boxed=True))
        self.body.addLayout(grid, 1)
