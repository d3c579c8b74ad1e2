"""What every site has, and how its typed figures enter a formula."""

import re
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from tariffs.charges import Notice
from tariffs.errors import InputError
from tariffs.fields import Choices, Model, Number, Text, describe, field
from tariffs.formulas import Formula, Input, converted
from tariffs.metering.options import MeterOptions

OWN_CHARGE_BASES = {
    "kwh": "Per kWh",
    "day": "Per day",
    "month": "Per month",
    "once": "Once",
    "percent": "Percent of network charges",
}
STACK_SEPARATOR = ";"


def stack_names(given: object) -> list[str]:
    """The tables that an `also_pays` field names, from its text or from a list."""
    parts = given if isinstance(given, list | tuple) else [given or ""]
    names = (name.strip() for part in parts for name in str(part).split(STACK_SEPARATOR))
    return [name for name in names if name]


def stack_text(given: object) -> str:
    return f"{STACK_SEPARATOR} ".join(stack_names(given))


def _whole_meter_number(text: str) -> str:
    if re.fullmatch(r"\d[.,]\d+e\+?\d+|\de\+\d+", text, re.IGNORECASE):
        raise ValueError(
            f"Excel has shortened it to {text} and lost digits. "
            "Format the column as text and enter the number again."
        )
    return text


class OwnCharge(Model):
    """A charge of the seller's, kept apart from the network's."""

    label: Text = field("Description")
    per: Annotated[str, Choices(OWN_CHARGE_BASES)] = field("Charged")
    rate: Number = field("Rate", hint="In euro or dollars, not cents. A discount is negative.")


class Site(MeterOptions):
    name: Text = field("Site name", default="")
    operator: Text = field("Operator")
    tariff: Text | None = field(
        "Tariff year",
        hint="The table of rates to use. Left open, it is the one in force today, else the newest.",
        default=None,
    )
    meter_number: Annotated[Text, AfterValidator(_whole_meter_number)] = field(
        "Meter number", hint="The GPRN, MPRN or ICP. It is printed on the quote.", default=""
    )
    also_pays: Annotated[Text, BeforeValidator(stack_text)] = field(
        "Also pays",
        hint="Further tables to price on the same usage, with semicolons between their names.",
        default="",
    )
    own_charges: tuple[OwnCharge, ...] = field("Own charges", default=())


def typed(record: Model, name: str, period: str = "") -> Formula | None:
    """A field as an input, labelled as the form labels it; None if it was left empty."""
    value = getattr(record, name)
    if value is None:
        return None
    spec = describe(type(record))[name]
    return Input(value, spec.label, spec.unit, period)


def typed_in_mega(record: Model, mega: str, kilo: str, period: str = "") -> Formula | None:
    """A figure in MW or MWh, from whichever of its two fields was given."""
    if getattr(record, kilo) is None:
        return typed(record, mega, period)
    only_one(record, mega, kilo)
    in_kilo = typed(record, kilo, period)
    return in_kilo and converted(in_kilo / 1000)


def given(record: Model, *names: str) -> list[str]:
    values = vars(record)
    return [name for name in names if values[name] is not None and values[name] != ()]


def only_one(record: Model, *names: str) -> None:
    """Refuse two fields that answer the same question, since one would be ignored."""
    both = given(record, *names)
    if len(both) > 1:
        first, second = (describe(type(record))[name].heading for name in both[:2])
        raise InputError(f"{first} and {second} are both given. Keep one of them.", both[1])


def refuse_beside_meter(site: Site, *names: str) -> None:
    for name in given(site, *names):
        raise InputError(
            f"{describe(type(site))[name].label} is typed, but the meter file gives it too. "
            "Remove one of them.",
            name,
        )


def unused_beside_meter(site: Site, *names: str) -> list[Notice]:
    """For a typed peak, where the rules take the meter's."""
    return [
        Notice(
            "not_used",
            f"{describe(type(site))[name].label} is typed, but is not used: the meter data gives "
            "the peak.",
            warning=True,
        )
        for name in given(site, *names)
    ]
