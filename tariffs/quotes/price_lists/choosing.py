"""The row of a price list that fits a site."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from tariffs.charges import Mend, Notice, seller_warning
from tariffs.display import listed, listed_up_to, number, shortened
from tariffs.errors import InputError, Problem
from tariffs.periods import day_text
from tariffs.quotes.price_lists.labels import keys_of
from tariffs.quotes.price_lists.model import (
    Group,
    ListDetails,
    PriceList,
    PriceLists,
    PriceRow,
    list_key,
)

FIELD = "price_list"
_NEW_LIST = Mend("Add a price list", action="price_lists")
_NEW_PRICES = Mend("Take the new prices", action="new_prices")


class Wanted(NamedTuple):
    """A site as a price list sees it, with every name that its region and meter class go by."""

    fuel: str
    annual_kwh: Decimal
    months: int
    start: date
    regions: tuple[str, ...] = ()
    meter_classes: tuple[str, ...] = ()

    def __str__(self) -> str:
        return (
            f"{self.fuel}, {number(self.annual_kwh, 0)} kWh a year, {self.months} months from "
            f"{day_text(self.start)}"
        )


class Taken(NamedTuple):
    """A site's row, and the list that it is from."""

    details: ListDetails
    row: PriceRow


@dataclass(frozen=True, eq=False)
class NamedList:
    """The list that a quote names. The rows `kept` with the quote come before the library's."""

    name: str
    kept: tuple[PriceList, ...]
    current: PriceList | None
    other_names: Sequence[str] = ()

    @staticmethod
    def of(name: str, kept: Iterable[PriceList], library: PriceLists) -> "NamedList":
        own = tuple(each for each in kept if list_key(each.details.name) == list_key(name))
        current = library.find(name)
        return NamedList(name, own, current, () if current else library.names())

    def take(self, wanted: Wanted) -> Taken:
        for kept in self.kept:
            if len(rows := fitting(kept, wanted)) == 1:
                return Taken(kept.details, rows[0])
        if self.current is None:
            raise self._absent(wanted)
        rows, name = fitting(self.current, wanted), self.current.details.name
        if len(rows) > 1:
            places = [row.place for row in sorted(rows, key=lambda row: row.number)]
            raise InputError(
                f"{len(rows)} rows of the price list “{name}” fit {wanted}: "
                f"{listed_up_to(places, 4)}. {_how_to_part(rows)}",
                FIELD,
            )
        if not rows:
            text = f"No row of the price list “{name}” fits {wanted}."
            why = _why_none(self.current, wanted)
            raise InputError(f"{text} {why.text}", why.field or FIELD, missing=why.missing)
        return Taken(self.current.details, rows[0])

    def notices(self, details: ListDetails, day: date) -> Iterator[Notice]:
        """Where only a list's last day has moved, the kept rows hold until the new one."""
        current = self.current.details if self.current else details
        if current.price_terms == details.price_terms:
            details = current
        else:
            text = f"The price list “{details.name}” has changed since this quote took its prices."
            yield seller_warning("price_list_replaced", text, _NEW_PRICES)
        if details.valid_until and details.has_lapsed(day):
            text = f"The price list “{details.name}” lapsed on {day_text(details.valid_until)}."
            yield seller_warning("price_list_lapsed", text, _NEW_LIST)

    def _absent(self, wanted: Wanted) -> InputError:
        name = shortened(self.name)
        if self.kept:
            text = f"No row of “{name}” that this quote keeps fits {wanted}."
            return InputError(f"{text} Add the price list again, or choose another.", FIELD)
        names = listed([f"“{each}”" for each in self.other_names[:8]], "or")
        remedy = f"Choose {names}, or add it." if names else "Add it under Price lists."
        return InputError(f"There is no price list “{name}”. {remedy}", FIELD)


