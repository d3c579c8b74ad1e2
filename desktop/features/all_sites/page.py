"""Every site in one table, to sort, filter and mend."""

from dataclasses import replace

from PySide6.QtCore import QAbstractItemModel, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from desktop.features.all_sites.model import SitesTableModel
from desktop.shell.frame import Shell
from desktop.shell.site_edits import VOUCH, can_vouch, operator_of, vouched
from desktop.shell.subpage import Subpage
from desktop.widgets.editors import ComboBox, search_box
from desktop.widgets.labels import text_label
from desktop.widgets.messages import ask
from desktop.widgets.painting import RIGHT
from desktop.widgets.parts import card, column, row
from desktop.widgets.rows_grid import clipboard_holds_cells
from desktop.widgets.rows_model import Index
from desktop.widgets.section_view import ReadingTable
from desktop.widgets.theme import GAP
from tariffs.display import counted, listed, money
from tariffs.errors import InputError
from tariffs.operators import OPERATORS
from tariffs.quotes.priced_site import Bill

_Keys = QKeySequence.StandardKey
_HELP = (
    "Double-click a cell to change it. A change to one of several chosen cells goes to them all."
)


class SitesPage(Subpage):
    """Edits go straight into the quote, and can be undone."""

    def __init__(self, window: Shell) -> None:
        super().__init__(window, "All sites")
        self._session = window.session
        self.search = search_box("Filter the sites")
        self.only_bad = QCheckBox("Only sites without a price")
        self.model, self.table = SitesTableModel(self._session, self), ReadingTable()
        self._build_table()
        self.count, self.problem = text_label(bold=True), text_label(_HELP, "muted")
        self.count.setAlignment(RIGHT)
        self.buttons = {
            text: self.add_button(text, slot)
            for text, slot in (
                (VOUCH, self._vouch),
                ("Go to site", self._go_to_site),
                ("Paste sites", self._paste_sites),
                ("Share own charges…", self._share_own_charges),
                ("Remove", self._remove),
            )
        }
        top = row((self.search, 1), self.only_bad, (self.count, 2), spacing=GAP)
        self.body.addWidget(card(column(top, (self.table, 1), self.problem, spacing=GAP)))
        self.setFocusProxy(self.table)
        for keys, slot in (
            (_Keys.Undo, self._session.undo.undo),
            (_Keys.Redo, self._session.undo.redo),
            (_Keys.Paste, self._paste),
            (_Keys.Delete, lambda: self.model.write(self.table.selectedIndexes(), "")),
        ):
            QShortcut(keys, self, lambda slot=slot: self.attempt(slot))
        self.search.textChanged.connect(self._narrow)
        self.only_bad.toggled.connect(self._narrow)
        self._sites = len(self._session.quote.sites)
        self._session.changed.connect(self._follow)
        self.closed.connect(lambda: self._session.changed.disconnect(self._follow))
        self._follow()

    def _build_table(self) -> None:
        table = self.table
        table.setModel(self.model)
        table.setAccessibleName("All sites")
        table.setSelectionBehavior(ReadingTable.SelectionBehavior.SelectItems)
        table.setShowGrid(True)
        table.setWordWrap(False)
        table.setItemDelegate(_Delegate(table, self.model))
        table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        table.setSortingEnabled(True)
        # The headings would otherwise look at every chosen cell whenever they are painted.
        table.horizontalHeader().setSelectionModel(QItemSelectionModel(self.model, table))
        table.fit_columns()
        table.selectionModel().currentRowChanged.connect(self._explain)

    def _narrow(self) -> None:
        self.model.narrow(self.search.text(), self.only_bad.isChecked())
        self._follow()

    def _follow(self) -> None:
        priced = self._session.priced
        if len(priced.outcomes) != self._sites:
            self._sites = len(priced.outcomes)
            self.model.refill()
            self.table.fit_columns()
        parts = [f"{len(self.model.order):,} of {self._sites:,} sites shown"]
        if nets := [money(totals.net, currency) for currency, totals in priced.totals.items()]:
            parts.append(f"{listed(nets)} before tax")
        if bad := priced.unpriced:
            parts.append(f"leaves out {bad:,} without a price")
        self.count.setText("  ·  ".join(parts))
        self.buttons[VOUCH].setVisible(any(map(can_vouch, priced.quote.sites, priced.outcomes)))
        self.table.viewport().update()
        self._explain(self.table.currentIndex())

    def _explain(self, index: QModelIndex) -> None:
        text = index.siblingAtColumn(self.model.keys.index("problem")).data() or ""
        self.problem.say(text or _HELP, "error" if text else "muted")

    def _chosen(self) -> list[int]:
        selection, order = self.table.selectionModel().selection(), self.model.order
        spans = [selection.at(n) for n in range(selection.count())]
        sites = sorted({site for span in spans for site in order[span.top() : span.bottom() + 1]})
        if not sites:
            raise InputError("No site is chosen. Click a row first.")
        return sites

    def _vouch(self) -> None:
        sites, outcomes = self._session.quote.sites, self._session.priced.outcomes
        doubted = [n for n in self._chosen() if can_vouch(sites[n], outcomes[n])]
        self.model.change({n: vouched(sites[n]) for n in doubted}, "Edit sites")

    def _go_to_site(self) -> None:
        self._session.select(self._chosen()[0])
        self.close()

    def _paste_sites(self) -> None:
        self.shell.action("Paste sites from Excel").trigger()
        if self not in self.shell.places.covers:  # New sites bring the quote into view.
            self.shell.action("All sites").trigger()

    def _paste(self) -> None:
        if clipboard_holds_cells():
            self._paste_sites()
        else:
            self.model.write(self.table.selectedIndexes(), QApplication.clipboard().text().strip())

    def _remove(self) -> None:
        gone, quote = set(self._chosen()), self._session.quote
        kept = tuple(entry for site, entry in enumerate(quote.sites) if site not in gone)
        self._session.set_quote(replace(quote, sites=kept), "Remove sites")

    def _share_own_charges(self) -> None:
        source, priced = self._chosen()[0], self._session.priced
        sites, name = priced.quote.sites, priced.outcomes[source].name
        if not (charges := sites[source].fields.get("own_charges")):
            raise InputError(f"{name} has no own charges. Add them on its form first.")
        operator, kind = self.model.text(source, "operator"), self._kind_of(source)
        alike = [n for n in self.model.order if self._kind_of(n) == kind]
        text = f"Give the own charges of {name} to {counted(len(alike), f'{operator} site')} shown?"
        if ask(self, "Share own charges", f"{text} They replace any that those have.", ["Share"]):
            changed = {
                n: replace(sites[n], fields={**sites[n].fields, "own_charges": charges})
                for n in alike
            }
            self.model.change(changed, "Share own charges")

    def _kind_of(self, site: int) -> tuple[str, ...]:
        """A rate in euro must not become one in dollars, nor a gas price one for electricity."""
        priced = self._session.priced
        outcome, operator_id = priced.outcomes[site], operator_of(priced.quote.sites[site]) or ""
        if operator_id not in OPERATORS or (operator := OPERATORS[operator_id]).fuel:
            return (self.model.text(site, "operator"),)
        named = priced.conditions.catalogue.find(operator.id, self.model.text(site, "tariff"))
        table = outcome.table if isinstance(outcome, Bill) else named
        return (operator.id, table.currency, operator.fuel_of(table)) if table else (operator.id,)


class _Delegate(QStyledItemDelegate):
    def __init__(self, table: ReadingTable, model: SitesTableModel) -> None:
        super().__init__(table)
        self._table, self._model = table, model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if not (choices := self._model.specs[self._model.keys[index.column()]].choices):
            return super().createEditor(parent, option, index)
        combo = ComboBox(parent)
        texts = ["", *choices.values(), index.data(Qt.ItemDataRole.EditRole)]
        combo.addItems(list(dict.fromkeys(texts)))
        return combo

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox | QLineEdit)
        text = editor.currentText() if isinstance(editor, QComboBox) else editor.text()
        if text == index.data(Qt.ItemDataRole.EditRole):
            self._model.write([index], text)
            return
        chosen = [each for each in self._table.selectedIndexes() if each.column() == index.column()]
        self._model.write(chosen if index in chosen else [index], text)
