"""A supplier's file as it will be read, for the user to correct before it joins the library."""

from dataclasses import replace
from datetime import date
from itertools import pairwise

from PySide6.QtWidgets import QWidget

from desktop.features.price_lists.rows import rows_section
from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.widgets.import_preview import ImportPreview, titled
from desktop.widgets.labels import text_label
from desktop.widgets.messages import ask, reporting
from desktop.widgets.parts import column, row, scrolling
from desktop.widgets.record_form import RecordForm
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import GAP, SMALL, restyle
from tariffs.display import counted, listed_up_to, shortened
from tariffs.documents.price_list.headings import FIELDS
from tariffs.documents.price_list.reading import PriceFile, Reading
from tariffs.documents.price_list.units import ForAllRows
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.lists.layouts import Layout
from tariffs.quotes.price_lists.model import LONGEST_NAME, ListDetails, PriceList
from tariffs.quotes.price_lists.rates import PEAK

HOURS = ("night_start", "night_end", "peak_start", "peak_end")
_FIRST_ROWS = 100
_IF_EMPTY = {
    "valid_until": "No last day",
    **dict.fromkeys(HOURS[:2], "As the network"),
    **dict(zip(HOURS[2:], PEAK, strict=True)),
}
# The lists are read under this name and given theirs last, so that typing it reads no row again.
_UNNAMED = "?"


