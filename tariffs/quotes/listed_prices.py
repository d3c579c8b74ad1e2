"""The prices that a site takes from a price list."""

from tariffs.errors import InputError
from tariffs.fields import describe
from tariffs.hours import EVERY_HOUR
from tariffs.operators.sites import OwnCharge, Site, stack_names
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.price_lists.choosing import FIELD, NamedList, Taken, Wanted
from tariffs.quotes.price_lists.rates import charges_of
from tariffs.quotes.priced_site import Bill
from tariffs.usage.base import Usage

_NO_NIGHT_HOURS = {"night_start": None, "night_end": None}


def row_for(bill: Bill, usage: Usage, price_list: NamedList, conditions: Conditions) -> Taken:
    if any(part.hours is EVERY_HOUR for part in usage.missing):
        usage.require(EVERY_HOUR, "The price list is banded by it.")
    term, operator, site = conditions.term, bill.operator, bill.site
    typed = stack_names(site.meter_class)
    wanted = Wanted(
        bill.fuel,
        usage.annual_energy().value,
        term.months if term else 12,
        term.start if term else conditions.day,
        (*operator.regions(site, bill.table), *typed),
        (*typed, *_chosen(bill), *operator.meter_classes(site, bill.table, usage)),
    )
    taken = price_list.take(wanted)
    if taken.row.currency not in ("", bill.currency):
        raise InputError(
            f"The price list “{taken.details.name}” is in {taken.row.currency}, and the site in "
            f"{bill.currency}. Choose another, or give the site its own prices.",
            FIELD,
        )
    return taken


def listed_charges(taken: Taken, usage: Usage) -> tuple[OwnCharge, ...]:
    """A night register is billed at the night rate, whatever hours the list gives it."""
    if usage.has_registers and taken.details.night_start:
        taken = taken._replace(details=taken.details.model_copy(update=_NO_NIGHT_HOURS))
    return charges_of(taken, usage.point.day_hours, usage.has_registers or usage.shows_peaks)


def _chosen(bill: Bill) -> list[str]:
    """What the site has chosen, such as its voltage or customer group."""
    site = bill.site
    return [
        name
        for spec in describe(type(site)).values()
        if spec.choices and spec.name not in describe(Site)
        if isinstance(value := getattr(site, spec.name), str)
        for name in (value, spec.choices.get(value, value))
    ]
