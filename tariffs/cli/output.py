"""What the commands share: printing tables, JSON and warnings, and guarding `--xlsx`."""

import argparse
import json
import sys
import textwrap
from collections.abc import Collection, Sequence
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from tariffs.catalogue import Catalogue, load_catalogue
from tariffs.display import printable, shortened
from tariffs.errors import InputError
from tariffs.sections import Section, cell_text, figure_columns

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = object


def print_json(record: object) -> None:
    """In pieces, since the text of a large quote would take several times the quote's memory."""
    pieces = json.JSONEncoder(indent=2).iterencode(record)
    while text := "".join(islice(pieces, 10_000)):
        print(text, end="")
    print()


def print_table(
    rows: Sequence[Sequence[str]], right: Collection[int] = (), indent: str = ""
) -> None:
    """Columns padded to fit; those in `right` hold numbers."""
    cells = [[shortened(cell, 70) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = [
            c.rjust(widths[n]) if n in right else c.ljust(widths[n]) for n, c in enumerate(row)
        ]
        print((indent + "  ".join(padded)).rstrip())


def print_item(mark: str, text: str) -> None:
    """A wrapped paragraph that hangs from its mark, such as a dash or a label."""
    indent = " " * len(mark)
    print(textwrap.fill(printable(text), 100, initial_indent=mark, subsequent_indent=indent))


def print_section(section: Section) -> None:
    print(section.title)
    rows = [[cell_text(cell) for cell in row] for row in (*section.rows, *section.totals)]
    print_table([section.headings, *rows], figure_columns(section), "  ")
    for note in section.notes:
        print_item("  - ", note)
    print()


def warn(text: str) -> None:
    print(f"Warning: {printable(text)}", file=sys.stderr)


def catalogue_with_warnings() -> Catalogue:
    catalogue = load_catalogue()
    for problem in catalogue.problems:
        warn(problem)
    return catalogue


def refuse_replacing(workbook: Path | None, *inputs: Path) -> None:
    """A quote workbook is an input too, so `--xlsx` is easily given the same name."""
    if workbook and workbook.exists() and any(map(workbook.samefile, inputs)):
        raise InputError(
            "The workbook would replace a file that it is made from. Use another name."
        )
