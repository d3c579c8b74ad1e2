"""Opening a quote with the answers that a tender needs, and with its meter files."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tariffs.catalogue import Catalogue
from tariffs.cli.layout_options import layout_given
from tariffs.documents.opening import open_file
from tariffs.documents.site_list.reading import SiteList
from tariffs.errors import InputError
from tariffs.lists.layouts import Layout
from tariffs.quotes.quote import Quote


def quote_in(path: Path, catalogue: Catalogue, arguments: argparse.Namespace | None) -> Quote:
    layout = layout_given(arguments) if arguments else Layout()
    opened = open_file(path, catalogue, guess=bool(layout.columns))
    if isinstance(opened, SiteList):
        quote = _read(opened, layout, is_kept=bool(arguments and arguments.remember))
    elif layout == Layout():
        quote = opened
    else:
        raise InputError(f"“{path.name}” is no site list. Leave out --column, --set and --sheet.")
    if arguments and arguments.meters:
        return _with_meters(quote, arguments.meters, path, catalogue)
    return quote


def _read(sites: SiteList, layout: Layout, *, is_kept: bool) -> Quote:
    is_silent = not (layout.columns or layout.fields or is_kept)
    if is_silent and (earlier := sites.remembered()):
        quote = sites.quote(earlier._replace(sheets=layout.sheets))
        answers = [f'--column "{h}={field or "none"}"' for h, field in earlier.columns.items()]
        answers += [f'--set "{field}={value}"' for field, value in earlier.fields.items()]
        remark = f"Read as the last list with these headings was: {' '.join(answers)}"
        return replace(quote, remarks=(remark, *quote.remarks))
    quote = sites.quote(layout)
    if is_kept:
        sites.remember(layout)
    return quote


def _with_meters(quote: Quote, paths: Sequence[Path], own: Path, catalogue: Catalogue) -> Quote:
    from tariffs.documents.site_list.matching import Matching

    matching = Matching(quote.sites, catalogue)
    matching.add(paths, lambda done, count: None, skip=own)
    for question in matching.questions.values():
        (problem,) = question.problems
        remedy = f"--set {question.field}=ANSWER answers for every file."
        raise InputError.of([problem._replace(text=f"{problem.text} {remedy}")])
    remarks = (*quote.remarks, *matching.remarks())
    return replace(quote, sites=tuple(matching.sites), remarks=remarks)
