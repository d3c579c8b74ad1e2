"""What each column of a list holds: the user's answer, else our guess, else a question."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from tariffs.display import listed, listed_up_to, shortened
from tariffs.errors import InputError, Problem
from tariffs.lists.layouts import Layout
from tariffs.lists.tables import HeadedTable, Meanings, guesses, heading_key

# The answer that leaves a column out, on the command line.
NONE = "none"
_MOST_EXPLAINED = 4


class Column(NamedTuple):
    """`field` is empty for a column that is left out, or still has a `question`.

    `unit` is that of its figures, where something other than the heading gives it.
    """

    position: int
    heading: str
    field: str = ""
    question: str = ""
    choices: tuple[str, ...] = ()
    answered: bool = False
    unit: str = ""

    def asking(self, question: str, choices: Iterable[str]) -> "Column":
        return self._replace(field="", question=question, choices=tuple(choices))


class ColumnQuestion(InputError):
    """Reading can go on once the user has said what some columns hold."""


def columns_of(table: HeadedTable, meanings: Meanings, layout: Layout) -> list[Column]:
    """The columns that hold anything."""
    answers = {heading_key(heading): field for heading, field in layout.columns.items()}
    columns = []
    for position, heading in enumerate(table.headings):
        if not table.cells(position):
            continue
        column = Column(position, heading)
        if (answer := answers.get(heading_key(heading))) is not None:
            column = column._replace(field=answer, answered=True)
        elif position not in table.unheaded:
            found = guesses(heading, meanings)
            if len(found) > 1:
                column = column.asking("gives no unit, or can be read more than one way.", found)
            elif found:
                column = column._replace(field=found[0])
        columns.append(column)
    return columns


def check_layout(layout: Layout, headings: Sequence[str], fields: Mapping[str, str]) -> None:
    """Refuse an answer for a column or a field that there is not: it would change nothing."""
    keys = set(map(heading_key, headings))
    for heading in layout.columns:
        if heading_key(heading) not in keys:
            known = listed_up_to([f"“{shortened(each, 30)}”" for each in headings], 12)
            raise InputError(
                f"There is no column “{shortened(heading)}”. It has {known}.", "column"
            )
    for option, names in (("column", layout.columns.values()), ("set", layout.fields)):
        for name in names:
            if name and name not in fields:
                close = get_close_matches(name[:80].lower(), list(fields), n=1)
                remedy = f"Did you mean “{close[0]}”?" if close else "See the manual for the names."
                raise InputError(f"There is no field “{shortened(name)}”. {remedy}", option)


def require_settled(columns: Iterable[Column], labels: Mapping[str, str], where: str = "") -> None:
    """Raise the open questions, in the words of the command line."""
    problems = []
    for column in columns:
        if column.question:
            heading = shortened(column.heading)
            choices = [f"{name} for “{labels[name]}”" for name in column.choices]
            if len(choices) > _MOST_EXPLAINED:
                choices = list(column.choices)
            fields = listed([*(choices or ["a field's name"]), f"{NONE} to leave it out"], "or")
            remedy = f'Say what it holds with --column "{heading}=FIELD", where FIELD is {fields}.'
            text = f"The column “{heading}” {column.question} {remedy}"
            problems.append(Problem(text, "column", where))
    if problems:
        error = ColumnQuestion("")
        error.problems = tuple(problems)
        raise error


def left_out_note(columns: Iterable[Column]) -> str:
    """Empty if every column is used."""
    unused = dict.fromkeys(each.heading for each in columns if not (each.field or each.question))
    quoted = listed_up_to([f"“{shortened(heading, 30)}”" for heading in unused], 60)
    return f"These columns are not used: {quoted}." if unused else ""
