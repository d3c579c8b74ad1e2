"""The seller's own charges: supply price, standing charge, fee or discount."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from tariffs.charges import Charge, ChargeLine, LineTotal, Notice
from tariffs.display import listed, number, shortened, symbol
from tariffs.errors import InputError
from tariffs.fields import describe, folded
from tariffs.formulas import Formula, Input, added, constant, converted
from tariffs.hours import EVERY_HOUR, Hours, hours_of
from tariffs.operators.sites import OwnCharge
from tariffs.quotes.bills import Part
from tariffs.rules.standing import time_in
from tariffs.rules.windows import check_hours, slots_of_rows
from tariffs.usage.base import Usage

_UNITS = {"kwh": "kWh", "day": "days", "month": "months", "once": "time"}


def own_lines(charges: Sequence[OwnCharge], usage: Usage, part: Part) -> Iterator[ChargeLine]:
    """One line for each charge, for a contract year whose network lines are known."""
    currency = part.tables[0].currency
    for position, (own, hours) in enumerate(
        zip(charges, hours_of_charges(charges, usage), strict=True), 1
    ):
        if quantity := _quantity(own, hours, usage, part):
            charge = _charge(own, hours, currency)
            rate = Input(own.rate, f"Own charge {position}: {charge.label}", charge.rate_unit)
            yield ChargeLine(charge, part.name, quantity, rate)


def hours_of_charges(charges: Sequence[OwnCharge], usage: Usage) -> list[Hours]:
    """Rows per kWh with one description make up a price by time of use, if any names hours."""
    hours, prices = [EVERY_HOUR] * len(charges), defaultdict(list)
    for index, own in enumerate(charges):
        if own.per == "kwh":
            prices[folded(own.label)].append(index)
        elif own.is_timed:
            text = f"“{shortened(own.label)}” is not charged by the kWh. Clear its hours."
            raise InputError(text, f"own_charges.{index}.per")
    for indexes in prices.values():
        rows = [charges[index] for index in indexes]
        if rows[1:] and any(row.is_timed for row in rows):
            try:
                check_hours(rows, f"In “{shortened(rows[0].label)}”, ", "Add “All other hours”.")
            except ValueError as error:
                raise InputError(str(error), f"own_charges.{indexes[-1]}.start") from None
        for index, slots in zip(indexes, slots_of_rows(rows), strict=True):
            hours[index] = hours_of(slots)
            if hours[index].tells_hours and usage.point.fuel == "gas":
                text = "Gas is metered by the day. Clear the times of its price."
                raise InputError(text, f"own_charges.{index}.start")
    return hours


def own_notices(charges: Sequence[OwnCharge], usage: Usage, currency: str) -> Iterator[Notice]:
    """Energy is spoken of in cents, so a rate per kWh is easily typed a hundred times too high."""
    per_kwh = [own for own in charges if own.per == "kwh"]
    for own in per_kwh:
        if own.rate_in == "whole" and abs(own.rate) >= 1:
            text = f"“{shortened(own.label)}” is {symbol(currency)}{number(own.rate)} a kWh."
            yield Notice("check_rate", "", True, f"{text} If that is in cents, say so beside it.")
    if per_kwh and usage.missing:
        specs = describe(type(usage.point.site))
        lacking = listed([specs[part.field].label.lower() for part in usage.missing], "or")
        text = f"No {lacking} is given, so the charges per kWh leave it out."
        yield Notice("night_energy_not_given", text, warning=True)


def _charge(own: OwnCharge, hours: Hours, currency: str) -> Charge:
    sign, in_cents = symbol(currency).strip(), own.rate_in == "cents"
    if own.per == "percent":
        note = "Of the network charges."
        return Charge("own", own.label, sign, "%", "Our own charge", "flow", True, note, "Supply")
    unit, when = _UNITS[own.per], own.window or hours.words
    money = symbol(currency, in_cents).strip()
    rate_unit = money if own.per == "once" else f"{money}/{unit.removesuffix('s')}"
    label, note = f"{own.label}, {when}" if when else own.label, f"Energy used {hours.words}."
    note *= bool(hours.words)
    return Charge("own", label, unit, rate_unit, "Our own charge", "flow", in_cents, note, "Supply")


def _quantity(own: OwnCharge, hours: Hours, usage: Usage, part: Part) -> Formula | None:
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
