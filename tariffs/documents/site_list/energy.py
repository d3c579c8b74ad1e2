"""One account of a site's yearly use, where a list gives a total, day and night, and months."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from tariffs.display import number, shortened
from tariffs.documents.site_list.fields import MONTHLY
from tariffs.documents.site_list.headings import month_headed
from tariffs.documents.site_list.units import factor
from tariffs.errors import Problem
from tariffs.lists.columns import Column
from tariffs.periods import Month
from tariffs.text_parsing import parse_number
from tariffs.usage.fields import ANNUAL, REGISTERS

DAY, NIGHT = REGISTERS
_MORE = {"more_day_kwh": DAY, "more_night_kwh": NIGHT}
# The fields that `settle_energy` has work to do for.
PARTS = (*REGISTERS, *_MORE, *MONTHLY, "night_kwh")


def in_kwh(text: str, unit: str) -> str:
    """Text that is no figure stays as it is."""
    figure, scale = _figure(text), factor(unit, "kWh")
    return text if figure is None or scale is None else f"{figure * scale:f}"


def months_of(columns: list[Column]) -> dict[int, Month]:
    """By position. Months with no year run on in their order, and end last year."""
    headed = {each.position: found for each in columns if (found := month_headed(each.heading))}
    months, year, before = {}, date.today().year - 1, 13
    for position, (stated, month) in reversed(headed.items()):
        year, before = year - (month >= before), month
        months[position] = Month(stated or year, month)
    return months


def yearly_kwh(fields: Mapping[str, Any]) -> Decimal | None:
    """The year's energy that typed figures come to, if they give it."""
    for name, unit in ANNUAL.items():
        if (figure := _figure(fields.get(name))) is not None:
            return figure * (factor(unit, "kWh") or 1)
    return _sum(fields.get(name) for name in REGISTERS) or None


def settle_energy(fields: dict[str, Any], months: Mapping[Month, str]) -> Iterator[Problem]:
    """Keep the finest account, once the others agree with it. `months` are in kWh."""
    for more, name in _MORE.items():
        if more in fields:
            parts = [_figure(text := fields.pop(more)), _figure(fields.get(name, 0))]
            if parts[0] is None or parts[1] is None:
                yield Problem(f"“{shortened(text, 30)}” cannot be added. Type the sum.", name)
            else:
                fields[name] = f"{parts[0] + parts[1]:f}"
    total = next((name for name in ANNUAL if name in fields), "")
    if DAY in fields or NIGHT in fields:
        yield from _registers(fields, total)
    elif months:
        yield from _months(fields, total, months)


def join_single_rate(fields: dict[str, Any]) -> None:
    """A meter with one register has all its use under Day, whenever it is drawn."""
    if _figure(fields.get(DAY)) and _figure(fields.get(NIGHT, 0)) == 0:
        fields.pop(NIGHT, None)
        fields["annual_kwh"] = fields.pop(DAY)


def _registers(fields: dict[str, Any], total: str) -> Iterator[Problem]:
    figures = {name: _figure(fields[name]) for name in REGISTERS if name in fields}
    whole = yearly_kwh({total: fields[total]}) if total else None
    if None in figures.values():
        return
    known = _sum(figures.values())
    if whole is not None and not known:
        for name in figures:
            del fields[name]
        return
    if whole is not None and len(figures) == 1 and whole >= known:
        fields[DAY if NIGHT in figures else NIGHT] = f"{whole - known:f}"
    elif whole is not None and not _agree(whole, known):
        yield _mismatch("Day and night", known, whole, total)
        return
    if whole is not None:
        del fields[total]
    fields.pop("day_percent", None)


def _months(fields: dict[str, Any], total: str, months: Mapping[Month, str]) -> Iterator[Problem]:
    whole = yearly_kwh(fields)
    newest = sorted(months)[-12:]
    known = _sum(months[month] for month in newest)
    if whole is not None and len(months) < 12 and not _agree(whole, known):
        return  # The year's figure says more than some of its months.
    if whole is not None and not _agree(whole, known):
        yield _mismatch("The months", known, whole, total)
        return
    fields.pop(total, None)
    fields["bills"] = [
        {"from": str(month.span.first), "to": str(month.span.last), "kwh": kwh}
        for month, kwh in sorted(months.items())
    ]


def _agree(whole: Decimal, parts: Decimal) -> bool:
    """A total in MWh is rounded."""
    return abs(whole - parts) * 100 <= whole


def _mismatch(parts: str, known: Decimal, whole: Decimal, total: str) -> Problem:
    return Problem(
        f"{parts} add up to {number(known)} kWh, but the year's total is {number(whole)} kWh. "
        "Keep the one that is right.",
        total,
    )


def _sum(values: Iterable[object]) -> Decimal:
    return sum(filter(None, map(_figure, values)), Decimal())


def _figure(value: object) -> Decimal | None:
    try:
        return None if value is None else parse_number(value)
    except ValueError:
        return None