class ListPreview(ImportPreview):
    def __init__(self, window: Shell, file: PriceFile, name: str) -> None:
        earlier = file.remembered()
        super().__init__(window, "Import a price list", dict(earlier.columns))
        self.setObjectName("price list")
        self._file, self._store = file, window.session.price_lists
        self._asked = set(earlier.fields)
        self._reading: Reading | None = None
        self._added: list[str] = []
        # The details that were filled in from the file, until the user changes them.
        self._found: dict[str, object] = {}
        self.rows = SectionView()
        self.about = RecordForm(ListDetails, ("name", "valid_until", *HOURS))
        self.for_all = RecordForm(ForAllRows)
        self.for_all.add_heading("For every row")
        self.for_all.add(*self.for_all.specs)
        self.about.load({"name": shortened(name, LONGEST_NAME)})
        self.for_all.load(earlier.fields)
        self.notes = text_label(tone="warning", scale=SMALL)
        self.go.setText("&Add the list")
        self._lay_out()
        self.for_all.edited.connect(self.refresh_soon)
        self.about.edited.connect(lambda: self._reading and self._lists())

    def add(self) -> list[str]:
        """The names of the lists that were added; none if the user thinks better of it."""
        self.refresh()
        if not self.is_stale:
            boxes = [e.box for form in (self.about, self.for_all) for e in form.editors.values()]
            for first, second in pairwise([*self.picker.combos.values(), *boxes, self.go]):
                self.setTabOrder(first, second)
            asked = [combo for combo in self.picker.combos.values() if combo.currentIndex() < 0]
            (asked or boxes)[0].setFocus()
            self.exec()
        self.deleteLater()
        return self._added

    def refresh(self) -> None:
        super().refresh()
        self.go.setEnabled(self._reading is not None or self.is_stale)

    def accept(self) -> None:
        if self.is_stale:
            self.refresh()
        if not (lists := self._lists()):
            self.about.focus_problem()
            return
        with reporting(self, self.windowTitle()):
            if self._store_all(lists):
                with reporting(self, self.windowTitle()):
                    self._file.remember(self._layout())
                self._added = [each.details.name for each in lists]
                super().accept()

    def _lay_out(self) -> None:
        lead = "Check what each column holds. Your answers are kept for lists with these headings."
        restyle(self.rows.table, look="bare")
        for name, hint in _IF_EMPTY.items():
            self.about.editors[name].box.setProperty("placeholderText", hint)
        side = QWidget()
        side.setLayout(column(self.about, self.for_all, self.notes, None, spacing=GAP))
        self._rows_card = titled("The first rows, as they will be priced", (self.rows, 1))
        columns = titled("Columns", (scrolling(self.picker), 1))
        top = row((columns, 2), (titled("The list", scrolling(side)), 1), spacing=GAP)
        self.lay_out(self._file.name, lead, (top, 3), (self._rows_card, 2))

    def _layout(self) -> Layout:
        return Layout(dict(self.columns), self.for_all.values())

    def read(self) -> None:
        file, layout, self._reading = self._file, self._layout(), None
        tables = [(table, file.columns(table, layout)) for table in file.tables]
        # Of two sheets with one heading, the one that has a question about it is shown last.
        for table, columns in sorted(tables, key=lambda each: any(c.question for c in each[1])):
            self.picker.show_table(table, columns, FIELDS)
        every = [each for _, columns in tables for each in columns]
        self._fit({each.field for each in every})
        self.for_all.show_problems(())
        if asked := [*dict.fromkeys(f"“{shortened(c.heading, 30)}”" for c in every if c.question)]:
            text = f"Say what is in {listed_up_to(asked, 3)}, or choose Not used."
            raise InputError(text, missing=True)
        self._reading = reading = run_task(
            self,
            "Reading the prices",
            lambda _: file.read(layout, name=_UNNAMED),
            abandon=True,
        )
        self._fill_in(reading.lists[0].details)
        self.rows.show_section(rows_section(reading.lists[0].rows[:_FIRST_ROWS]))
        self._rows_card.show()
        self.notes.say("\n".join(f"•  {shortened(note, 400)}" for note in reading.notes))
        self.go.setText(
            f"&Add {len(reading.lists)} lists" if reading.lists[1:] else "&Add the list"
        )
        self._lists()

    def _fit(self, held: set[str]) -> None:
        """Ask only for what the file lacks, and for the hours of the rates that it has."""
        self._held = held
        unused = {n for n in self.for_all.specs if n in held or n.endswith("_in")} - self._asked
        self.for_all.hide_rows(unused)
        timed = {"night": {"night_rate", "evening_rate"}, "peak": {"peak_rate"}}
        self.about.hide_rows([name for name in HOURS if not held & timed[name.split("_")[0]]])

    def _fill_in(self, details: ListDetails) -> None:
        typed = self.about.values(every_row=True)
        found = details.model_dump(mode="json", include={"valid_until", *HOURS})
        for name, value in found.items():
            if typed.get(name) == self._found.get(name):
                self.about.editors[name].load({name: value})
        self._found = found

    def show_refusal(self, error: InputError) -> None:
        """A question about every row shows its box."""
        asked = [each for each in error.problems if each.field in self.for_all.specs]
        is_question = any(each.field not in self.for_all.values() for each in asked)
        self._asked |= {each.field for each in asked}
        self._fit(self._held)
        self.for_all.show_problems(each._replace(missing=is_question) for each in asked)
        self._rows_card.hide()
        self.notes.say("")
        is_question |= error.problems[0].missing
        self.state.say(shortened(error.plain, 300), "warning" if is_question else "error")

    def _lists(self) -> list[PriceList]:
        """With the details that are typed; none while something is wrong."""
        if self._reading is None:
            return []
        lists, typed = [], self.about.values()
        try:
            name = validate(ListDetails, typed).name
            for each in self._reading.lists:
                own = each.details.model_dump(include={"file_name", "edition"})
                own["name"] = shortened(name + each.details.name[len(_UNNAMED) :], LONGEST_NAME)
                lists.append(replace(each, details=validate(ListDetails, typed | own)))
            if len({each.details.name for each in lists}) < len(lists):
                raise InputError("The name leaves no room for the products'. Shorten it.", "name")
        except InputError as error:
            self.about.show_problems(error.problems)
            self.state.say(error.plain, "error")
            return []
        self.about.show_problems(())
        text = f"{counted(sum(len(each.rows) for each in lists), 'row')} of prices"
        if lists[1:]:
            text += f", in {listed_up_to([f'“{each.details.name}”' for each in lists], 2)}"
        if lists[0].details.has_lapsed(date.today()):
            self.state.say(f"{text}. The list has lapsed already.", "warning")
        else:
            self.state.say(f"{text}.", "good")
        return lists

    def _store_all(self, lists: list[PriceList]) -> bool:
        def store(*, replacing: bool) -> None:
            run_task(
                self, "Adding the list", lambda _: self._store.add(*lists, replacing=replacing)
            )

        try:
            store(replacing=False)
        except InputError as error:
            if error.problems[0].field != "replace":
                raise
            text = f"{error.plain} Saved quotes keep the prices that they took."
            if not ask(self, self.windowTitle(), text, ["Replace"], careful=True):
                self.about.go_to("name")
                return False
            store(replacing=True)
        return True
