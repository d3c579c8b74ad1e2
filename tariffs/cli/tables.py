"""`gridquote-cli tariffs`."""

import argparse

from tariffs.cli.output import Commands, catalogue_with_warnings, print_json, print_table

_COLUMNS = ("operator", "tariff", "valid_from", "valid_to", "origin")


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("tariffs", help="list and manage tariff tables")
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    listing = actions.add_parser("list", help="list every table")
    listing.add_argument("--json", action="store_true", help="print JSON")
    listing.set_defaults(run=_list)


def _list(arguments: argparse.Namespace) -> None:
    tables = catalogue_with_warnings().tables
    rows = [[str(getattr(table, column)) for column in _COLUMNS] for table in tables]
    if arguments.json:
        print_json([dict(zip(_COLUMNS, row, strict=True)) for row in rows])
    else:
        print_table([["Operator", "Tariff", "From", "To", "Origin"], *rows])
