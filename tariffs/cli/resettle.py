"""`gridquote-cli resettle`."""

import argparse
from pathlib import Path

from tariffs.analysis.comparison.resettlement import resettle
from tariffs.analysis.comparison.statement import statement, statement_record
from tariffs.cli.output import (
    Commands,
    print_json,
    print_section,
    refuse_replacing,
    warn,
)
from tariffs.cli.price import priced_file
from tariffs.documents.revised import revised_sites


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("resettle", help="show what revised data changes in the charges")
    parser.add_argument(
        "original", type=Path, metavar="ORIGINAL", help="a request, site list or quote workbook"
    )
    parser.add_argument(
        "revised", type=Path, metavar="REVISED", help="the same, corrected; or a revised meter file"
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of tables")
    parser.add_argument("--xlsx", type=Path, metavar="OUT", help="also save the differences")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    original = priced_file(arguments.original)
    revised = revised_sites(arguments.revised, original)
    for remark in revised.remarks:
        warn(remark)
    sites = resettle(original, revised.sites)
    sections = statement(sites).sections
    refuse_replacing(arguments.xlsx, arguments.original, arguments.revised)
    if arguments.xlsx:
        from tariffs.documents.workbook import save_sections

        save_sections(sections, arguments.xlsx)
    if arguments.json:
        print_json(statement_record(sites))
        return
    for section in sections:
        print_section(section)
