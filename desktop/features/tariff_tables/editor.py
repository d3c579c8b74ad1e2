"""The editor of one tariff table. Every keystroke is checked and priced."""

from collections.abc import Hashable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QStackedWidget, QVBoxLayout, QWidget

from desktop.features.tariff_tables.contents import pages_for
from desktop.features.tariff_tables.examples_page import ExamplesPage
from desktop.features.tariff_tables.findings import Findings
from desktop.features.tariff_tables.heading import Heading
from desktop.widgets.labels import text_label
from desktop.widgets.messages import ask, show_error
from desktop.widgets.parts import Sheet, button, button_row
from desktop.widgets.table_pages.marks import Marks, marks_of
from desktop.widgets.table_pages.pages import Page
from desktop.widgets.theme import Tone, ink
from tariffs.catalogue.editing.drafts import Draft
from tariffs.catalogue.store import save_table
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.operators import LISTINGS

_SIGNS: dict[Tone, str] = {"error": "  ✕", "warning": "  !", "info": "  •"}
_Keys = QKeySequence.StandardKey


class TableEditor(Sheet):
    """`saved` carries the table as it was stored."""

    saved = Signal(object)

    def __init__(self, parent: QWidget, draft: Draft, *, locked: bool = False) -> None:
        super().__init__(parent, _title(draft, locked), 1240, 700)
        self.draft = draft
        self.heading, self.findings = Heading(draft), Findings(draft.base)
        self.pages = pages_for(draft, self.heading.names)
        self._parts: list[Page] = [self.heading, *self.pages]
        self.contents, self._stack = QListWidget(), QStackedWidget()
        self.undo_button = button("Undo", lambda: self._travel(-1))
        self.redo_button = button("Redo", lambda: self._travel(1))
        self.save_button = button("Save", self.save, look="primary")
        self._lay_out(locked)
        self._load(dict(draft.start))
        self._history, self._step = [self.record()], 0
        self._typing_in: Hashable = None
        for part in self._parts:
            part.edited.connect(self._on_edit)
            if locked:
                part.lock()
        self.findings.chosen.connect(self.go_to)
        self._check()
        # What was saved with a warning once need not be asked about again.
        self._accepted = self.review.warnings if draft.replacing else []
        if draft.caution:
            self.go_to(draft.caution.field)
            self.pages[self.contents.currentRow()].advice.say(draft.caution.text, "warning")
        self.heading.go_to("tariff")

    @property
    def is_modified(self) -> bool:
        return self._history[self._step] != self._history[0]

    def record(self) -> dict[str, Any]:
        """The table as typed so far. Fields that have no page are carried through."""
        typed = {name for part in self._parts for name in part.names}
        record = {name: value for name, value in self.draft.start.items() if name not in typed}
        for part in self._parts:
            record |= part.values()
        return record

    def go_to(self, path: str) -> None:
        for part in self._parts:
            if path.split(".")[0] in part.names:
                if part is not self.heading:
                    self.contents.setCurrentRow(self.pages.index(part))
                part.go_to(path)

    def save(self) -> None:
        review, title = self.review, "The table was not saved"
        if review.table is None:
            show_error(self, title, InputError.of(review.problems))
            self.go_to(review.problems[0].field)
            return
        doubts = [each for each in review.warnings if each not in self._accepted]
        text, choices = "\n".join(each.text for each in doubts), ["Save anyway"]
        if doubts and not ask(
            self, "Check these first", text, choices, warning=True, careful=True, decline="Go back"
        ):
            self.go_to(doubts[0].field)
            return
        try:
            table = save_table(review.table, self.draft.replacing)
        except InputError as error:
            show_error(self, title, error)
            return
        self.accept()
        self.saved.emit(table)

    def reject(self) -> None:
        answer: str | None = "Discard"
        if self.is_modified:
            text = "This table has changes that are not saved. Save them?"
            answer = ask(self, "Unsaved changes", text, ["Save", "Discard"])
        if answer == "Save":
            self.save()
        elif answer:
            super().reject()

    def _lay_out(self, locked: bool) -> None:
        self.contents.setAccessibleName("Parts of the table")
        self.contents.setWordWrap(True)
        self.contents.setSpacing(1)
        self.contents.setFixedWidth(self.fontMetrics().averageCharWidth() * 28)
        for page in self.pages:
            self.contents.addItem(page.title)
            self._stack.addWidget(page)
            page.advice.setHidden(locked or not page.advice.text())
        self.contents.currentRowChanged.connect(self._stack.setCurrentIndex)
        self.contents.setCurrentRow(0)
        editing = [self.undo_button, self.redo_button, self.save_button]
        for each, keys in zip(editing, (_Keys.Undo, _Keys.Redo, _Keys.Save), strict=True):
            each.setShortcut(QKeySequence(keys))
        note = text_label(tone="muted")
        note.setWordWrap(False)
        notes = ["Bundled tables cannot be changed: copy this one to a new year."] * locked
        if (base := self.draft.base) and not (locked and base == self.draft.replacing):
            notes.append(f"Blue marks what differs from {shortened(base.tariff, 40)}.")
        note.setText(" ".join(notes))
        close = button("Close" if locked else "Cancel", self.reject)
        middle = QHBoxLayout()
        middle.addWidget(self.contents)
        middle.addWidget(self._stack, 1)
        column = QVBoxLayout(self)
        column.addWidget(self.heading)
        column.addLayout(middle, 1)
        column.addWidget(self.findings)
        column.addLayout(button_row([*editing[:2], note], [self.save_button, close]))
        for each in editing:
            each.setHidden(locked)

    def _load(self, record: dict[str, Any]) -> None:
        for part in self._parts:
            part.load(record)

    def _on_edit(self, place: Hashable) -> None:
        record = self.record()
        if record != self._history[self._step]:
            self._step += place is None or place != self._typing_in
            self._history[self._step :] = [record]
            self._typing_in = place
        for page in self.pages:
            if place == "fuel" and isinstance(page, ExamplesPage):
                page.show_fuel(record.get("fuel"))
        self._check()

    def _travel(self, steps: int) -> None:
        before, after = self._history[self._step], self._history[self._step + steps]
        self._step, self._typing_in = self._step + steps, None
        self._load(after)
        self._check()
        for position, page in enumerate(self.pages):
            if any(before.get(name) != after.get(name) for name in page.names):
                self.contents.setCurrentRow(position)

    def _check(self) -> None:
        record = self.record()
        self.review = self.draft.review(record)
        marks = marks_of(self.review, self.draft.base)
        for part in self._parts:
            part.show_review(self.review, marks)
        for position, page in enumerate(self.pages):
            self._sign(position, page, marks)
        self.findings.show_review(self.review, str(record.get("currency", "")).upper())
        self.undo_button.setEnabled(self._step > 0)
        self.redo_button.setEnabled(self._step + 1 < len(self._history))

    def _sign(self, position: int, page: Page, marks: Marks) -> None:
        tones = {mark.tone for path, mark in marks.items() if path.split(".")[0] in page.names}
        worst = next((tone for tone in _SIGNS if tone in tones), None)
        item = self.contents.item(position)
        item.setText(page.title + (_SIGNS[worst] if worst else ""))
        item.setForeground(ink(worst) if worst else self.palette().text().color())


def _title(draft: Draft, locked: bool) -> str:
    operator = LISTINGS[draft.start["operator"]].name
    if draft.replacing:
        return f"{operator}: {shortened(draft.replacing.tariff)}{' (read-only)' * locked}"
    origin = f", from {shortened(draft.base.tariff)}" if draft.base else ""
    return f"{operator}: new table{origin}"
