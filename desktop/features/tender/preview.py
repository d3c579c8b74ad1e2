"""A customer's site list as it will be read, for the user to correct before it is priced."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QWidget

from desktop.features.tender.for_all import ForAllRows
from desktop.features.tender.meters import Answers, match_meters
from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.sites.meter.box import METER_FILES
from desktop.widgets.dropping import accept_paths
from desktop.widgets.import_preview import ImportPreview, titled
from desktop.widgets.labels import LineLabel, text_label
from desktop.widgets.messages import choose_file_to_open, choose_folder, reporting
from desktop.widgets.parts import button, column, row, scrolling
from desktop.widgets.theme import GAP, SMALL, Tone
from tariffs.display import counted, listed_up_to, shortened
from tariffs.documents.site_list.fields import column_choices
from tariffs.documents.site_list.levies import levies_text, usual_levies, with_levies
from tariffs.documents.site_list.matching import Matching
from tariffs.documents.site_list.readiness import (
    open_question,
    settable,
    what_stops_prices,
    whose_sites,
)
from tariffs.documents.site_list.reading import Draft, SiteList
from tariffs.errors import InputError
from tariffs.lists.layouts import Layout
from tariffs.quotes.quote import Quote

_MOST_NOTES = 40
_DROP_HINT = "Drop a folder, a zip or files here. They go to the sites by meter number."


class TenderPreview(ImportPreview):
    def __init__(self, window: Shell, sites: SiteList, meter_paths: Sequence[Path] = ()) -> None:
        earlier = sites.remembered()
        super().__init__(window, "Import a tender", dict((earlier or Layout()).columns))
        self.setObjectName("tender")
        self._sites, self._catalogue = sites, window.session.priced.conditions.catalogue
        self._sheets: tuple[str, ...] | None = None
        self._meter_paths, self._answers = list(meter_paths), Answers()
        self._matching: Matching | None = None
        self._quote: Quote | None = None
        self._first_to_fill: QWidget = self

        self.for_all = ForAllRows((earlier or Layout()).fields)
        self.for_all.edited.connect(self.refresh_soon)
        names = sites.sheet_names if len(sites.sheet_names) > 1 else []
        self.sheets = {name: QCheckBox(shortened(name, 30).replace("&", "&&")) for name in names}
        for box in self.sheets.values():
            box.clicked.connect(self._choose_sheets)
        self.levy = QCheckBox()
        self.levy.setChecked(True)
        self.folder = button("Choose a &folder…", self._choose_folder, icon="folder")
        self.file = button("Choose a &zip or file…", self._choose_file)
        self.forget = button("Remove", lambda: self._use_meters(None), look="link")
        self.meters, self.notes = text_label(scale=SMALL), text_label(scale=SMALL)
        self.remember = QCheckBox("&Remember for lists with these headings")
        self.remember.setChecked(True)
        self._lay_out(is_remembered=earlier is not None)
        accept_paths(self, self._use_meters)

    def quote(self) -> Quote | None:
        """None if the user thinks better of it."""
        self.refresh()
        if not self.is_stale:
            self._first_to_fill.setFocus()
            self.exec()
        self.deleteLater()
        return self._quote

    def show_stopped(self) -> None:
        self._meter_paths, self._matching = [], None
        self._show_meters()
        super().show_stopped()

    def show_refusal(self, error: InputError) -> None:
        self._meter_paths, self._matching = [], None
        self.state.say(shortened(error.plain, 300), "error")

    def accept(self) -> None:
        if self.is_stale:
            self.refresh()
        if self.is_stale or not self.go.isEnabled():
            return
        layout = self._layout()
        with reporting(self, self.windowTitle()):
            quote = run_task(
                self,
                "Reading the sites",
                lambda step: self._sites.quote(layout, step),
                abandon=True,
            )
            if matching := self._matching:
                sites = (
                    matching.sites[n] if n in matching.files else e
                    for n, e in enumerate(quote.sites)
                )
                remarks = (*matching.remarks(), *quote.remarks)
                quote = replace(quote, sites=tuple(sites), remarks=remarks)
            with reporting(self, self.windowTitle()):
                self._sites.remember(layout if self.remember.isChecked() else Layout())
            self._quote = with_levies(quote) if self.levy.isChecked() else quote
            super().accept()

    def _lay_out(self, *, is_remembered: bool) -> None:
        lead = "Check what each column holds, and fill in what the list does not say."
        if is_remembered:
            lead = "This is how you read the last list with these headings. Check that it holds."
        sheets = [LineLabel("Sheets to read:", "muted"), *self.sheets.values(), None]
        choosers, side = row(self.folder, self.file, self.forget, None), QWidget()
        side.setLayout(
            column(
                titled("For every row that does not say", self.for_all, self.levy),
                (titled("Meter files", choosers, self.meters, None), 1),
                spacing=GAP,
            )
        )
        chooser = [row(*sheets, spacing=GAP)] if self.sheets else []
        columns = titled("Columns", *chooser, (scrolling(self.picker), 1))
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        notes = titled("Worth knowing", (scrolling(self.notes), 1))
        main = column((columns, 8), (notes, 3), spacing=GAP)
        body = row((main, 3), (scrolling(side), 2), spacing=GAP)
        name = self._sites.name.strip("“”")
        self.lay_out(name, lead, (body, 1), beside_buttons=(self.remember,))

    def _layout(self) -> Layout:
        return Layout(dict(self.columns), dict(self.for_all.values), self._sheets)

    def read(self) -> None:
        layout, catalogue = self._layout(), self._catalogue
        draft = run_task(
            self, "Reading the sites", lambda step: self._sites.draft(layout, step), abandon=True
        )
        self._show(draft)
        sites, question, self._matching = draft.sites, open_question(draft), None
        self.go.setEnabled(not question)
        if self._meter_paths and not question:
            paths, own = self._meter_paths, self._sites.path
            self._matching = match_meters(self, sites, paths, catalogue, self._answers, own)
            sites = self._matching.sites
        self._show_meters()
        stops = question or run_task(
            self,
            "Trying the prices",
            lambda step: what_stops_prices(sites, catalogue, date.today(), step),
            abandon=True,
        )
        tone: Tone = "warning" if stops else "good"
        self.state.say(stops or "Every site has what its price needs.", tone)

    def _show(self, draft: Draft) -> None:
        # Of two sheets with one heading, the one that has a question about it is shown last.
        for part in sorted(draft.parts, key=lambda part: any(c.question for c in part.columns)):
            self.picker.show_table(part.table, part.columns, column_choices())
        for name, box in self.sheets.items():
            is_read = any(part.sheet == name for part in draft.parts)
            box.setChecked(is_read and not draft.sheet_questions)
        self.for_all.show_fields(*settable(draft, self.for_all.values, self._catalogue))
        levies = usual_levies(draft.sites)
        self.levy.setText(f"Add {levies_text(levies)}" if levies else "")
        self.levy.setVisible(bool(levies))
        self.notes.setText(_bullets([whose_sites(draft), *draft.remarks]))
        self.go.setText(f"&Price {counted(len(draft.sites), 'site')}")
        order = [*self.sheets.values(), *self.picker.combos.values(), *self.for_all.boxes()]
        order += [
            self.levy,
            self.folder,
            self.file,
            self.forget,
            self.remember,
            self.cancel,
            self.go,
        ]
        asked = [c.heading for part in draft.parts for c in part.columns if c.question]
        self._first_to_fill = self.picker.combos.get(next(iter(asked), ""), self.for_all.boxes()[0])
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

    def _show_meters(self) -> None:
        self.forget.setVisible(bool(self._meter_paths))
        names = listed_up_to([f"“{shortened(path.name, 30)}”" for path in self._meter_paths], 3)
        if self._matching:
            remarks = self._matching.remarks()
            self.meters.say(_bullets(remarks), "warning" if remarks[1:] else "good")
        else:
            self.meters.say(
                f"{names} will be matched to the sites." if names else _DROP_HINT, "muted"
            )

    def _choose_sheets(self) -> None:
        self._sheets = tuple(name for name, box in self.sheets.items() if box.isChecked())
        self.refresh_soon()

    def _choose_folder(self) -> None:
        if folder := choose_folder(self, "The folder of meter files"):
            self._use_meters([folder])

    def _choose_file(self) -> None:
        if path := choose_file_to_open(self, "Meter files", METER_FILES.replace(")", " *.zip)", 1)):
            self._use_meters([path])

    def _use_meters(self, paths: Sequence[Path] | None) -> None:
        self._meter_paths = list(dict.fromkeys([*self._meter_paths, *paths])) if paths else []
        self._answers = {key: value for key, value in self._answers.items() if paths and value}
        self.is_stale = True
        self.refresh()


def _bullets(texts: Sequence[str]) -> str:
    lines = [f"•  {shortened(text, 400)}" for text in texts[:_MOST_NOTES]]
    more = [f"…and {len(texts) - _MOST_NOTES:,} more."] if texts[_MOST_NOTES:] else []
    return "\n".join([*lines, *more])
