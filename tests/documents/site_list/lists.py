from datetime import date, timedelta

import pytest

from tariffs.errors import InputError
from tariffs.lists.layouts import Layout
from tariffs.operators.gb_electricity.mpan import check_digit
from tariffs.quotes.priced import price_quote
from tests.pricing import TODAY, bundled


def totals(quote):
    priced = price_quote(quote, bundled(), TODAY)
    priced.require_complete()
    return [bill.total for bill in priced.bills]


def refusal(quote):
    with pytest.raises(InputError) as caught:
        totals(quote)
    return str(caught.value)


def fields(quote, *names):
    """Those fields of each site; one field as a flat list."""
    rows = [[entry.fields.get(name) for name in names] for entry in quote.sites]
    return rows if names[1:] else [value for (value,) in rows]


def table(text):
    """Rows from lines of cells between bars."""
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


def mpan(region, serial=0):
    digits = f"{region}{1_234_567_890 + serial}"
    return f"{digits}{check_digit(digits)}"


def for_all(columns=(), **values):
    return Layout(dict(columns), values)


def write_days(path, kwh, *, meters=(), heading="kWh", days=range(365)):
    """A year of gas days, for each of `meters` if any are named."""
    dates = [date(2023, 1, 1) + timedelta(n) for n in days]
    lines = [f"{meter},{day},{kwh * n}" for n, meter in enumerate(meters, 1) for day in dates]
    lines = lines or [f"{day},{kwh}" for day in dates]
    path.parent.mkdir(exist_ok=True)
    path.write_text(
        "\n".join([f"{'GPRN,' * bool(meters)}Date,{heading}", *lines]), encoding="utf-8"
    )
    return path
