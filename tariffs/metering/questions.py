"""What is asked when a meter file cannot settle something itself."""

from collections.abc import Mapping, Sequence

from tariffs.display import listed, shortened
from tariffs.errors import InputError

Preview = Sequence[Sequence[str]]
_MOST_NAMED = 12


class MeterQuestion(InputError):
    """Reading can go on once the option `field` is set.

    `choices` maps each value to its label, and is empty where the answer is a number.
    `preview` holds the file's first rows, from its headings on.
    """

    def __init__(
        self, question: str, field: str, choices: Mapping[str, str], preview: Preview = ()
    ) -> None:
        values = [shortened(value, 40) for value in choices]
        if len(values) > _MOST_NAMED:
            values[_MOST_NAMED - 2 : -1] = [f"one of {len(values) - _MOST_NAMED + 1:,} others"]
        remedy = f"Answer {listed(values, 'or')}." if values else "Give it as a number."
        super().__init__(f"{question} {remedy}", field)
        self.question = question
        self.field = field
        self.choices = dict(choices)
        self.preview = preview

    def at(self, where: str) -> "MeterQuestion":
        placed = MeterQuestion(self.question, self.field, self.choices, self.preview)
        placed.problems = super().at(where).problems
        return placed
