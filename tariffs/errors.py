"""The errors that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

_OUT_OF_MEMORY = (
    "The computer has too little free memory for this. Close other programs, or split the file or "
    "the quote into smaller ones."
)


class Problem(NamedTuple):
    """One thing for the user to put right.

    `text` is a whole sentence in the window's words, with the remedy. `field` is the name in a
    request, such as `mic_mw` or `months.2.peak_mw`; the window marks it; messages print it.
    """

    text: str
    field: str = ""
    where: str = ""
    missing: bool = False

    def __str__(self) -> str:
        where = f"{self.where}: " if self.where else ""
        return where + self.text + (f" [{self.field}]" if self.field else "")


class UnfinishedError(ValueError):
    """From a field's check, where more typing may yet make it right. It counts as missing."""


class InputError(Exception):
    """Input that cannot be used, with every problem found in it."""

    def __init__(self, text: str, field: str = "", *, missing: bool = False) -> None:
        super().__init__(text)
        self.problems: tuple[Problem, ...] = (Problem(text, field, missing=missing),)

    @staticmethod
    def of(problems: Iterable[Problem]) -> "InputError":
        error = InputError("")
        error.problems = tuple(problems)
        return error

    def at(self, where: str) -> "InputError":
        """The same problems, placed in a file, row or site."""
        return InputError.of(
            problem._replace(where=f"{where}, {problem.where}" if problem.where else where)
            for problem in self.problems
        )

    @property
    def plain(self) -> str:
        """The message without field names, for the window."""
        return "\n".join(str(problem._replace(field="")) for problem in self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


@contextmanager
def refusing_what_fills_memory() -> Iterator[None]:
    """For input that is inside every limit and still too much, as on a small computer."""
    try:
        yield
    except MemoryError as error:
        # Its frames hold what filled the memory.
        error.__traceback__ = None
        raise InputError(_OUT_OF_MEMORY) from None
