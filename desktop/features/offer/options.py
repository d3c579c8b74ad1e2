"""Adding, changing and removing options."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import count
from typing import Any

from desktop.shell.frame import Shell
from desktop.widgets.editors import ChoiceEditor, LineEditor
from desktop.widgets.record_dialog import RecordDialog
from tariffs.errors import Problem
from tariffs.fields import describe, validate
from tariffs.quotes.offer_edits import options_of, with_options, with_usual_terms
from tariffs.quotes.quote import Details, Option, OptionTerm


def add_usual(window: Shell) -> None:
    window.session.set_details(with_usual_terms(window.session.quote.details, date.today()))


def show_next(window: Shell) -> None:
    priced = window.session.priced
    window.session.show_option((priced.shown + 1) % len(priced.by_option))


def add_option(window: Shell) -> None:
    """It starts with the charges of the option in view, and the next length in whole years."""
    priced = window.session.priced
    options, taken = options_of(priced.quote.details), {each.months for each in priced.options}
    term = OptionTerm(months=next(months for months in count(12, 12) if months not in taken))
    new = options[priced.shown].model_copy(update={"name": "", "term": term})
    _edit(window, "Add an option", [*options, new], len(options))


def change_option(window: Shell) -> None:
    priced = window.session.priced
    _edit(window, "Change the option", priced.quote.details.options, priced.shown)


def remove_option(window: Shell) -> None:
    priced = window.session.priced
    details = priced.quote.details
    left = [each for n, each in enumerate(details.options) if n != priced.shown]
    left = left or [details.options[0].model_copy(update={"name": ""})]
    window.session.set_details(with_options(details, left, date.today()))
    window.status(f"“{priced.option_name}” is removed. Ctrl+Z brings it back.")


def _edit(window: Shell, title: str, options: Sequence[Option], index: int) -> None:
    dialog = OptionDialog(window, title, options, index)
    option, months = options[index], window.session.priced.months
    term = option.term.model_dump(mode="json", exclude_none=True) if option.term else {}
    values = {"name": option.name, "price_list": option.price_list, "months": months} | term
    if dialog.edit(values) is not None:
        window.session.set_details(dialog.details())
        window.session.show_option(index)


class OptionDialog(RecordDialog):
    def __init__(self, window: Shell, title: str, options: Sequence[Option], index: int) -> None:
        super().__init__(window, title, Option, ())
        self._session, self._options, self._index = window.session, list(options), index
        names = {name: name for name in self._session.price_lists.names()}
        lists = replace(describe(Option)["price_list"], kind="choice", choices=names, default=None)
        start, name = (
            LineEditor([describe(OptionTerm)["start"]]),
            LineEditor([self.form.specs["name"]]),
        )
        start.line.setPlaceholderText("As the quote")
        name.line.setPlaceholderText("Its length")
        self.form.add_editor(LineEditor([describe(OptionTerm)["months"]]))
        self.form.add_editor(ChoiceEditor(lists, "As the quote"))
        self.form.add_editor(start)
        self.form.add_editor(name, "Name, as the customer sees it")

    def values(self) -> dict[str, Any]:
        values = self.form.values()
        term = {name: values.pop(name) for name in describe(OptionTerm) if name in values}
        return values | {"term": term}

    def details(self) -> Details:
        options, index = list(self._options), self._index
        charges = {"own_charges": options[index].own_charges}
        options[index] = validate(Option, self.values() | charges)
        return with_options(self._session.quote.details, options, date.today())

    def check(self) -> None:
        self.details()

    def placed(self, problem: Problem) -> Problem:
        name = problem.field.rpartition(".")[2]
        return problem._replace(field="name" if name == "options" else name)
