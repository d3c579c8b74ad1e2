"""What looks wrong in a price list that could be read, or had to be assumed."""

from collections.abc import Iterator
from decimal import Decimal

from tariffs.display import listed_up_to, number
from tariffs.quotes.price_lists.model import PriceList, PriceRow
from tariffs.quotes.price_lists.rates import EVENING_FROM, PEAK

_USUAL_CENTS = (Decimal("0.5"), Decimal(200))
# The fields of a row that say whom it is for.
_CONDITIONS = slice(PriceRow._fields.index("fuel"), PriceRow._fields.index("currency"))


def doubts(price_list: PriceList) -> Iterator[str]:
    rows, (low, high) = price_list.rows, _USUAL_CENTS
    for row in rows:
        if (rate := row.unit_rate or row.day_rate) and not low <= rate <= high:
            text = f"The unit rate in {row.place} is {number(rate)} cents or pence a kWh."
            yield f"{text} Check its unit."
            break
    places = [row.place for row in rows if row.standing is None]
    if 0 < len(places) < len(rows):
        yield f"Unlike the others, these have no standing charge: {listed_up_to(places, 5)}."
    firsts: dict[object, PriceRow] = {}
    for row in rows:
        if (first := firsts.setdefault(row[_CONDITIONS], row)) is not row:
            yield (
                f"Nothing tells {row.place} from {first.place}, so their sites are refused. "
                "Use the column that does, as a product or a meter class."
            )
            break
    if not price_list.details.peak_start and any(row.peak_rate for row in rows):
        yield f"Unless you give its hours, the peak rate is for {'-'.join(PEAK)}."
    if any(row.evening_rate for row in rows):
        yield f"The evening rate is taken to start at {EVENING_FROM} on weekdays."
