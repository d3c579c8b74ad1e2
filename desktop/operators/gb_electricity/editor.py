"""A region's tariffs. The grid takes rows copied from Annex 1 of the distributor's schedule."""

from collections.abc import Sequence

from desktop.widgets.table_pages.marked_rows import MarkedRows
from desktop.widgets.table_pages.pages import Page, RowsPage
from tariffs.catalogue.editing.drafts import Draft
from tariffs.fields import FieldSpec
from tariffs.operators.gb_electricity.groups import group_named
from tariffs.operators.gb_electricity.table import DISTRIBUTION_CHARGES, TariffRates

_ADVICE = (
    "It is quickest to drop the distributor's workbook on the window. If that is refused, copy "
    "whole rows of its Annex 1 and paste them anywhere here: each goes to the tariff of its name."
)
# In Annex 1 a tariff's name is followed by its codes and profile classes, and then the rates.
_FIRST_RATE = 3


def grid_page(spec: FieldSpec, draft: Draft) -> Page | None:
    return RowsPage(spec, TariffRows(TariffRates), _ADVICE) if spec.inner is TariffRates else None


class TariffRows(MarkedRows):
    def paste(self, cells: Sequence[Sequence[str]], top: int, left: int) -> None:
        published = {
            group.name: line[_FIRST_RATE:]
            for line in cells
            if len(line) >= _FIRST_RATE + len(DISTRIBUTION_CHARGES)
            and (group := group_named(line[0]))
        }
        if not published:
            super().paste(cells, top, left)
            return
        rows = [dict(row) for row in self._rows if row]
        names = [row.get("name") for row in rows]
        for name, rates in published.items():
            if name not in names:
                names.append(name)
                rows.append({"name": name})
            texts = zip(DISTRIBUTION_CHARGES, rates, strict=False)
            self._write(rows, names.index(name), {key: text or "0" for key, text in texts})
        self._reset(rows)
        self.edited.emit()
