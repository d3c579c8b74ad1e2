"""Quote > Resettle: the site in view as it was charged, beside a copy to correct."""

from dataclasses import replace
from pathlib import Path

from desktop.operators import TABS
from desktop.shell.frame import Shell
from desktop.shell.session import Session
from desktop.shell.tasks import run_task
from desktop.sites.comparison.page import ComparisonPage
from desktop.sites.meter.box import METER_FILES
from desktop.widgets.dropping import accept_files
from desktop.widgets.labels import text_label
from desktop.widgets.messages import choose_file_to_open, reporting
from desktop.widgets.parts import button, card, column, row, scrolling
from tariffs.analysis.comparison.bills import Comparison
from tariffs.analysis.comparison.resettlement import resettle, resettle_site
from tariffs.analysis.comparison.statement import statement
from tariffs.display import shortened
from tariffs.documents.revised import revised_sites
from tariffs.errors import InputError
from tariffs.metering.options import YEAR_FIELDS
from tariffs.quotes.priced import Progress
from tariffs.quotes.priced_site import Bill

_HELP = "Load the revised readings, or correct a figure below. The quote itself is not changed."
_SITE_FILES = "Quotes and site lists (*.xlsx *.xls *.ods *.csv *.json)"
_FORM_WIDTH_CHARS = 60


class ResettlePage(ComparisonPage):
    """The copy lives in a session of its own, so the operator's ordinary form edits it."""

    def __init__(self, window: Shell, bill: Bill) -> None:
        super().__init__(window, f"Resettlement of {shortened(bill.name)}", of_open_quote=False)
        self._original, self._index = window.session.priced, window.session.current
        self.session = Session(self)
        entry = window.session.entry
        fields = {**entry.fields, "name": bill.name, "tariff": bill.table.tariff}
        self.session.open(replace(self._original.quote, sites=(replace(entry, fields=fields),)))
        self.form = TABS[bill.operator.id].form()(self.session, bill.operator, None)
        self.load_meter = button("Load revised &meter data…", self._choose_meter)
        self.load_sites = button("Load a &list of sites…", self._choose_sites)
        self.form.setContentsMargins(0, 0, 8, 4)
        loads = row(self.load_meter, self.load_sites)
        left = card(column(text_label(_HELP, "muted"), loads, (scrolling(self.form), 1)))
        left.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * _FORM_WIDTH_CHARS)
        self.side.insertWidget(0, left)
        accept_files(self, self.use_meter)
        self.session.reloaded.connect(self.form.show_site)
        self.session.changed.connect(self._resettle)
        self.form.show_site()
        self._resettle()

    def use_meter(self, path: Path) -> None:
        fields = self._original.quote.sites[self._index].fields
        self.form.meter_box.use_file(path, {n: fields[n] for n in YEAR_FIELDS if n in fields})

    def _choose_meter(self) -> None:
        if path := choose_file_to_open(self, "Revised meter data", METER_FILES):
            self.use_meter(path)

    def _choose_sites(self) -> None:
        if (path := choose_file_to_open(self, "Corrected sites", _SITE_FILES)) is None:
            return

        def work(_: Progress) -> Comparison:
            revised = revised_sites(path, self._original)
            found = statement(resettle(self._original, revised.sites))
            first, *others = found.sections
            first = first._replace(notes=[*first.notes, *revised.remarks])
            return found._replace(sections=[first, *others])

        with reporting(self, "Resettle"):
            comparison = run_task(self, f"Resettling on {path.name}", work, abandon=True)
            title = f"Resettlement on {path.stem}"
            page = ComparisonPage(self.shell, title, of_open_quote=False)
            page.show_comparison(comparison)
            page.open()

    def _resettle(self) -> None:
        entry = self.session.entry
        self.form.show_outcome()
        try:
            site = run_task(
                self, "Resettling", lambda _: resettle_site(self._original, self._index, entry)
            )
        except InputError as error:
            self.form.show_problems(error.problems)
            self.show_nothing(error.plain)
        else:
            self.form.show_problems(())
            self.show_comparison(statement([site]))
