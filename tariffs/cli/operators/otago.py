"""`gridquote-cli model`: Otago Power's pricing model."""

import argparse
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from tariffs.cli.output import (
    Commands,
    catalogue_with_warnings,
    print_json,
    print_section,
    refuse_replacing,
)
from tariffs.display import plain, printable
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.sections import Cell, Money, Section

if TYPE_CHECKING:
    from tariffs.operators.otago.cost_model.allocation import Allocation


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("model", help="work Otago Power's cost allocation method")
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    new = actions.add_parser("new", help="write a model with the published figures, to fill in")
    new.add_argument("file", type=Path, metavar="OUT")
    new.add_argument("--example", action="store_true", help="fill the gaps with made-up figures")
    new.set_defaults(run=_new)
    show = actions.add_parser("show", help="print each step, the rates and the reconciliation")
    show.add_argument("file", type=Path, metavar="FILE")
    show.add_argument("--json", action="store_true", help="print JSON in place of tables")
    show.add_argument("--xlsx", type=Path, metavar="OUT", help="also save them for Excel")
    show.set_defaults(run=_show)
    table = actions.add_parser("table", help="add the model's rates as a tariff table")
    table.add_argument("file", type=Path, metavar="FILE")
    table.add_argument("--as", dest="tariff", metavar="NEW", help="the table's name")
    table.add_argument("--from", dest="valid_from", metavar="DAY", help="its first day in force")
    table.set_defaults(run=_table)


def _new(arguments: argparse.Namespace) -> None:
    from tariffs.operators.otago.cost_model.files import example_draft, published_draft, save_draft

    if arguments.file.exists():
        raise InputError(f"“{arguments.file.name}” exists already. Choose another name.")
    save_draft(example_draft() if arguments.example else published_draft(), arguments.file)
    what = "the illustrative example" if arguments.example else "the published figures"
    print(printable(f"Saved {what} as {arguments.file}."))


def _allocation(path: Path) -> "Allocation":
    from tariffs.operators.otago.cost_model.allocation import allocate
    from tariffs.operators.otago.cost_model.files import model_of, open_draft

    draft = open_draft(path)
    try:
        return allocate(model_of(draft))
    except InputError as error:
        raise error.at(path.name) from None


def _show(arguments: argparse.Namespace) -> None:
    from tariffs.operators.otago.cost_model.report import result_sections, workbook_sections

    allocation = _allocation(arguments.file)
    sections = result_sections(allocation)
    refuse_replacing(arguments.xlsx, arguments.file)
    if arguments.xlsx:
        from tariffs.documents.workbook import save_sections

        save_sections(workbook_sections(allocation), arguments.xlsx)
    if arguments.json:
        steps = [_section_record(section) for section in sections]
        print_json({"illustrative": allocation.model.illustrative, "steps": steps})
        return
    for section in sections:
        print_section(section)


def _table(arguments: argparse.Namespace) -> None:
    from tariffs.catalogue.store import save_table
    from tariffs.operators.otago.cost_model.tables import TableYear, free_year, table_from_model

    allocation, catalogue = _allocation(arguments.file), catalogue_with_warnings()
    chosen = {"tariff": arguments.tariff, "valid_from": arguments.valid_from}
    if not any(chosen.values()):
        year = free_year(catalogue, date.today())
    elif all(chosen.values()):
        year = validate(TableYear, chosen)
    else:
        raise InputError("Give both --as and --from, or neither for the next free tariff year.")
    table = table_from_model(allocation, year, catalogue)
    save_table(table)
    print(printable(f"Added the Otago Power table {table.title}, for {table.in_force}."))


def _section_record(section: Section) -> dict[str, object]:
    def value(cell: Cell) -> str | None:
        if isinstance(cell, Money):
            return f"{cell.amount:.2f}"
        return plain(cell, 12) if isinstance(cell, Decimal) else cell

    rows, totals = ([[*map(value, row)] for row in part] for part in (section.rows, section.totals))
    return section._asdict() | {"rows": rows, "totals": totals}
