"""Setting the quote's margin, and finding the one that gives a wanted price."""

from decimal import ROUND_FLOOR, Decimal
from typing import Literal

from tariffs.display import money
from tariffs.errors import InputError
from tariffs.operators.sites import OwnCharge
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import Details

Target = Literal["cost", "saving"]
_LABEL = "Margin"
_STEP = Decimal("0.0001")
# Large enough for the lines' rounding not to show in what a cent of margin earns.
_TRIAL_CENTS = Decimal(10_000)


def margin_of(details: Details, per: str) -> Decimal | None:
    """In cents or pence for each `kwh` or `day`: the margin that all sites and options share."""
    return next((own.cents for own in details.own_charges if _is_margin(own, per)), None)


def with_margin(details: Details, per: str, cents: Decimal | None) -> Details:
    charges = [own for own in details.own_charges if not _is_margin(own, per)]
    if cents is not None:
        charges.append(OwnCharge(label=_LABEL, per=per, rate=cents, rate_in="cents", hidden=True))
    return details.model_copy(update={"own_charges": tuple(charges)})


def _is_margin(own: OwnCharge, per: str) -> bool:
    return own.hidden and own.per == per and not (own.fuel or own.option)


def matching_margin(priced: PricedQuote, target: Target, wanted: Decimal, per: str) -> Decimal:
    """The highest margin at which the option in view costs at most, or saves at least, `wanted`
    a year. It is negative where the prices are too high even without one.
    """
    priced.require_complete()
    if len(priced.totals) > 1:
        raise InputError("The quote is in several currencies. Match a price in a quote of one.")
    (currency,) = priced.totals

    def room(cents: Decimal) -> Decimal:
        """How much more the customer could pay over the term."""
        tried = priced.with_own_charges(with_margin(priced.quote.details, per, cents))
        tried.require_complete()
        totals = tried.totals[currency]
        over_term = wanted * totals.months / 12
        if target == "cost":
            return over_term - totals.net
        if totals.saving is None:
            raise InputError("No site says what it pays now. Enter that, or match a yearly cost.")
        return totals.saving - over_term

    spare = room(Decimal(0))
    for_a_cent = (spare - room(_TRIAL_CENTS)) / _TRIAL_CENTS
    if for_a_cent <= 0:
        raise InputError(f"No margin gives {money(wanted, currency)}: the sites use no energy.")
    cents, step = (spare / for_a_cent).quantize(_STEP, ROUND_FLOOR), _STEP
    while room(cents) < 0:  # Each line is rounded, which may add a cent or two.
        cents, step = cents - step, step * 2
    return cents.normalize() + 0
