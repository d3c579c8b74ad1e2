"""Every tariff table, and what can be done with each."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from desktop.features.tariff_tables.editor import TableEditor
from desktop.features.tariff_tables.escalating import EscalateDialog
from desktop.features.tariff_tables.importing import ImportDialog
from desktop.features.tariff_tables.listing import Entry, TableList, about
from desktop.features.tariff_tables.operator_list import ALL, OperatorList
from desktop.features.tariff_tables.timeline import Timeline
from desktop.shell.session import Session
from desktop.shell.tasks import run_task
from desktop.widgets.dropping import accept_paths
from desktop.widgets.labels import text_label
from desktop.widgets.messages import ask, choose_file_to_open, choose_file_to_save, reporting
from desktop.widgets.parts import button, button_row, card, column, row, scrolling
from desktop.widgets.theme import GAP, TITLE
from tariffs.catalogue import load_catalogue
from tariffs.catalogue.choosing import Damaged
from tariffs.catalogue.editing.drafts import Draft
from tariffs.catalogue.example_card import empty_cards
from tariffs.catalogue.exchange import Incoming, export_tables, import_tables, preview_import
from tariffs.catalogue.store import delete_file, delete_table, file_stem, save_table
from tariffs.display import counted, shortened
from tariffs.operators import LISTINGS
from tariffs.operators.tables import Table

_FILES = "Tariff tables (*.json)"
_IMPORTED_FILES = "Tariff tables and operators' workbooks (*.json *.xlsx *.xlsm *.xls *.ods *.zip)"
_NO_CARDS = "Any other network, tax or levy is priced from a rate card. Press New rate card."
_MOST_LANES_SHOWN = 7


class TariffManager(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.timeline, self.list, self.detail = Timeline(), TableList(), text_label()
        self.operators, self._scroll = OperatorList(), scrolling(self.timeline)
        self._years = card(column(self._scroll))
        self.detail.setMinimumHeight(self.fontMetrics().lineSpacing() * 2)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.copy_button = button("&Copy to a new year…", self._copy, "Type a paper's new rates.")
        self.escalate_button = button(
            "E&scalate…", self._escalate, "Raise the rates by a percentage."
        )
        self.edit_button = button("Edit…", self._edit)
        self.delete_button = button("&Delete", self._delete)
        self.undo_button = button("&Undo delete", self._undelete)
        self.undo_button.setShortcut(QKeySequence.StandardKey.Undo)
        self.undo_button.hide()
        self._deleted: list[list[Table]] = []
        self.card_button = QPushButton("&New rate card", autoDefault=False)
        self.card_button.setMenu(self._card_menu())
        self.import_button = button(
            "&Import tables",
            self.import_files,
            "From a colleague's file or an operator's workbook.",
            look="primary",
        )
        self.export_button = button(
            "E&xport…", self._export, "Write the selected tables to a file."
        )
        self.list.roomy()
        title = text_label("Tariffs", bold=True, scale=TITLE)
        top = row((title, 1), self.card_button, self.import_button, spacing=8)
        top.setContentsMargins(4, 4, 0, 0)
        left = [self.copy_button, self.escalate_button, self.edit_button, self.delete_button]
        buttons = button_row([*left, self.undo_button], [self.export_button])
        tables = card(column((self.list, 1), self.detail, buttons))
        side, right = (
            card(column(self.operators), inset=8),
            column(self._years, (tables, 1), spacing=GAP),
        )
        self.setLayout(column(top, (row(side, (right, 1), spacing=GAP), 1), spacing=GAP))
        self.operators.currentRowChanged.connect(self._on_operator)
        self.timeline.chosen.connect(self.list.choose)
        self.list.wanted.connect(self._turn_to)
        self.list.chosen.connect(self._on_selection)
        accept_paths(self, self.import_files)
        self.list.activated.connect(self.edit_button.click)

    def showEvent(self, event: QShowEvent) -> None:
        # Another window or the command line may have changed the tables.
        if not event.spontaneous():
            self.reload(self._tables())
            self.list.setFocus()

    def changeEvent(self, event: QEvent) -> None:
        # The rows hold their inks, so they are made again for light or dark.
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            chosen = self.list.selected()
            self._show_tables()
            self.list.choose(chosen)

    def select_newest(self, operator: str) -> None:
        self.operators.choose(operator)
        self._on_operator()

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        with reporting(self, "Nothing was imported"):
            if not paths:
                path = choose_file_to_open(self, "Import tariff tables", _IMPORTED_FILES)
                paths = [path] if path else []
            if paths:
                catalogue = self._session.catalogue
                incoming = run_task(
                    self,
                    "Checking the tables",
                    lambda _: preview_import(paths, catalogue),
                    abandon=True,
                )
                name = counted(len(paths), "file") if paths[1:] else paths[0].name
                dialog = ImportDialog(self, name, incoming, catalogue)
                dialog.accepted.connect(lambda: self._import(dialog.chosen()))
                dialog.open()

    def _card_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.addAction("&Blank", lambda: self.edit(Draft.blank_card(self._session.catalogue)))
        menu.addAction("From the fictional &example", self._card_from_example)
        menu.addSeparator()
        for title in empty_cards():
            text = f"{title} hours (check against the operator's list)"
            menu.addAction(text, partial(self._empty_card, title))
        return menu

    def _empty_card(self, title: str) -> None:
        self.edit(Draft.empty_card(self._session.catalogue, title))

    def _card_from_example(self) -> None:
        self.edit(Draft.card_like_the_example(self._session.catalogue, date.today().year))

    def reload(self, select: Sequence[Table] = ()) -> None:
        stored, held = load_catalogue(), self._session.catalogue
        # Reloading prices the whole quote again, which may take seconds.
        if (stored.tables, stored.damaged) != (held.tables, held.damaged):
            self._session.reload_catalogue()
        self.operators.show_catalogue(self._session.catalogue, date.today())
        self._show_tables()
        self.list.choose(select)
        self.undo_button.setVisible(bool(self._deleted))

    def _show_tables(self) -> None:
        """Those of the chosen operator. Damaged files stay in view under every one."""
        catalogue, operator = self._session.catalogue, self.operators.chosen
        tables = catalogue.of(operator) if operator else catalogue.tables
        self.timeline.show_tables(tables, date.today())
        most = self.timeline.height() * (_MOST_LANES_SHOWN + 2) // (len(self.timeline.lanes) + 2)
        self._scroll.setFixedHeight(min(self.timeline.height(), most))
        self._years.setVisible(bool(tables))
        self.list.show_entries([*catalogue.damaged, *tables], date.today())
        self.list.setVisible(bool(self.list.entries))

    def _on_operator(self) -> None:
        self._show_tables()
        tables = [t for t in self.list.entries if isinstance(t, Table) and t.holds_rates]
        self.list.choose([each for each in tables if each.series == tables[0].series][-1:])

    def _turn_to(self, entries: list[Entry]) -> None:
        if operators := {each.operator for each in entries if isinstance(each, Table)}:
            self.operators.choose(operators.pop() if len(operators) == 1 else ALL)

    def _tables(self) -> list[Table]:
        return [entry for entry in self.list.selected() if isinstance(entry, Table)]

    def _is_own(self, entry: Entry) -> bool:
        return isinstance(entry, Damaged) or entry in self._session.catalogue.files

    def _on_selection(self) -> None:
        selected, tables = self.list.selected(), self._tables()
        is_one = len(selected) == len(tables) == 1
        for each in (self.copy_button, self.escalate_button, self.edit_button):
            each.setEnabled(is_one and tables[0].holds_rates)
        self.edit_button.setText("View…" if is_one and not self._is_own(tables[0]) else "Edit…")
        self.delete_button.setEnabled(bool(selected) and all(map(self._is_own, selected)))
        self.export_button.setEnabled(bool(tables))
        self.timeline.select(tables)
        text = about(selected, self._session.catalogue, date.today())
        text = text if self.list.entries else _NO_CARDS
        self.detail.say(text, "error" if len(selected) > len(tables) else "muted")

    def edit(self, draft: Draft, *, locked: bool = False) -> TableEditor:
        editor = TableEditor(self, draft, locked=locked)
        editor.saved.connect(self._on_saved)
        editor.open()
        return editor

    def _on_saved(self, table: Table) -> None:
        self.reload([table])
        text = f"{shortened(table.tariff)} is saved. Choose it on a site's tab to use it."
        self.detail.say(text, "good")

    def _copy(self) -> None:
        self.edit(Draft.next_year(self._tables()[0], self._session.catalogue, date.today()))

    def _edit(self) -> None:
        for table in self._tables()[:1]:
            self.edit(Draft.of(table, self._session.catalogue), locked=not self._is_own(table))

    def _escalate(self) -> None:
        dialog = EscalateDialog(self, self._tables()[0], self._session.catalogue)
        dialog.saved.connect(self._on_saved)
        dialog.open()

    def _delete(self) -> None:
        selected = self.list.selected()
        names = [each.path.name if isinstance(each, Damaged) else each.tariff for each in selected]
        what = f"“{shortened(names[0])}”" if len(names) == 1 else f"these {len(names)} tables"
        is_final = len(self._tables()) < len(selected)
        undo = (
            "This cannot be undone." if is_final else "You can undo it until you close Gridquote."
        )
        text = f"Delete {what}? {undo} Saved quotes keep their own copy of the rates."
        if not ask(self, "Delete", text, ["Delete"], warning=True, careful=True):
            return
        gone = []
        with reporting(self, "Delete"):
            for entry in selected:
                if isinstance(entry, Damaged):
                    delete_file(entry.path)
                else:
                    delete_table(entry)
                    gone.append(entry)
        self._deleted += [gone] if gone else []
        self.reload(())

    def _undelete(self) -> None:
        waiting, back = self._deleted[-1], []
        with reporting(self, "Undo delete"):
            while waiting:
                is_back = waiting[-1] in self._session.catalogue.files
                back.append(waiting[-1] if is_back else save_table(waiting[-1]))
                waiting.pop()
            self._deleted.pop()
        self.reload(back)

    def _export(self) -> None:
        tables = self._tables()
        stem = "Tariffs"
        if len(tables) == 1:
            stem = f"{LISTINGS[tables[0].operator].name} {file_stem(tables[0])}"
        with reporting(self, "Nothing was exported"):
            if path := choose_file_to_save(self, "Export tariff tables", f"{stem}.json", _FILES):
                export_tables(tables, path)
                self.detail.say(f"Saved as {path}. A colleague adds it with Import.", "good")

    def _import(self, incoming: list[Incoming]) -> None:
        with reporting(self, "Not every table was imported"):
            run_task(
                self, "Importing the tables", lambda progress: import_tables(incoming, progress)
            )
        self.reload([each.table for each in incoming if each.table])
        if count := len(self._tables()):
            self.detail.say(f"Imported {counted(count, 'table')}.", "good")
