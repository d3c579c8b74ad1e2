"""`gridquote-cli tariffs`."""

import argparse
from collections.abc import Callable, Sequence
from decimal import Decimal
from pathlib import Path

from tariffs.catalogue import Catalogue
from tariffs.catalogue.choosing import origin_text
from tariffs.catalogue.escalation import escalated_by, parse_percent
from tariffs.catalogue.exchange import Incoming, export_tables, import_tables, preview_import
from tariffs.catalogue.store import delete_table, json_bytes, save_table
from tariffs.cli.output import Commands, catalogue_with_warnings, print_json, print_table, warn
from tariffs.display import number, printable, shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.files.saving import save_bytes
from tariffs.operators import operator_named
from tariffs.operators.tables import Table

_COLUMNS = ("operator", "tariff", "valid_from", "valid_to", "origin")
_WOULD = {"add": "is new", "replace": "would replace yours", "same": "is already here"}
_DID = {"add": "was added", "replace": "has replaced yours", "same": "is already here"}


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
    add = action("add", _add, "add the tables in a file", "file")
    add.add_argument("--replace", action="store_true", help="replace your table of the same name")
    action("check", _check, "say what adding a file would change, and add nothing", "file")
    action("delete", _delete, "delete one of your own tables", "operator", "tariff")
    action("schema", _schema, "write the JSON Schema of table files", "out")


def _list(arguments: argparse.Namespace) -> None:
    tables = catalogue_with_warnings().tables
    rows = [[str(getattr(table, column)) for column in _COLUMNS] for table in tables]
    if arguments.json:
        print_json([dict(zip(_COLUMNS, row, strict=True)) for row in rows])
    else:
        for row, table in zip(rows, tables, strict=True):
            row[-1] = origin_text(table).lower()
        print_table([["Operator", "Tariff", "From", "To", "Origin"], *rows])


def _named_table(arguments: argparse.Namespace) -> Table:
    return catalogue_with_warnings().get(operator_named(arguments.operator).id, arguments.tariff)


def _escalate(arguments: argparse.Namespace) -> None:
    table = _named_table(arguments)
    percents = _percents(arguments.percent, table)
    made = save_table(escalated_by(table, percents, arguments.name))
    print(f"Added {shortened(made.tariff)}, in force from {made.in_force}.")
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
    print(printable(f"Wrote {shortened(table.tariff)} to {arguments.out}."))


def _usable(path: str, catalogue: Catalogue) -> list[Incoming]:
    """Every table of a file, or one error that names each that is refused."""
    incoming = preview_import(Path(path), catalogue)
    if problems := [problem for each in incoming if each.error for problem in each.error.problems]:
        raise InputError.of(problems)
    return incoming


def _check(arguments: argparse.Namespace) -> None:
    catalogue = catalogue_with_warnings()
    for each in _usable(arguments.file, catalogue):
        print(f"{each.title} is valid, and {_WOULD[each.action]}.")
        base, changes, slips = each.changes(catalogue)
        if base and changes and each.action != "same":
            print(f"  Changes from {shortened(base.tariff)}:", *changes, sep="\n    ")
        for slip in slips:
            warn(slip)


def _add(arguments: argparse.Namespace) -> None:
    catalogue = catalogue_with_warnings()
    incoming = _usable(arguments.file, catalogue)
    for each in incoming:
        if each.action == "replace" and not arguments.replace:
            raise InputError(
                f"You already have a different table “{each.title}”. See the changes with "
                "“tariffs check”, and take them with --replace."
            )
    import_tables(incoming)
    for each in incoming:
        print(f"{each.title} {_DID[each.action]}.")
        for slip in each.changes(catalogue)[2]:
            warn(slip)


def _delete(arguments: argparse.Namespace) -> None:
    table = _named_table(arguments)
    delete_table(table)
    print(f"Deleted {shortened(table.tariff)}. Saved quotes keep their own copy of it.")


def _schema(arguments: argparse.Namespace) -> None:
    from tariffs.catalogue.schema import table_schema

    save_bytes(Path(arguments.out), json_bytes(table_schema()))
