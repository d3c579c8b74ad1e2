"""`gridquote-cli prices`."""

import argparse
from datetime import date
from pathlib import Path

from tariffs.cli.layout_options import add_layout_options, layout_given
from tariffs.cli.output import Commands, print_json, print_table, warn
from tariffs.display import counted, listed, printable
from tariffs.documents.price_list.reading import PriceFile
from tariffs.documents.price_list.units import ForAllRows
from tariffs.errors import InputError, Problem
from tariffs.fields import describe
from tariffs.library.price_lists import PriceListStore
from tariffs.lists.layouts import Layout
from tariffs.periods import day_text
from tariffs.quotes.price_lists.model import ListDetails


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("prices", help="add, list and delete suppliers' price lists")
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    add = actions.add_parser("add", help="add a price list from Excel or CSV")
    add.add_argument("file", type=Path, metavar="FILE")
    add.add_argument("--as", dest="name", metavar="NAME", help="its name; else the file's")
    add.add_argument("--until", metavar="DATE", help="the last day on which its prices hold")
    for window in ("night", "peak"):
        add.add_argument(f"--{window}", metavar="FROM-TO", help=f"the hours of its {window} rate")
    add.add_argument("--replace", action="store_true", help="replace your list of the same name")
    add_layout_options(add)
    add.set_defaults(run=_add)
    listing = actions.add_parser("list", help="list your price lists")
    listing.add_argument("--json", action="store_true", help="print JSON")
    listing.set_defaults(run=_list)
    delete = actions.add_parser("delete", help="delete a price list")
    delete.add_argument("name", metavar="NAME")
    delete.set_defaults(run=_delete)


def _add(arguments: argparse.Namespace) -> None:
    given = layout_given(arguments)
    file = PriceFile(arguments.file, given.sheets)
    earlier = file.remembered()
    layout = Layout({**earlier.columns, **given.columns}, {**earlier.fields, **given.fields})
    details = {"name": arguments.name or arguments.file.stem, "valid_until": arguments.until}
    for window in ("night", "peak"):
        if hours := getattr(arguments, window):
            details[f"{window}_start"], _, details[f"{window}_end"] = hours.partition("-")
    try:
        lists, notes = file.read(layout, **details)
    except InputError as error:
        raise InputError.of(map(_with_flag, error.problems)) from None
    PriceListStore().add(*lists, replacing=arguments.replace)
    if given.columns or given.fields:
        file.remember(layout)
    for each in lists:
        fuels = listed(sorted({row.fuel for row in each.rows}))
        text = f"“{each.details.name}” was added: {counted(len(each.rows), 'row')} for {fuels}"
        print(printable(f"{text}, {_until(each.details)}."))
    for note in notes:
        warn(note)


def _with_flag(problem: Problem) -> Problem:
    spec = describe(ForAllRows).get(problem.field)
    if not (spec and spec.choices):
        return problem
    flags = listed([f"--set {spec.name}={value}" for value in spec.choices], "or")
    return problem._replace(text=problem.text.replace(f"Fill in “{spec.label}”", f"Give {flags}"))


def _delete(arguments: argparse.Namespace) -> None:
    PriceListStore().delete(arguments.name)
    print(printable(f"Deleted “{arguments.name}”. Saved quotes keep the rows that they used."))


def _list(arguments: argparse.Namespace) -> None:
    entries = PriceListStore().entries()
    if arguments.json:
        print_json([d.model_dump(mode="json") | {"rows": rows} for d, rows in entries])
    else:
        rows = [[d.name, f"{count:,}", _until(d), d.file_name] for d, count in entries]
        print_table([["Name", "Rows", "Holds", "File"], *rows], right=(1,))


def _until(details: ListDetails) -> str:
    if details.valid_until is None:
        return "with no last day"
    word = "lapsed on" if details.has_lapsed(date.today()) else "until"
    return f"{word} {day_text(details.valid_until)}"
