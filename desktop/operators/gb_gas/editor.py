"""The gas networks' rates. The grid of exit zones takes rows copied from their calculator."""

from collections.abc import Sequence

from desktop.widgets.table_pages.marked_rows import MarkedRows
from desktop.widgets.table_pages.pages import Page, RowsPage
from tariffs.catalogue.editing.drafts import Draft
from tariffs.fields import FieldSpec
from tariffs.operators.gb_gas.calculator import RATES_SHEET
from tariffs.operators.gb_gas.table import ExitZone, zone_code

_ADVICE = {
    "networks": "It is quickest to drop the networks' charge calculator on the window. If that "
    f"is refused, type the rates from its hidden sheet {RATES_SHEET}.",
    "rates": "Commodity is in pence a kWh, and capacity in pence a peak-day kWh a day. A large "
    "site's rate is the factor times the SOQ to the power, and no less than the minimum.",
    "zones": f"Copy whole rows of exit zones from the sheet {RATES_SHEET}, and paste them "
    "anywhere here: each rate goes to its zone.",
    "load_factors": "These estimate the peak day of a site that gives no SOQ.",
}


def grid_page(spec: FieldSpec, draft: Draft) -> Page | None:
    if not (spec.inner and spec.name in _ADVICE):
        return None
    rows = ZoneRows(ExitZone) if spec.inner is ExitZone else MarkedRows(spec.inner)
    return RowsPage(spec, rows, _ADVICE[spec.name])


class ZoneRows(MarkedRows):
    def paste(self, cells: Sequence[Sequence[str]], top: int, left: int) -> None:
        """The calculator has each zone's rate under its network, and nothing else in that row."""
        rows = [dict(row) for row in self._rows if row]
        zones = [row.get("zone") for row in rows]
        filled = [[text for text in line if text.strip()] for line in cells]
        rates = {zone_code(line[0]): line[1] for line in filled if len(line) == 2}
        if rates.keys().isdisjoint(zones):
            super().paste(cells, top, left)
            return
        for zone, rate in rates.items():
            if zone not in zones:
                zones.append(zone)
                rows.append({"zone": zone})
            self._write(rows, zones.index(zone), {"rate": rate})
        self._reset(rows)
        self.edited.emit()
