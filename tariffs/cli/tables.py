"""`gridquote-cli tariffs`."""

import argparse
from collections.abc import Callable, Sequence
from decimal import Decimal
from pathlib import Path

from tariffs.catalogue import Catalogue
from tariffs.catalogue.bundling import bundle
from tariffs.catalogue.choosing import origin_text
from tariffs.catalogue.escalation import escalated_by, parse_percent
from tariffs.catalogue.exchange import Incoming, export_tables, import_tables, preview_import
from tariffs.catalogue.store import delete_table, json_bytes, save_table
from tariffs.cli.output import (
    Commands,
    catalogue_with_warnings,
    print_item,
    print_json,
    print_table,
    warn,
)
from tariffs.display import number, printable, shortened
from tariffs.errors import InputError, Problem
from tariffs.fields import folded
from tariffs.files.saving import save_bytes
from tariffs.operators import operator_named
from tariffs.operators.tables import Table

_COLUMNS = ("operator", "tariff", "valid_from", "valid_to", "origin")
_MOST_CHANGES_ON_ADDING = 10
_WOULD = {"add": "is new", "replace": "would replace {}", "same": "is already here"}
_DID = {"add": "was added", "replace": "has replaced {}", "same": "is already here"}


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("tariffs", help="list and manage tariff tables")
    actions = parser.add_subparsers(required=True, metavar="ACTION")

    def action(
        name: str, run: Callable[[argparse.Namespace], None], about: str, *positional: str
    ) -> argparse.ArgumentParser:
        parser = actions.add_parser(name, help=about, description=about)
        for each in positional:
            parser.add_argument(each, metavar=each.upper())
        parser.set_defaults(run=run)
        return parser

    listing = action("list", _list, "list every table")
    listing.add_argument("--json", action="store_true", help="print JSON")
    escalate = action("escalate", _escalate, "add the next year's table", "operator", "tariff")
    escalate.add_argument("--as", dest="name", required=True, metavar="NEW", help="its name")
    escalate.add_argument(
        "--percent",
        required=True,
        nargs="+",
        action="extend",
        metavar="[CODE=]N",
        help="the rise of one charge, as in capacity=4.14, or without a code of all the others",
    )
    action("export", _export, "write a table to a file", "operator", "tariff", "out")
    add = action("add", _add, "add the tables in a table file, an operator's workbook or a zip")
    add.add_argument("--replace", action="store_true", help="replace a table of the same name")
    check = action("check", _check, "say what adding a file would change, and add nothing")
    convert = action("convert", _convert, "make the bundled tables from operators' workbooks")
    convert.add_argument("--to", required=True, type=Path, metavar="FOLDER", help="their folder")
    for each, count in ((add, "+"), (check, "+"), (convert, "*")):
        each.add_argument("files", nargs=count, type=Path, metavar="FILE")
    action("delete", _delete, "delete one of your own tables", "operator", "tariff")
    action("schema", _schema, "write the JSON Schema of table files", "out")


def _list(arguments: argparse.Namespace) -> None:
    tables = catalogue_with_warnings().tables
    rows = [[str(getattr(table, column)) for column in _COLUMNS] for table in tables]
    if arguments.json:
        named = zip(rows, tables, strict=True)
        records = [(dict(zip(_COLUMNS, row, strict=True)), table) for row, table in named]
        print_json([r if t.name == t.tariff else r | {"name": t.name} for r, t in records])
    else:
        for row, table in zip(rows, tables, strict=True):
            row[1], row[-1] = table.name, origin_text(table).lower()
        print_table([["Operator", "Tariff", "From", "To", "Origin"], *rows])


def _named_table(arguments: argparse.Namespace) -> Table:
    return catalogue_with_warnings().get(operator_named(arguments.operator).id, arguments.tariff)


def _escalate(arguments: argparse.Namespace) -> None:
    table = _named_table(arguments)
    percents = _percents(arguments.percent, table)
    made = save_table(escalated_by(table, percents, arguments.name))
    print(f"Added {shortened(made.name)}, in force from {made.in_force}.")
    rows = [[code, f"{number(percents.get(code, 0))}%"] for code in table.charge_labels()]
    print_table(rows, right=(1,), indent="  ")


