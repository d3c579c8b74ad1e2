"""The quote's own details: dates, contract term, tax and notes."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from PySide6.QtWidgets import QWidget

from desktop.shell.session import CONCEALED
from desktop.widgets.editors import LineEditor, ParagraphEditor
from desktop.widgets.labels import text_label
from desktop.widgets.record_dialog import RecordDialog
from desktop.widgets.tax import tax_editor
from tariffs.errors import InputError, Problem
from tariffs.fields import describe, validate
from tariffs.periods import day_text
from tariffs.quotes.quote import Details, Term

_FIRST = ("customer", "date", "valid_until")
_TERM_HELP = (
    "Leave these empty to price one year on each site's own tariff. With a term, each day is "
    "priced on the table then in force."
)


def edit_details(
    parent: QWidget, details: Details, currencies: Iterable[str], *, conceals: bool
) -> Details | None:
    dialog = DetailsDialog(parent, sorted({*currencies, *details.tax_percent}), conceals=conceals)
    # Each option has a length of its own.
    dialog.form.editors["months"].setEnabled(not (details.term and details.options))
    values = dialog.edit(_flattened(details))
    return None if values is None else validate(Details, values)


def edit_rise(parent: QWidget, term: Term) -> Term | None:
    note = describe(Term)["escalation_percent"].hint
    dialog = RecordDialog(parent, "Set a rise", Term, ["escalation_percent"], note)
    values = dialog.edit(term.model_dump(mode="json"))
    return None if values is None else validate(Term, values)


def _flattened(details: Details) -> dict[str, Any]:
    values = details.model_dump(mode="json", exclude_none=True)
    return {**values.pop("term", {}), **values.pop("tax_percent"), **values}


class DetailsDialog(RecordDialog):
    """The term's fields and each currency's tax are plain rows, nested when they are read."""

    def __init__(self, parent: QWidget, currencies: Sequence[str], *, conceals: bool) -> None:
        super().__init__(parent, "Quote details", Details, _FIRST, columns=3)
        form, self._currencies = self.form, currencies
        form.add_heading("Contract term")
        form.add_widget("term", text_label(_TERM_HELP, "muted"))
        for spec in describe(Term).values():
            form.add_editor(LineEditor([spec]))
        form.add_heading("Tax")
        for currency in currencies:
            form.add_editor(tax_editor(currency))
        form.add_heading("Notes")
        form.add_editor(ParagraphEditor(form.specs["message"]))
        if conceals:
            form.add_widget("concealed", text_label(CONCEALED, "muted"), "Internal notes")
        else:
            form.add_editor(ParagraphEditor(form.specs["internal_notes"]))
        for name, empty in (("date", "The day of saving"), ("valid_until", "As usual")):
            form.editors[name].box.setProperty("placeholderText", empty)

    def values(self) -> dict[str, Any]:
        values = self.form.values()
        term = {name: values.pop(name) for name in describe(Term) if name in values}
        tax = {name: values.pop(name) for name in self._currencies if name in values}
        return values | {"term": term or None, "tax_percent": tax}

    def check(self) -> None:
        # Not a rule of the model: a stored draft must open after its validity has run out.
        details = validate(Details, self.values())
        day = details.date or date.today()
        if details.valid_until and details.valid_until < day:
            text = f"Valid until is before the quote's date, {day_text(day)}. Give a later day."
            raise InputError(text, "valid_until")

    def placed(self, problem: Problem) -> Problem:
        return problem._replace(field=problem.field.rpartition(".")[2])
