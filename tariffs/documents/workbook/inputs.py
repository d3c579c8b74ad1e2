"""The Inputs and Rates sheets: a cell for each figure that a formula starts from."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from decimal import Decimal
from typing import NamedTuple

from tariffs.bands import Banded, inputs_in
from tariffs.display import plain
from tariffs.documents.workbook import names
from tariffs.documents.workbook.book import Live, Sheet
from tariffs.documents.workbook.layout import Column, Listing
from tariffs.documents.workbook.styles import (
    ALERT,
    COUNT,
    EDITABLE,
    EXACT,
    QUIET,
    TEXT,
    WRAPPED,
)
from tariffs.formulas import Input, Rate

CHECK, OUTSIDE, SOURCE = "Check", "Outside", "Source"
# Rounded, so that binary arithmetic cannot carry a figure over an edge that it stands on.
_PLACES = 9
_NUMBERED = re.compile(r"([A-Za-z ]+) (\d{1,4})(?:$|[:,])")
_ABOUT_INPUTS = (
    "Change a blue figure to see its effect on every amount. The sheet keeps the quoted bands, "
    "schedules and lines, and figures taken from meter data do not follow other changes, so only "
    "a new quote is binding. A typical share is the part of its bill, or of the year's total, that "
    "falls in those days and hours."
)
_ABOUT_RATES = "Each rate, factor and threshold behind the charges, unrounded, with its clause."
_COMPARED = (
    Column(names.VALUE, 19, EDITABLE),
    Column(names.UNIT, 16, WRAPPED),
    Column(names.AS_QUOTED, 19, EXACT),
)


class _Waiting(NamedTuple):
    """`bands` has, for each band's name, the tests of which any shows that it was left."""

    figure: Input
    row: int
    bands: dict[str, dict[str, None]]


class Inputs:
    """Places each site's figures. Equal figures of one site share a cell, in every year."""

    def __init__(self, sheet: Sheet) -> None:
        columns = [
            Column(names.NUMBER, 6, COUNT),
            Column(names.SITE, 20, TEXT),
            Column(names.FIGURE, 53, WRAPPED),
            Column(names.PERIOD, 36, WRAPPED),
            *_COMPARED,
            Column(CHECK, 64, ALERT._replace(wrap=False)),
        ]
        self.listing = Listing(sheet, _ABOUT_INPUTS, columns)
        self._value = self.listing.letters[names.VALUE]
        self._waiting: dict[Hashable, _Waiting] = {}

    def cell(self, figure: Input) -> str:
        return f"{names.INPUTS}!${self._value}${self._placed(figure).row}"

    def arrange(self, figures: Iterable[Input]) -> None:
        """Give a site's figures their rows ahead of use, so that they read in order: single ones
        such as bills by their numbers, then those that have a row for each period.
        """
        unique = {_key(figure): figure for figure in figures}.values()
        periods = Counter(figure.label for figure in unique)
        kinds: dict[str, int] = {}

        def place(figure: Input) -> tuple[bool, int, int]:
            numbered = _NUMBERED.match(figure.label)
            kind, count = (numbered[1], int(numbered[2])) if numbered else (figure.label, 0)
            is_last = not numbered and (periods[figure.label] > 1 or figure.unit == "%")
            return is_last, kinds.setdefault(kind, len(kinds)), count

        for figure in sorted(unique, key=place):
            self._placed(figure)

    def watch(self, band: Banded, expression: str) -> None:
        """Warn beside each input of a banded figure, once `expression` leaves the band."""
        edges = (("<=", band.above), ("<", band.at_least), (">", band.up_to), (">=", band.below))
        tests = [
            f"ROUND({expression},{_PLACES}){sign}{plain(edge, _PLACES)}"
            for sign, edge in edges
            if edge is not None
        ]
        for figure in inputs_in(band) if tests else ():
            self._placed(figure).bands.setdefault(band.name, {}).update(dict.fromkeys(tests))

    def close_site(self, site: int | None, name: str) -> None:
        """Write the figures placed since the last call."""
        for figure, row, bands in self._waiting.values():
            check = _changed(self.listing, row)
            for band, tests in bands.items():
                warning = f"{OUTSIDE} {band[:150]}: ask for a new quote".replace('"', '""')
                check = f'IF(OR({",".join(tests)}),"{warning}",{check})'
            about = (site, name, figure.label, figure.period)
            values = (figure.value, figure.unit, figure.value, Live(check, ""))
            self.listing.add([*about, *values])
        self._waiting.clear()

    def _placed(self, figure: Input) -> _Waiting:
        key = _key(figure)
        if key not in self._waiting:
            row = self.listing.sheet.rows + len(self._waiting) + 1
            self._waiting[key] = _Waiting(figure, row, {})
        return self._waiting[key]


class Rates:
    """Places each rate once, however many sites pay it."""

    def __init__(self, sheet: Sheet) -> None:
        columns = [
            Column(names.TARIFF, 20, WRAPPED),
            Column(names.FIGURE, 42, WRAPPED),
            *_COMPARED,
            Column(SOURCE, 48, QUIET),
            Column(CHECK, 12, ALERT),
        ]
        self.listing = Listing(sheet, _ABOUT_RATES, columns)
        self._cells: dict[tuple[str, str, str, str, Decimal], str] = {}

    def cell(self, rate: Rate) -> str:
        key = (rate.table, rate.label, rate.unit, rate.source, rate.value)
        if key not in self._cells:
            listing = self.listing
            check = Live(_changed(listing, listing.sheet.rows + 1), "")
            values = (rate.table, rate.label, rate.value, rate.unit, rate.value, rate.source, check)
            row = listing.add(values)
            self._cells[key] = f"{names.RATES}!${listing.letters[names.VALUE]}${row}"
        return self._cells[key]


def alarm(inputs: Inputs, rates: Rates) -> Live:
    """Words for the first page, which show once any figure differs from the quote."""
    differences = "+".join(
        f"SUMPRODUCT(--({listing.whole(names.VALUE)}<>{listing.whole(names.AS_QUOTED)}))"
        for listing in (inputs.listing, rates.listing)
    )
    outside = f'SUMPRODUCT(--(LEFT({inputs.listing.whole(CHECK)},{len(OUTSIDE)})="{OUTSIDE}"))'
    return Live(
        f'IF({outside}>0,"An input is outside its band, so these amounts are wrong. See Inputs.",'
        f'IF({differences}>0,"A figure was changed: these are not the quoted amounts.",""))',
        "",
    )


def _key(figure: Input) -> Hashable:
    return figure.label, figure.unit, figure.period, figure.value


def _changed(listing: Listing, row: int) -> str:
    value, quoted = listing.letters[names.VALUE], listing.letters[names.AS_QUOTED]
    return f'IF({value}{row}={quoted}{row},"","Changed")'
