"""A capacity that changes from time to time."""

from datetime import date

from tariffs.formulas import Formula
from tariffs.periods import ONE_DAY, Span

# Each capacity with the day from which it applies, earliest first.
Steps = list[tuple[date, Formula]]


def on(steps: Steps, day: date) -> Formula:
    return next(value for first, value in reversed(steps) if first <= day)


def stretches(steps: Steps, days: Span) -> list[tuple[Span, Formula]]:
    """`days`, cut wherever the capacity changes."""
    if len(steps) == 1:
        return [(days, steps[0][1])]
    firsts = [days.first]
    for day, value in steps:
        if days.first < day <= days.last and value.value != on(steps, day - ONE_DAY).value:
            firsts.append(day)
    lasts = [first - ONE_DAY for first in firsts[1:]] + [days.last]
    return [
        (Span(first, last), on(steps, first)) for first, last in zip(firsts, lasts, strict=True)
    ]
