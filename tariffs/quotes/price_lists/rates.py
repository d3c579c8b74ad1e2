"""A price list's row as a site's own charges."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.hours import Hours
from tariffs.operators.sites import OwnCharge
from tariffs.quotes.plain_rates import night_of
from tariffs.quotes.price_lists.choosing import FIELD, Taken

# For a list that gives no hours of its own.
PEAK = ("17:00", "19:00")
EVENING_FROM = "19:00"


@lru_cache(maxsize=4096)
def charges_of(taken: Taken, day_hours: Hours, tells_hours: bool) -> tuple[OwnCharge, ...]:
    """A row with a single rate beside day and night rates has the single one for a site whose
    usage does not tell its hours.
    """
    row = taken.row
    is_timed = row.night_rate or row.peak_rate or row.evening_rate
    charges: list[OwnCharge] = []
    if is_timed and (tells_hours or not (row.unit_rate and row.day_rate)):
        charges += _by_time(taken, day_hours)
    elif rate := row.unit_rate or row.day_rate:
        charges.append(_supply(rate))
    if row.standing is not None:
        rate_in = "cents" if row.standing_per == "day" else "whole"
        standing = {"per": row.standing_per, "rate": row.standing, "rate_in": rate_in}
        charges.append(validate(OwnCharge, {"label": "Standing charge", **standing}))
    return tuple(charges)


def _by_time(taken: Taken, day_hours: Hours) -> Iterator[OwnCharge]:
    details, row = taken
    if not (day_rate := row.day_rate or row.unit_rate):
        text = f"The price list “{details.name}” has no day rate in {row.place}. Correct the list."
        raise InputError(text, FIELD)
    yield _supply(day_rate, "Day", other_hours=True)
    usual_from, usual_to = night_of(day_hours)
    night_from, night_to = details.night_start or usual_from, details.night_end or usual_to
    if row.night_rate:
        yield _supply(row.night_rate, "Night", start=night_from, end=night_to)
    if row.peak_rate:
        start, end = details.peak_start or PEAK[0], details.peak_end or PEAK[1]
        days = "Mon-Fri" if row.evening_rate else "all"
        yield _supply(row.peak_rate, "Peak", start=start, end=end, days=days)
    if row.evening_rate:
        # Without a night rate of its own, the night is part of the evening.
        end = night_from if row.night_rate else night_to
        yield _supply(row.evening_rate, "Evening", days="Mon-Fri", start=EVENING_FROM, end=end)
        hours = {"start": night_to, "end": night_from} if row.night_rate else {}
        yield _supply(row.evening_rate, "Weekend", days="Sat-Sun", **hours)


def _supply(cents: Decimal, window: str = "", **hours: object) -> OwnCharge:
    price = {"label": "Supply", "per": "kwh", "rate": cents, "rate_in": "cents", "window": window}
    return validate(OwnCharge, price | hours)
