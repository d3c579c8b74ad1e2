"""Pricing one site on the bundled tables, for tests of the rules."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

import pytest

import resources
from tariffs.catalogue.loading import load_folders
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Details, Quote, SiteEntry

TODAY = date(2026, 1, 15)
EXAMPLE = Path(resources.__file__).parent / "examples" / "example-quote.json"
# A site on each of the Irish and Otago tables, whose prices no later table changes.
HISTORIC = Path(__file__).parent / "samples" / "historic-quote.json"


@cache
def bundled():
    return load_folders(Path(resources.__file__).parent / "tariffs")


def priced(*sites, meter=None, **details):
    entries = tuple(SiteEntry(site, meter) for site in sites)
    quote = price_quote(Quote(validate(Details, details), entries), bundled(), TODAY)
    quote.require_complete()
    return quote


def bill(site, meter=None, **details):
    return priced(site, meter=meter, **details).bills[0]


def refusal(site, meter=None, **details):
    with pytest.raises(InputError) as caught:
        bill(site, meter, **details)
    return str(caught.value)


def amounts(bill):
    """The sum of each charge."""
    sums = defaultdict(Decimal)
    for line in bill.lines:
        sums[line.charge.code] += line.amount
    return dict(sums)


def notices(bill):
    return {notice.code for notice in bill.notices}
