"""A later year's table, made by raising an earlier one's rates."""

import re
from decimal import Decimal
from functools import lru_cache

from tariffs.display import number
from tariffs.fields import validate
from tariffs.operators.tables import Factors, Table
from tariffs.periods import ONE_DAY, Span, months_from


def year_after(table: Table, years: int = 1) -> Span:
    """The days of the first, second or later year after a table ends."""
    start = table.valid_to + ONE_DAY
    before = months_from(start, 12 * (years - 1))
    return Span(before.last + ONE_DAY, months_from(start, 12 * years).last)


def name_after(tariff: str, years: int = 1) -> str:
    """`2007/08` becomes `2008/09`, and `2004` becomes `2005`."""

    def moved(found: re.Match[str]) -> str:
        first, mark, second = found.groups()
        if not second:
            return str(int(first) + years)
        return f"{int(first) + years}{mark}{(int(second) + years) % 10 ** len(second):02}"

    name, count = re.subn(r"\b((?:19|2\d)\d\d)(?:([/-])(\d{4}|\d\d))?\b", moved, tariff, count=1)
    return name if count else f"{tariff} +{years}"


def escalated(
    table: Table, factor: Factors, tariff: str, how: str, *, origin: str, years: int = 1
) -> Table:
    """Both coefficients of a formula scale, and no rate is rounded. `how` goes into the source."""
    days = year_after(table, years)
    changes = {
        "tariff": tariff,
        "valid_from": days.first,
        "valid_to": days.last,
        "origin": origin,
        "based_on": table.tariff,
        "source": f"{table.source}; {origin} {how}",
        "reference": f"{tariff}, {origin} from {table.tariff}",
        "examples": (),
    }
    return validate(type(table), table.model_dump() | table.scaled_rates(factor) | changes)


@lru_cache(maxsize=256)
def projected(table: Table, percent: Decimal, years: int) -> Table:
    """The table that a quote assumes for a year that none covers."""
    factor = (1 + percent / 100) ** years
    name, how = name_after(table.tariff, years), f"at {number(percent)}% a year"
    return escalated(table, lambda _: factor, name, how, origin="projected", years=years)
