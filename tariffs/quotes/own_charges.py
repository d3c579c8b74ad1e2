"""The seller's own charges: supply price, standing charge, fee, discount or hidden margin."""

import re
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from tariffs.charges import SUPPLY, Charge, ChargeLine, LineTotal
from tariffs.display import listed, shortened, symbol
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.formulas import Formula, Input, added, constant, converted
from tariffs.hours import ALL_SLOTS, EVERY_HOUR, Hours, coverage_faults, hours_of
from tariffs.operators.sites import OWN_CHARGE_BASES, OwnCharge
from tariffs.quotes.priced_site import BillYear
from tariffs.rules.standing import time_in
from tariffs.rules.windows import slots_of_rows
from tariffs.usage.base import Usage

_UNITS = {"kwh": "kWh", "day": "days", "month": "months", "year": "years", "once": "time"}
_HOSTS = {"kwh": "a unit rate", "day": "a daily standing charge"}
_MOST_SURCHARGE_TIMES = 4


class Row(NamedTuple):
    """A charge and where it is from. One that was typed at the site has a `place`, such as
    `own_charges.2`.
    """

    own: OwnCharge
    origin: str
    place: str = ""

    def refusal(self, text: str, name: str) -> InputError:
        where = f"{self.place}.{name}" if self.place else "offer"
        return InputError(f"“{shortened(self.own.label)}” {text}", where)


class Price(NamedTuple):
    own: OwnCharge
    hours: Hours
    charge: Charge
    rate: Formula


class Prices(NamedTuple):
    """The `visible` rates have the `hidden` ones in them, each as one plain figure.

    `whole` has the dearest row of each visible charge that holds in every hour, and
    `surcharges` the rows that come on top of them in some hours.
    """

    visible: tuple[Price, ...]
    hidden: tuple[Price, ...]
    whole: tuple[Row, ...]
    surcharges: tuple[Row, ...]


@lru_cache(maxsize=4096)
def prices_of(rows: tuple[Row, ...], currency: str, fuel: str) -> Prices:
    """Many sites have the same charges, so this is worked out once for them all."""
    for row in rows:
        if row.own.is_timed and (row.own.per != "kwh" or row.own.hidden):
            reason = "is hidden, and goes into all hours" if row.own.hidden else "is not by the kWh"
            raise row.refusal(f"{reason}. Clear its hours.", "per")
    shown = [row for row in rows if not row.own.hidden]
    charges, hours = [row.own for row in shown], [EVERY_HOUR] * len(shown)
    timed = _timed_prices(shown)
    whole = _whole_prices(shown, timed)
    for indexes in timed:
        for index, slots in zip(indexes, slots_of_rows([charges[n] for n in indexes]), strict=True):
            hours[index] = hours_of(slots)
            if hours[index].tells_hours and fuel == "gas":
                raise shown[index].refusal(
                    "has times, but gas is metered by the day. Clear them.", "start"
                )
    hidden = [row for row in rows if row.own.hidden]
    for row in hidden:
        for index in _host(row, shown, whole):
            charges[index] = _raised(charges[index], row.own)
    return Prices(
        tuple(
            _price(*each, currency, n) for n, each in enumerate(zip(charges, hours, strict=True), 1)
        ),
        tuple(_price(row.own, EVERY_HOUR, currency, 0) for row in hidden),
        tuple(_dearest(shown, each) for each in sorted(whole)),
        tuple(shown[each[0]] for each in timed if each not in whole),
    )


def _timed_prices(rows: Sequence[Row]) -> list[list[int]]:
    """The rows of each price by time of use: those with one description, and then those left that
    fit together, such as a Day and a Night row.
    """
    named = defaultdict(list)
    for index, row in enumerate(rows):
        if row.own.per == "kwh":
            named[folded(row.own.label)].append(index)
    timed = [each for each in named.values() if _is_by_time([rows[n].own for n in each])]
    partial = [each for each in timed if _faults(rows, each) or not each[1:]]
    prices = [each for each in timed if each not in partial]
    if any(rows[n].own.other_hours for each in partial for n in each):
        return [*prices, [*chain(*partial)]]
    for count in range(len(partial), 0, -1):
        if not _faults(rows, joined := [*chain(*partial[:count])]):
            return [*prices, joined, *partial[count:]]
    return timed


def _is_by_time(charges: Sequence[OwnCharge]) -> bool:
    """Rows named Day and Night but given no hours must not each be charged on all the energy."""
    return any(own.is_timed for own in charges) or len({own.window for own in charges}) > 1


