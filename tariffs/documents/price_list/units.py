"""The units of a price list's figures: from the cell, else the heading, else the user."""

from decimal import Decimal
from typing import Annotated, NamedTuple

from tariffs.documents.price_list.cells import Price
from tariffs.documents.price_list.headings import energy_unit, money_unit, period_unit
from tariffs.errors import InputError
from tariffs.fields import Choices, Model, Text, Whole, between, describe, field
from tariffs.operators.tables import FUELS

UNIT_RATES_IN = {
    "cents": "Cents or pence a kWh",
    "whole": "Euro, pounds or dollars a kWh",
    "whole_mwh": "Euro, pounds or dollars a MWh",
}
STANDING_IN = {
    "cents_day": "Cents or pence a day",
    **{
        f"whole_{period}": f"Euro, pounds or dollars a {period}"
        for period in ("day", "month", "quarter", "year")
    },
}


class ForAllRows(Model):
    """What the user says where the file does not."""

    fuel: Annotated[str, Choices(FUELS)] | None = field("Fuel", default=None)
    term: Annotated[Whole, between(1, 360)] | None = field("Term", "months", default=None)
    region: Text = field("Region", default="")
    meter_class: Text = field("Meter class", default="")
    rate_in: Annotated[str, Choices(UNIT_RATES_IN)] | None = field(
        "Unit rates are in", default=None
    )
    standing_in: Annotated[str, Choices(STANDING_IN)] | None = field(
        "Standing charges are in", default=None
    )
    use_in: Annotated[str, Choices({"kWh": "kWh", "MWh": "MWh"})] | None = field(
        "Yearly use is in", default=None
    )


class UnsaidError(InputError):
    """The file leaves out a field of `ForAllRows`, and reading goes on once the user gives it."""

    @staticmethod
    def about(name: str, fault: str) -> "UnsaidError":
        return UnsaidError(f"{fault} Fill in “{describe(ForAllRows)[name].label}”.", name)


class ListedRate(NamedTuple):
    """A price in the units of a `PriceRow`."""

    value: Decimal
    currency: str
    per: str = "day"


def unit_rate(price: Price, heading: str, given: ForAllRows) -> ListedRate:
    money, energy = _money(price, heading), energy_unit(price.unit) or energy_unit(heading)
    if money is None:
        if given.rate_in is None:
            raise UnsaidError.about("rate_in", f"The column “{heading}” gives no unit.")
        money = (given.rate_in.removesuffix("_mwh"), "")
    per_mwh = energy == "MWh" or (not energy and given.rate_in == "whole_mwh")
    return ListedRate(price.value.scaleb(2 * (money[0] == "whole") - 3 * per_mwh), money[1])


def standing_charge(price: Price, heading: str, given: ForAllRows) -> ListedRate:
    said_money, _, said_period = (given.standing_in or "").partition("_")
    money, currency = _money(price, heading) or (said_money, "")
    period = period_unit(price.unit) or period_unit(heading) or said_period
    period = period or ("day" if money == "cents" else "")
    if not (money and period):
        raise UnsaidError.about("standing_in", f"The column “{heading}” gives no full unit.")
    whole = price.value.scaleb(-2 * (money == "cents"))
    if period == "day":
        return ListedRate(whole.scaleb(2), currency)
    return (
        ListedRate(whole * 4, currency, "year")
        if period == "quarter"
        else ListedRate(whole, currency, period)
    )


def _money(price: Price, heading: str) -> tuple[str, str] | None:
    own, headed = money_unit(price.unit), money_unit(heading)
    if own and headed and own[0] != headed[0]:
        raise ValueError(f"it is in {price.unit.strip()}, unlike its heading. Correct one of them.")
    return own or headed