def _percents(given: Sequence[str], table: Table) -> dict[str, Decimal]:
    codes = table.charge_labels()
    spellings = {folded(code): code for code in codes}
    percents = {}
    for text in given:
        code, _, figure = text.rpartition("=")
        code = code if code in codes else spellings.get(folded(code), code)
        if code in percents:
            twice = f"“{shortened(code)}”" if code else "all charges"
            raise InputError(f"There are two percentages for {twice}. Give one.", "percent")
        percents[code] = parse_percent(figure)
    others = percents.pop("", None)
    return percents if others is None else dict.fromkeys(codes, others) | percents


def _export(arguments: argparse.Namespace) -> None:
    table = _named_table(arguments)
    export_tables([table], Path(arguments.out))
    print(printable(f"Wrote {shortened(table.name)} to {arguments.out}."))


def _usable(paths: Sequence[Path], catalogue: Catalogue) -> tuple[list[Incoming], list[Problem]]:
    """The tables, and why any workbook cannot be read. Any other fault refuses them all."""
    incoming = preview_import(paths, catalogue)
    problems = [problem for each in incoming if each.error for problem in each.error.problems]
    if any(each.error and (each.table or not each.from_workbook) for each in incoming):
        raise InputError.of(problems)
    return [each for each in incoming if not each.error], problems


def _outcome(each: Incoming, words: dict[str, str]) -> str:
    return words[each.action].format("the bundled one" if each.hides_bundled else "yours")


def _check(arguments: argparse.Namespace) -> None:
    catalogue = catalogue_with_warnings()
    incoming, unread = _usable(arguments.files, catalogue)
    for each in incoming:
        print(f"{each.title} is valid, and {_outcome(each, _WOULD)}.")
        _describe(each, catalogue)
    if unread:
        raise InputError.of(unread)


def _describe(each: Incoming, catalogue: Catalogue, most_changes: int | None = None) -> None:
    for fact in each.facts():
        print_item("  ", fact)
    base, figures, slips, bills = each.changes(catalogue)
    if base and figures and each.action != "same":
        if bills:
            print("  A year's charges for typical customers:", *bills, sep="\n    ")
        shown = figures[:most_changes]
        print(f"  Changes from {shortened(base.name)}:", *shown, sep="\n    ")
        if more := len(figures) - len(shown):
            print(f"    … and {more} more, which “tariffs check” lists before a file is added.")
    for slip in slips:
        warn(slip)


def _add(arguments: argparse.Namespace) -> None:
    catalogue = catalogue_with_warnings()
    incoming, unread = _usable(arguments.files, catalogue)
    unasked = [each for each in incoming if each.action == "replace" and not arguments.replace]
    remedy = "See the changes with “tariffs check”, and take them with --replace."
    for each in unasked:
        # A zip may hold a copy of a bundled year beside the new ones.
        if not (each.hides_bundled and any(other.action == "add" for other in incoming)):
            raise InputError(f"You already have a different table “{each.title}”. {remedy}")
        warn(f"{each.title} differs from the bundled table, which stays. {remedy}")
    taken = [each for each in incoming if each not in unasked]
    for each in (each for each in taken if each.action != "same"):
        if each.from_workbook:
            print(f"{each.title}:")
            _describe(each, catalogue, _MOST_CHANGES_ON_ADDING)
        else:
            for slip in each.changes(catalogue).slips:
                warn(slip)
    import_tables(taken)
    for each in taken:
        print(f"{each.title} {_outcome(each, _DID)}.")
    if unread:
        raise InputError.of(unread)


def _convert(arguments: argparse.Namespace) -> None:
    for path in bundle(arguments.files, arguments.to):
        print(printable(f"Wrote {path}."))


def _delete(arguments: argparse.Namespace) -> None:
    table = _named_table(arguments)
    delete_table(table)
    print(f"Deleted {shortened(table.name)}. Saved quotes keep their own copy of it.")


def _schema(arguments: argparse.Namespace) -> None:
    from tariffs.catalogue.schema import table_schema

    save_bytes(Path(arguments.out), json_bytes(table_schema()))
