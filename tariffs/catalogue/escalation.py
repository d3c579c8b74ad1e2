"""A later year's table, made by raising an earlier one's rates."""

import re
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache

from tariffs.display import listed, number, shortened
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.operators.tables import Factors, Table
from tariffs.periods import ONE_DAY, Span, months_from, nth_year
from tariffs.text_parsing import parse_number

LEAST_PERCENT, MOST_PERCENT = -99, 500
_YEARS = re.compile(r"\b((?:19|2\d)\d\d)(?:([/-])(\d{4}|\d\d))?\b")


def year_after(table: Table, years: int = 1) -> Span:
    """The days of the first, second or later year after a table ends."""
    return nth_year(table.valid_to + ONE_DAY, years)


def name_after(tariff: str, years: int = 1) -> str:
    """`2007/08` becomes `2008/09`, and `2004` becomes `2005`."""

    def moved(found: re.Match[str]) -> str:
        first, mark, second = found.groups()
        if not second:
            return str(int(first) + years)
        return f"{int(first) + years}{mark}{(int(second) + years) % 10 ** len(second):02}"

    name, count = _YEARS.subn(moved, tariff, count=1)
    return name if count else f"{tariff} +{years}"


def year_named(table: Table, tariff: str) -> Span | None:
    """The days that a name such as `2026/27` implies, going by an earlier table's name and days."""
    old, new = _YEARS.search(table.tariff), _YEARS.search(tariff)
    if not (old and new):
        return None
    first = months_from(table.valid_from, 12 * (int(new[1]) - int(old[1]))).last + ONE_DAY
    return months_from(first, 12)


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
        "source": f"{shortened(table.source, 1000)}; {origin} {shortened(how, 1000)}",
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


def parse_percent(text: str, decimal_mark: str = ".") -> Decimal:
    try:
        percent = parse_number(text.strip().removesuffix("%").strip(), decimal_mark)
    except ValueError as error:
        raise InputError(str(error), "percent") from None
    if not LEAST_PERCENT <= percent <= MOST_PERCENT:
        raise InputError(
            f"{number(percent)}% is out of range. "
            f"Type a percentage from {LEAST_PERCENT} to {MOST_PERCENT}.",
            "percent",
        )
    return percent


def escalated_by(table: Table, percents: Mapping[str, Decimal], tariff: str) -> Table:
    """The next year's table. `percents` go by charge code; a charge without one stays as it is."""
    labels = table.charge_labels()
    for code in percents:
        if code not in labels:
            raise InputError(
                f"“{shortened(table.tariff)}” has no charge “{shortened(code)}”. "
                f"Use {listed([*labels], 'or')}.",
                "percent",
            )
    by_code = {code: percents.get(code, Decimal(0)) for code in labels}
    if len(same := set(by_code.values())) == 1:
        how = f"by {number(same.pop())}%"
    else:
        how = "by " + listed(
            [f"{number(each)}% ({labels[code].lower()})" for code, each in by_code.items() if each]
        )
    made = escalated(table, lambda code: 1 + by_code[code] / 100, tariff, how, origin="escalated")
    # Raising invented rates does not make them real.
    return made.model_copy(update={"origin": "example"}) if table.origin == "example" else made