def fitting(price_list: PriceList, wanted: Wanted) -> list[PriceRow]:
    """Bands are printed in whole kWh, so a use that falls between two is rounded."""
    regions, classes = keys_of(wanted.regions), keys_of(wanted.meter_classes)
    rows = [
        row
        for group in _of_term(price_list, wanted)
        if group.regions.fit(regions) and group.meter_classes.fit(classes)
        for row in group.rows
        if _takes_start(row, wanted.start)
    ]
    whole_kwh = wanted.annual_kwh.to_integral_value(ROUND_HALF_UP)
    return _in_band(rows, wanted.annual_kwh) or _in_band(rows, whole_kwh)


def _of_term(price_list: PriceList, wanted: Wanted) -> list[Group]:
    groups = price_list.groups
    return groups.get((wanted.fuel, wanted.months), []) + groups.get((wanted.fuel, 0), [])


def _takes_start(row: PriceRow, start: date) -> bool:
    return (row.first_start or start) <= start <= (row.last_start or start)


def _in_band(rows: list[PriceRow], kwh: Decimal) -> list[PriceRow]:
    return [
        row
        for row in rows
        if (row.from_kwh or 0) <= kwh and (row.to_kwh is None or kwh <= row.to_kwh)
    ]


def _how_to_part(rows: Sequence[PriceRow]) -> str:
    if len(rows) == 2 and any(a.to_kwh and a.to_kwh == b.from_kwh for a, b in (rows, rows[::-1])):
        return "The use is on the edge of both bands. Make it 1 kWh more or less."
    return "Correct the list so that one does, or add it with the column that tells them apart."


def _why_none(price_list: PriceList, wanted: Wanted) -> Problem:
    """The first test that no row passes, with what the list has in its place."""
    terms = sorted(months for fuel, months in price_list.groups if fuel == wanted.fuel)
    if not terms:
        remedy = "Choose another, or give the site its own prices."
        return Problem(f"It has no {wanted.fuel} prices. {remedy}")
    if not (groups := _of_term(price_list, wanted)):
        return Problem(f"Choose a term of {listed([*map(str, terms)], 'or')} months.")
    here = [group for group in groups if group.regions.fit(keys_of(wanted.regions))]
    if not here:
        known = f"is {wanted.regions[0]}" if wanted.regions else "is not known"
        regions = _labels(group.rows[0].regions for group in groups)
        return Problem(
            f"The site's region {known}, and the list has {regions}. Check the region, or type "
            "the list's name for it as the site's meter class."
        )
    alike = [group for group in here if group.meter_classes.fit(keys_of(wanted.meter_classes))]
    if not alike:
        classes = _labels(group.rows[0].meter_classes for group in here)
        text = f"Its meter classes are {classes}. Give the site's meter class."
        return Problem(text, "meter_class", missing=True)
    rows = [row for group in alike for row in group.rows]
    if not (open_rows := [row for row in rows if _takes_start(row, wanted.start)]):
        spans = sorted({(r.first_start or date.min, r.last_start or date.max) for r in rows})
        starts = listed_up_to([_starts(*span) for span in spans], 3)
        return Problem(f"It is for starts {starts}. Move the start.")
    bands = dict.fromkeys(map(band_text, sorted(open_rows, key=lambda row: row.from_kwh or 0)))
    return Problem(f"Its bands are {listed_up_to([*bands], 6)} kWh. Check the site's use.")


def _labels(each: Iterable[tuple[str, ...]]) -> str:
    return listed_up_to([*dict.fromkeys(shortened("; ".join(labels)) for labels in each)], 6)


def _starts(first: date, last: date) -> str:
    ends = (("from", first, date.min), ("to", last, date.max))
    return " ".join(f"{word} {day_text(day)}" for word, day, open_end in ends if day != open_end)


def band_text(row: PriceRow) -> str:
    low = number(row.from_kwh or 0)
    return f"{low} or more" if row.to_kwh is None else f"{low} to {number(row.to_kwh)}"


def kept_lists(taken: Iterable[Taken]) -> tuple[PriceList, ...]:
    """The lists cut down to these rows."""
    rows: dict[ListDetails, dict[PriceRow, None]] = {}
    for details, row in dict.fromkeys(taken):
        rows.setdefault(details, {})[row] = None
    return tuple(PriceList(details, tuple(kept)) for details, kept in rows.items())
