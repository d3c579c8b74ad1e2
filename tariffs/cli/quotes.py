"""`gridquote-cli quotes`: reading the library without the window."""

import argparse
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from tariffs.cli.output import Commands, catalogue_with_warnings, print_json, print_table, warn
from tariffs.display import printable
from tariffs.library.entries import STATUSES, Listing

if TYPE_CHECKING:
    from tariffs.library.store import Library


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("quotes", help="list and export the quotes in your library")
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    listing = actions.add_parser("list", help="list quotes and their revisions, newest first")
    listing.add_argument("words", nargs="*", metavar="WORD", help="only those with every word")
    listing.add_argument("--status", choices=STATUSES, default="", help="only those with it")
    listing.add_argument("--json", action="store_true", help="print JSON in place of a table")
    listing.set_defaults(run=_list)
    export = actions.add_parser("export", help="save a quote's workbook")
    export.add_argument(
        "number", nargs="+", metavar="NUMBER", help="such as Q-0007, or Q-0007 rev 2"
    )
    export.add_argument("--xlsx", type=Path, required=True, metavar="OUT", help="the file to save")
    export.set_defaults(run=_export)


def _library() -> "Library":
    from tariffs.library.store import Library

    return Library()


def _list(arguments: argparse.Namespace) -> None:
    library, words = _library(), " ".join(arguments.words)
    found = []
    if library.exists():
        found = library.search(words, date.today(), status=arguments.status, earlier=True)
    if arguments.json:
        print_json([_record(row) for row in found])
    elif found:
        rows = [
            [r.reference, r.status, r.customer, r.dated, f"{r.sites:,}", r.net_text] for r in found
        ]
        print_table(
            [["Number", "Status", "Customer", "Date", "Sites", "Before tax"], *rows], (4, 5)
        )
    else:
        print(printable(f"No quotes were found in {library.path}."))


def _record(row: Listing) -> dict[str, object]:
    return {
        "reference": row.reference,
        "number": row.number,
        "revision": row.revision,
        "status": row.status,
        "customer": row.customer,
        "date": row.dated,
        "valid_until": row.valid_until,
        "sites": row.sites,
        "net": {currency: str(amount) for currency, amount in row.net.items()},
    }


def _export(arguments: argparse.Namespace) -> None:
    from tariffs.library.exporting import export_quote

    reference, remarks = export_quote(
        _library(), " ".join(arguments.number), arguments.xlsx, catalogue_with_warnings()
    )
    for remark in remarks:
        warn(remark)
    print(printable(f"Saved {reference} as {arguments.xlsx}."))
