"""`gridquote-cli meter`."""

import argparse
from pathlib import Path

from tariffs.cli.output import Commands, catalogue_with_warnings, print_item, print_json
from tariffs.fields import describe
from tariffs.metering.options import MeterOptions
from tariffs.quotes.requests import meter_options, read_site_meter

_SITE_FIELDS = {
    "tariff": "the table whose time zone applies, if not the newest",
    "schedule": "such as PES, whose file has five series, or GTS-T",
}


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("meter", help="say how a meter file is read")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--operator", required=True, metavar="ID", help="such as esbng or bgn")
    parser.add_argument("--json", action="store_true", help="print JSON in place of text")
    for name, text in _SITE_FIELDS.items():
        parser.add_argument(f"--{name}", help=text)
    answers = parser.add_argument_group("a site's meter_* fields; --meter-unit gives meter_unit")
    for name, spec in describe(MeterOptions).items():
        flag, text = f"--{name.replace('_', '-')}", f"{spec.heading}. {spec.hint}"
        if spec.kind == "flag":
            answers.add_argument(flag, action="store_true", help=text)
        elif name != "meter_file":
            answers.add_argument(flag, metavar="|".join(spec.choices) or "VALUE", help=text)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    from tariffs.metering.report import report_of
    from tariffs.metering.report_text import facts, report_record

    fields = vars(arguments)
    meter = read_site_meter(arguments.file, fields, catalogue_with_warnings())
    report = report_of(meter, meter_options(fields))
    if arguments.json:
        print_json(report_record(report))
        return
    groups = facts(report)
    width = max(len(label) for lines in groups.values() for label, _ in lines) + 4
    print_item("File".ljust(width), report.file_name)
    for title, lines in groups.items():
        print_item("", title)
        for label, text in lines:
            print_item(f"  {label}".ljust(width), text)
    marked = [("! " if notice.warning else "- ", notice.in_full) for notice in report.notices]
    marked += [("- ", note) for note in report.source.notes]
    for mark, text in marked:
        print_item(mark, text)
