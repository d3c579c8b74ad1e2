"""What a column of a site list can hold: any operator's fields, and a few of the list's own."""

from functools import cache, lru_cache

from tariffs.errors import InputError
from tariffs.fields import Amount, FieldSpec, Model, Text, describe, field, validate
from tariffs.metering.options import READING_FIELDS
from tariffs.operators import OPERATORS, operator_named
from tariffs.usage.fields import ANNUAL, REGISTERS

# A year's energy, in any of its fields.
YEARLY = (*ANNUAL, *REGISTERS, "night_kwh")
MONTHLY = ("month_kwh", "month_mwh")
# Each rate that a site pays now, and its name in a price list.
PRESENT = {
    f"present_{name}": name
    for name in ("unit_rate", "day_rate", "night_rate", "evening_rate", "standing_charge")
}
# One column serves operators that have different names for its figure.
_TWINS = (
    ("aq_kwh", "annual_kwh"),
    ("aq_mwh", "annual_mwh"),
    ("night_kwh", "annual_night_kwh"),
    ("kva", "mic_kva"),
)


class ListFields(Model):
    """What a list says that is no field of a site."""

    customer: Text = field("Customer")
    fuel: Text = field("Fuel")
    gas_operator: Text = field("Operator of the gas sites")
    status: Text = field("Status")
    unit: Text = field("Unit of the column before")
    meter_prefix: Text = field("Top line of the meter number")
    month_kwh: Amount = field("A month's energy", "kWh")
    month_mwh: Amount = field("A month's energy", "MWh")
    more_day_kwh: Amount = field("More day energy, to add", "kWh")
    more_night_kwh: Amount = field("More night energy, to add", "kWh")
    present_unit_rate: Amount = field("Present unit rate", "c or p a kWh")
    present_day_rate: Amount = field("Present day rate", "c or p a kWh")
    present_night_rate: Amount = field("Present night rate", "c or p a kWh")
    present_evening_rate: Amount = field("Present evening and weekend rate", "c or p a kWh")
    present_standing_charge: Amount = field("Present standing charge", "c or p a day")


@cache
def site_fields() -> dict[str, FieldSpec]:
    """Every operator's fields. Operators that share a name share its meaning."""
    specs: dict[str, FieldSpec] = {}
    for operator in OPERATORS.values():
        specs |= {n: spec for n, spec in describe(operator.site_model).items() if n not in specs}
    return specs


@cache
def column_fields() -> dict[str, FieldSpec]:
    return site_fields() | describe(ListFields)


def column_labels() -> dict[str, str]:
    return {name: spec.heading for name, spec in column_fields().items()}


def column_choices() -> dict[str, str]:
    """The labels of the fields that a customer's column may well hold."""
    rare = (*READING_FIELDS, "gas_operator")
    specs = column_fields().items()
    return {n: spec.heading for n, spec in specs if spec.kind != "rows" and n not in rare}


@lru_cache(maxsize=1024)
def is_taken(name: str, text: str, operator: str = "") -> bool:
    """Whether a field can hold the text, for that operator or else for any."""
    for each in [OPERATORS[operator]] if operator in OPERATORS else OPERATORS.values():
        if name in describe(each.site_model):
            try:
                validate(each.site_model, {name: text})
            except InputError as error:
                if any(problem.field == name for problem in error.problems):
                    continue
            return True
    return False


@lru_cache(maxsize=128)
def own_names(operator: str, has_guests: bool = False) -> dict[str, str] | None:
    """What an operator calls each field that it takes; None if there is no such operator."""
    try:
        names = {name: name for name in describe(operator_named(operator).site_model)}
    except InputError:
        return None
    guests = {n: n for each in OPERATORS.values() for n in each.guest_fields if has_guests}
    return {a: b for pair in _TWINS for a, b in (pair, pair[::-1]) if b in names} | guests | names
