"""Cutting a year's lines down to the days of a contract that fall on one table."""

from collections.abc import Iterable, Iterator

from tariffs.catalogue.covering import Segment
from tariffs.charges import PROJECTED, ChargeLine
from tariffs.formulas import Formula, share
from tariffs.operators.results import Consumption
from tariffs.periods import Span


def lines_within(
    lines: Iterable[ChargeLine], segment: Segment, first: bool
) -> Iterator[ChargeLine]:
    """`first` says that the segment opens the term, and so bears the charges made once."""
    for line in lines:
        charge, quantity, rate = line.charge, line.quantity, line.rate
        days = segment.days.overlap(line.days or segment.days)
        if days is None or (charge.accrues == "once" and not first):
            continue
        if charge.accrues == "flow":
            quantity = _share(quantity, line.days, days, segment)
        elif charge.accrues == "standing":
            rate = _share(rate, line.days, days, segment)
        if segment.table.origin == "projected":
            charge = charge._replace(label=charge.label + PROJECTED)
        yield ChargeLine(charge, line.period, quantity, rate, days)


def consumption_within(used: Iterable[Consumption], segment: Segment) -> Iterator[Consumption]:
    for whole, kwh in used:
        if days := segment.days.overlap(whole or segment.days):
            yield Consumption(days, _share(kwh, whole, days, segment))


def _share(figure: Formula, whole: Span | None, days: Span, segment: Segment) -> Formula:
    return share(figure, days.days, whole.days if whole else segment.year_days)
