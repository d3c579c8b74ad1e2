"""How a typed total is spread over its days and hours: evenly, by season, or by a typical shape."""

import json
from collections import Counter
from datetime import timedelta
from decimal import Decimal
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from tariffs.hours import Slots, half_hours_on
from tariffs.periods import Span

SHAPES = {
    "general": "General business",
    "office": "Office or workshop, weekdays",
    "shop": "Shop or salon",
    "continuous": "Runs all hours",
    "evening": "Busiest in the evening",
    "weekend": "Busiest at weekends",
    "bakery": "Bakery",
    "dairy": "Dairy farm",
    "farm": "Other farm",
    "home": "Home",
}
WINTER_MONTHS = (10, 11, 12, 1, 2, 3)
_SOUTHERN_ZONES = ("Pacific/Auckland", "Pacific/Chatham", "Australia/")
_HALF_YEAR = timedelta(183)
_DAY_KINDS = ("weekday",) * 5 + ("saturday", "sunday")


class Spread(NamedTuple):
    """With neither a `shape` nor a `winter_percent`, use is even.

    A shape that nobody chose `is_for_hours`: it leaves the energy of any days as if it were even.
    """

    shape: str | None = None
    is_southern: bool = False
    winter_percent: Decimal | None = None
    is_for_hours: bool = False

    @staticmethod
    def by_shape(shape: str, zone: str, *, is_for_hours: bool = False) -> "Spread":
        return Spread(shape, zone.startswith(_SOUTHERN_ZONES), is_for_hours=is_for_hours)

    @property
    def over_days(self) -> "Spread":
        return EVEN if self.is_for_hours else self

    def weight(self, slots: Slots, days: Span) -> Decimal:
        """In proportion to the energy used in some hours of some days."""
        weight = Decimal(0)
        for month, part in days.by_month:
            week = slots[month.number - 1]
            if self.shape:
                kinds = _kinds_of_day(part, self.is_southern).items()
                weight += sum(n * _day_weight(self.shape, *kind, week) for kind, n in kinds)
            elif self.winter_percent is None:
                weight += half_hours_on(slots, part)
            else:
                # Each season's share over its days, times the days of both.
                winter, summer = self.winter_percent * 183, (100 - self.winter_percent) * 182
                each = winter if month.number in WINTER_MONTHS else summer
                weight += half_hours_on(slots, part) * each
        return weight


EVEN = Spread()


@lru_cache(maxsize=1024)
def _kinds_of_day(days: Span, is_southern: bool) -> Counter[tuple[str, int]]:
    """How many days there are of each season and weekday. The seasons are BDEW's."""
    kinds: Counter[tuple[str, int]] = Counter()
    for day in (days.first + timedelta(n) for n in range(days.days)):
        like = day + _HALF_YEAR if is_southern else day
        when = like.month, like.day
        season = "summer" if (5, 15) <= when <= (9, 14) else "transition"
        kinds[season if (3, 21) <= when < (11, 1) else "winter", day.weekday()] += 1
    return kinds


@lru_cache(maxsize=4096)
def _day_weight(shape: str, season: str, weekday: int, week: int) -> int:
    half_hours = _weights()[shape][f"{season} {_DAY_KINDS[weekday]}"].split()
    return sum(int(each) for n, each in enumerate(half_hours) if week >> 48 * weekday + n & 1)


@cache
def _weights() -> dict[str, dict[str, str]]:
    text = files("resources").joinpath("load-shapes.json").read_text(encoding="utf-8")
    shapes: dict[str, dict[str, str]] = json.loads(text)["shapes"]
    return shapes