def _whole_prices(rows: Sequence[Row], timed: Sequence[list[int]]) -> list[list[int]]:
    """The rows of each charge that holds in every hour.

    A lone row with hours is a surcharge, unless all that it stands beside is some small levy.
    """
    whole = [[index] for index in range(len(rows)) if index not in chain(*timed)]
    whole += [each for each in timed if not _faults(rows, each)]
    rates = [own.cents for each in whole if (own := _dearest(rows, each).own).per == "kwh"]
    for each in timed:
        is_surcharge = not each[1:] and any(
            rows[each[0]].own.cents <= rate * _MOST_SURCHARGE_TIMES for rate in rates
        )
        if each not in whole and not is_surcharge:
            raise _uncovered(rows, each)
    return whole


def _uncovered(rows: Sequence[Row], indexes: Sequence[int]) -> InputError:
    first, last = rows[indexes[0]], rows[indexes[-1]]
    if first.origin != last.origin:
        return last.refusal(priced_twice(first, last), "label")
    return last.refusal(
        f"is priced by time, and {listed(_faults(rows, indexes))}. Every half-hour needs exactly "
        "one row. Correct them, or add “All other hours”.",
        "start",
    )


def priced_twice(first: Row, second: Row) -> str:
    """To follow the second's name."""
    otherwise = ", or give the site only its own prices" if second.place else ""
    return f"is priced both in {first.origin} and in {second.origin}. Remove one{otherwise}."


def _faults(rows: Sequence[Row], indexes: Sequence[int]) -> list[str]:
    return coverage_faults(slots_of_rows([rows[index].own for index in indexes]))


def _host(hidden: Row, rows: Sequence[Row], whole: Sequence[list[int]]) -> list[int]:
    """Of several charges on one basis, the dearest is the supply price or the standing charge."""
    per = hidden.own.per
    if not (hosts := [each for each in whole if rows[each[0]].own.per == per]):
        basis = OWN_CHARGE_BASES[per].replace("P", "p").replace("Once", "made once")
        text = f"is hidden, and there is no visible charge {basis} for it to go into."
        raise hidden.refusal(f"{text} Add {_HOSTS.get(per, 'one')}, or remove it.", "hidden")
    return max(hosts, key=lambda each: _dearest(rows, each).own.cents)


def _dearest(rows: Sequence[Row], indexes: Sequence[int]) -> Row:
    return max((rows[index] for index in indexes), key=lambda row: row.own.cents)


def _raised(own: OwnCharge, hidden: OwnCharge) -> OwnCharge:
    """Without trailing zeros, which would hint at the figures that were added."""
    shift = 0 if own.per == "percent" else (own.rate_in == "cents") - (hidden.rate_in == "cents")
    rate = (own.rate + hidden.rate.scaleb(2 * shift)).normalize()
    return own.model_copy(update={"rate": Decimal(f"{rate:f}")})


def _price(own: OwnCharge, hours: Hours, currency: str, position: int) -> Price:
    charge = _charge(own, hours, currency)
    rate = Input(own.rate, f"Own charge {position}: {charge.label}", charge.rate_unit)
    return Price(own, hours, charge, rate)


def _charge(own: OwnCharge, hours: Hours, currency: str) -> Charge:
    sign, in_cents = symbol(currency).strip(), own.rate_in == "cents"
    if own.per == "percent":
        note = "Of the network charges."
        return Charge("own", own.label, sign, "%", "Our own charge", "flow", True, note, SUPPLY)
    unit, when = _UNITS[own.per], own.window or re.sub("^00:00-24:00 [io]n ", "", hours.words)
    money = symbol(currency, in_cents).strip()
    rate_unit = money if own.per == "once" else f"{money}/{unit.removesuffix('s')}"
    label, note = f"{own.label}, {when}" if when else own.label, f"Energy used {hours.words}."
    note *= hours.slots != ALL_SLOTS
    return Charge("own", label, unit, rate_unit, "Our own charge", "flow", in_cents, note, SUPPLY)


def own_lines(prices: Sequence[Price], usage: Usage, part: BillYear) -> tuple[ChargeLine, ...]:
    """One line for each charge, for a contract year whose network lines are known."""
    return tuple(
        [
            ChargeLine(charge, part.name, quantity, rate)
            for own, hours, charge, rate in prices
            if (quantity := _quantity(own, hours, usage, part))
        ]
    )


def _quantity(own: OwnCharge, hours: Hours, usage: Usage, part: BillYear) -> Formula | None:
    if own.per == "percent":
        return LineTotal(part.network)
    if own.per == "once":
        return constant(1) if part.is_first else None
    if own.per != "kwh":
        return added(time_in(run, own.per, run.year.days) for run in part.runs)
    if any(each.hours is EVERY_HOUR for each in usage.missing):
        usage.require(hours, f"“{shortened(own.label)}” is priced on it.")
    if hours is EVERY_HOUR:
        return converted(part.energy)
    used = [kwh for run in part.runs if (kwh := usage.energy(run, hours))]
    return converted(added(used)) if used else None
