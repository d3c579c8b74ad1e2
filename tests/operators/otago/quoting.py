"""Pricing one Otago site as a quote does."""

from datetime import date
from decimal import Decimal

import pytest

from tariffs.catalogue import Catalogue, load_catalogue
from tariffs.errors import InputError
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.quote import SiteEntry
from tariffs.quotes.site_pricing import price_site


def bill_of(table=None, meter=None, term=None, **fields):
    catalogue = Catalogue([table]) if table else load_catalogue()
    entry = SiteEntry({"operator": "otago", **fields}, meter)
    return price_site(entry, Conditions(catalogue, date(2026, 6, 1), term))


def amounts(bill):
    by_code = {}
    for line in bill.lines:
        by_code[line.charge.code] = by_code.get(line.charge.code, 0) + line.amount
    return by_code


def dollars(**amounts):
    return {code: Decimal(str(amount)) for code, amount in amounts.items()}


def notices(bill):
    return {notice.code for notice in bill.notices}


def refusal(table=None, meter=None, **fields):
    with pytest.raises(InputError) as caught:
        bill_of(table, meter, **fields)
    return caught.value.problems[0]
