"""What every site has."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, ClassVar

from pydantic import AfterValidator, BeforeValidator

from tariffs.fields import Choices, Model, Number, Text, field
from tariffs.hours import ALL_SLOTS
from tariffs.operators.tables import FUELS, Table
from tariffs.rules.windows import RateIn, WindowRow
from tariffs.usage.fields import MICS, UsageFields
from tariffs.usage.levels import CapacitySteps, typed_level

OWN_CHARGE_BASES = {
    "kwh": "Per kWh",
    "day": "Per day",
    "month": "Per month",
    "year": "Per year",
    "once": "Once",
    "percent": "Percent of network charges",
}
PRESENT_BASES = {"pass_through": "Charged on top", "all_in": "Included in these rates"}
STACK_SEPARATOR = ";"


def stack_names(given: object) -> list[str]:
    """The tables that an `also_pays` field names, from its text or from a list."""
    parts = given if isinstance(given, list | tuple) else [given or ""]
    names = (name.strip() for part in parts for name in str(part).split(STACK_SEPARATOR))
    return [name for name in names if name]


def stack_text(given: object) -> str:
    return f"{STACK_SEPARATOR} ".join(stack_names(given))


def whole_meter_number(text: str) -> str:
    if re.fullmatch(r"\d[.,]\d+e\+?\d+|\de\+\d+", text, re.IGNORECASE):
        raise ValueError(
            f"Excel has shortened it to {text} and lost digits. "
            "Format the column as text and enter the number again."
        )
    return text


class _Priced(Model):
    label: Text = field("Description")
    per: Annotated[str, Choices(OWN_CHARGE_BASES)] = field("Charged")
    rate: Number = field("Rate", hint="A discount is negative.")
    rate_in: RateIn = field("Rate is in", default="whole")


class OwnCharge(WindowRow, _Priced):
    """A charge of the seller's, kept apart from the network's. One per kWh may have hours."""

    hidden: bool = field(
        "Hidden",
        hint="A margin or commission. The customer sees it only as part of another rate.",
        default=False,
    )
    fuel: Annotated[str, Choices(FUELS)] | None = field("Only for fuel", default=None)
    option: Text = field("Only in option", hint="The option's name.", default="")

    @property
    def cents(self) -> Decimal:
        return self.rate if self.rate_in == "cents" else self.rate.scaleb(2)

    @property
    def is_timed(self) -> bool:
        return self.other_hours or self.slots != ALL_SLOTS


class Site(UsageFields):
    # Fields that it accepts even where no table that it pays asks for them.
    passed_over: ClassVar[tuple[str, ...]] = ()

    name: Text = field("Site name", default="")
    operator: Text = field("Operator")
    tariff: Text | None = field(
        "Tariff year",
        hint="The table of rates to use. Left open, it is the one in force today, else the newest.",
        default=None,
    )
    meter_number: Annotated[Text, AfterValidator(whole_meter_number)] = field(
        "Meter number", hint="The GPRN, MPRN or ICP. It is printed on the quote.", default=""
    )
    also_pays: Annotated[Text, BeforeValidator(stack_text)] = field(
        "Also pays",
        hint="Further tables to price on the same usage, with semicolons between their names.",
        default="",
    )
    own_charges: tuple[OwnCharge, ...] = field("Own charges", default=())
    own_prices_only: bool = field(
        "Only this site's own prices",
        hint="It takes no price list, and none of the quote's prices. The margin still applies.",
        default=False,
    )
    meter_class: Text = field(
        "Meter class",
        hint="As the price list names it, such as 03. Add its region if the tariff gives none, "
        "with a semicolon between.",
        default="",
    )
    present_charges: tuple[OwnCharge, ...] = field("Present rates", default=())
    present_basis: Annotated[str, Choices(PRESENT_BASES)] | None = field(
        "Network charges now",
        hint="Left open, the present contract treats them as the offer does.",
        default=None,
    )

    def capacity_steps(self, table: Table) -> CapacitySteps:
        """Each agreed capacity with the day from which it applies; empty if none is given."""
        level = typed_level(self, MICS)
        return [(date.min, level)] if level else []
