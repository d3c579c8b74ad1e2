"""`gridquote-cli advise`."""

import argparse
from pathlib import Path

from tariffs.analysis.savings import Assumptions, SiteAdvice, advise_quote, ranking
from tariffs.cli.output import Commands, print_item, print_json, print_table
from tariffs.cli.price import priced_file
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.fields import describe, validate
from tariffs.sections import cell_text

_FLAGS = {"headroom_percent": "--headroom", "trim_percent": "--trim", "shift_percent": "--shift"}
_MARKS = {"saving": "*", "warning": "!", "risk": "!", "note": "-"}


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("advise", help="list the ways in which each site could pay less")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print JSON in place of text")
    for name, spec in describe(Assumptions).items():
        hint = f"{spec.hint[0].lower()}{spec.hint[1:-1]} (default: {spec.default})"
        parser.add_argument(_FLAGS[name], dest=name, metavar="PERCENT", help=hint)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    try:
        assumptions = validate(Assumptions, {name: getattr(arguments, name) for name in _FLAGS})
    except InputError as error:
        raise InputError.of(p._replace(field=_FLAGS[p.field]) for p in error.problems) from None
    sites = advise_quote(priced_file(arguments.file), assumptions)
    if arguments.json:
        print_json(ranking.advice_record(sites.values()))
        return
    for site in sites.values():
        _print_site(site)
    if not (totals := ranking.best_totals(sites.values())):
        print(ranking.NOTHING_FOUND)
        return
    rows = [
        [row.site.subject.bill.name, row.advice.title, str(row.saving)]
        for row in ranking.ranked(sites)
        if row.saving
    ]
    rows += [["", ranking.TOTAL_LABEL, str(total)] for total in totals]
    print_table([["Site", "Advice", "Saving"], *rows], right=(2,))
    print(ranking.OVERLAP)


def _print_site(site: SiteAdvice) -> None:
    subject, bill = site.subject, site.subject.bill
    print(f"{shortened(bill.name, 200)}: {subject.money(bill.total)} {bill.period_text}")
    for notice in bill.notices:
        if notice.warning:
            print_item("  ! ", notice.in_full)
    for advice in site.advice:
        print_item(f"  {_MARKS[advice.kind]} ", advice.in_full)
        if detail := advice.detail:
            rows = [[cell_text(cell) for cell in row] for row in detail.rows]
            print_table([detail.headings, *rows], right=(1,), indent="      ")
    print()
