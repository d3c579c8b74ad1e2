"""Quote > Compare: the site in view on other tariff years, or with other figures."""

from dataclasses import replace
from datetime import date

from PySide6.QtWidgets import QSizePolicy

from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.sites.comparison.page import ComparisonPage
from desktop.widgets.labels import text_label
from desktop.widgets.parts import card, column
from desktop.widgets.rows_grid import RowsGrid
from desktop.widgets.rows_model import RowsModel
from tariffs.analysis.comparison.alternatives import comparable_fields, compare_alternatives
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.quotes.priced_site import Bill

_HELP = "Each row is an alternative. Fill in only what differs: an empty cell stays as quoted."
_ROWS_SHOWN = 3


class AlternativesPage(ComparisonPage):
    """It opens on other years of the site's tariff: the one in force, then the nearest."""

    def __init__(self, window: Shell, bill: Bill) -> None:
        super().__init__(window, f"Compare {shortened(bill.name)}")
        self._bill, self._priced, self._index = bill, window.session.priced, window.session.current
        catalogue = self._priced.conditions.catalogue
        tables = [t for t in catalogue.of(bill.operator.id) if t.currency == bill.currency]
        self.rows = RowsModel(type(bill.site), comparable_fields(bill), _ROWS_SHOWN)
        choices = {table.tariff: table.title for table in tables}
        tariff = replace(self.rows.specs["tariff"], kind="choice", choices=choices, hint="")
        self.rows.specs = self.rows.specs | {"tariff": tariff}
        years = [table for table in catalogue.in_series(bill.table) if table != bill.table]
        today, first_day = date.today(), bill.table.valid_from
        years.sort(key=lambda t: (not t.in_force.holds(today), abs(t.valid_from - first_day)))
        years = sorted(years[: _ROWS_SHOWN - 1], key=lambda table: table.valid_from)
        self.rows.load({"tariff": table.tariff} for table in years if table in tables)
        self.grid = RowsGrid(self.rows)
        self.grid.setAccessibleName("Alternatives")
        self.grid.setEditTriggers(self.grid.editTriggers() | RowsGrid.EditTrigger.CurrentChanged)
        self.grid.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.grid.setFixedHeight(self.grid.sizeHint().height())
        self.body.insertWidget(0, card(column(text_label(_HELP, "muted"), self.grid)))
        self.setFocusProxy(self.grid)
        self.rows.edited.connect(self._compare)
        self._compare()

    def _compare(self) -> None:
        changes = self.rows.rows()
        try:
            comparison = run_task(
                self,
                "Comparing",
                lambda _: compare_alternatives(self._priced, self._index, changes),
            )
        except InputError as error:
            self.rows.show_problems(error.problems)
            self.show_nothing(error.plain)
        else:
            self.rows.show_problems(())
            self.show_comparison(comparison, {self._bill.name})
