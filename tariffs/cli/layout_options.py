"""The options that say what a list's columns hold."""

import argparse

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.lists.columns import NONE
from tariffs.lists.layouts import Layout


def add_layout_options(parser: argparse.ArgumentParser) -> None:
    for flag, metavar, text in (
        ("--column", "HEADING=FIELD", f"what a list's column holds; {NONE} leaves it out"),
        ("--set", "FIELD=VALUE", "give a field to every row that lacks it"),
        ("--sheet", "NAME", "read this sheet, and no other that is not named"),
    ):
        parser.add_argument(flag, action="append", default=[], metavar=metavar, help=text)


def layout_given(arguments: argparse.Namespace) -> Layout:
    columns, fields = {}, {}
    for given in arguments.column:
        heading, _, field = (part.strip() for part in given.rpartition("="))
        if not heading:
            raise InputError(f"“{shortened(given)}” is not HEADING=FIELD.", "column")
        columns[heading] = "" if field.lower() == NONE else field
    for given in arguments.set:
        field, _, value = (part.strip() for part in given.partition("="))
        if not (field and value):
            raise InputError(f"“{shortened(given)}” is not FIELD=VALUE.", "set")
        fields[field] = value
    return Layout(columns, fields, tuple(arguments.sheet) or None)
