"""The `meter_*` fields of a site."""

from collections.abc import Hashable
from typing import Annotated, Literal

from pydantic import AfterValidator

from tariffs.fields import Choices, Model, Number, Text, YearMonth, between, field
from tariffs.metering.zones import zone_name

Fuel = Literal["electricity", "gas"]
# What a site's file is taken to hold.
Use = Literal["demand", "generator", "remainder"]
ALL = "all"
UNITS = {
    "kWh": "kWh (energy used)",
    "kW": "kW (average power)",
    "MWh": "MWh (energy used)",
    "MW": "MW (average power)",
    "Wh": "Wh (energy used)",
    "W": "W (average power)",
    "GWh": "GWh",
    "MJ": "MJ",
    "GJ": "GJ",
    "TJ": "TJ",
    "therm": "therms",
    "MMBtu": "MMBtu",
    "m3": "m³",
    "mcm": "millions of m³",
    "hcf": "hundreds of cubic feet",
    "ft3": "cubic feet",
}
USUAL_UNITS = {
    "electricity": ("kWh", "kW", "MWh", "MW", "Wh"),
    "gas": ("kWh", "MWh", "GWh", "GJ", "TJ", "therm", "m3", "hcf"),
}
STAMPS = {"start": "The start of each interval", "end": "The end of each interval"}
DATE_ORDERS = {"day_first": "Day first", "month_first": "Month first"}
DECIMAL_MARKS = {"point": "Decimal point", "comma": "Decimal comma"}
FLOWS = {"import": "Energy that the site uses", "export": "Energy that the site sends out"}
DIRECTIONS = FLOWS | {"net": "Net: negative readings are export"}
READINGS = {
    "usage": "The amount used in each interval",
    "cumulative": "A running total",
    "daily_total": "A running total that starts again each day",
}
MULTIPLIERS = {"included": "The readings include it", "apply": "Multiply the readings by it"}
FLAGGED = {"use": "Use them as they stand", "missing": "Take them as missing"}


class MeterOptions(Model):
    """Which file to read, what it does not say about itself, and which year of it to price."""

    meter_file: Text | None = field("Meter file", default=None)
    meter_from: YearMonth | None = field(
        "First month priced",
        hint="Leave empty to price the newest twelve whole months in the file.",
        default=None,
    )
    meter_scale_to_year: bool = field(
        "Scale a part year to a full one",
        hint="Estimates the missing months from those in the file. The quote says so.",
        default=False,
    )
    meter_estimate_months: bool = field(
        "Estimate months that are mostly missing",
        hint="Without this, a month with under half of its readings is left out of the price.",
        default=False,
    )
    meter_unit: Annotated[str, Choices(UNITS)] | None = field(
        "Unit of the readings", hint="Used where the file names no unit.", default=None
    )
    meter_stamp: Annotated[str, Choices(STAMPS)] | None = field(
        "Times in the file mark",
        hint="Whether 00:30 is the half-hour that starts then or the one that ends then.",
        default=None,
    )
    meter_zone: Annotated[Text, AfterValidator(zone_name)] | None = field(
        "Time zone of the file",
        hint="Such as UTC or Europe/Dublin. Leave empty for the site's own clock.",
        default=None,
    )
    meter_id: Text | None = field(
        "Meter to use",
        hint=f"Where the file holds several meters: one of them, or “{ALL}” to add them up.",
        default=None,
    )
    meter_sheet: Text | None = field(
        "Sheet of readings",
        hint=f"Where several sheets hold readings: one of them, or “{ALL}” to join them.",
        default=None,
    )
    meter_column: Text | None = field(
        "Column of readings",
        hint=f"Where several columns could be the readings: one heading, or “{ALL}” to add up.",
        default=None,
    )
    meter_date_order: Annotated[str, Choices(DATE_ORDERS)] | None = field(
        "Order of dates", hint="Whether 03/04 is 3 April or March 4.", default=None
    )
    meter_decimal_mark: Annotated[str, Choices(DECIMAL_MARKS)] | None = field(
        "Decimal mark", hint="Whether 1,234 is about one or over a thousand.", default=None
    )
    meter_readings: Annotated[str, Choices(READINGS)] | None = field(
        "Each reading is",
        hint="A running total is what the meter's dial shows; use is the rise between readings.",
        default=None,
    )
    meter_direction: Annotated[str, Choices(DIRECTIONS)] | None = field(
        "The readings are", hint="Used where the file says neither import nor export.", default=None
    )
    meter_multiplier: Annotated[str, Choices(MULTIPLIERS)] | None = field(
        "The file's multiplier",
        hint="A meter behind a transformer counts only a fixed share of the energy.",
        default=None,
    )
    meter_flagged: Annotated[str, Choices(FLAGGED)] | None = field(
        "Readings with an unknown flag",
        hint="For those that are zero, or far above the rest.",
        default=None,
    )
    meter_kwh_per_m3: Annotated[Number, between(1, 50)] | None = field(
        "Gas conversion factor",
        "kWh/m³",
        hint="Printed on the customer's gas bill. It is about 11 for natural gas.",
        default=None,
    )


YEAR_FIELDS = ("meter_from", "meter_scale_to_year", "meter_estimate_months")
READING_FIELDS = tuple(
    name for name in MeterOptions.model_fields if name not in ("meter_file", *YEAR_FIELDS)
)


def reading_options(options: MeterOptions) -> Hashable:
    """The answers that affect how a file is read. When they change, read it again."""
    return tuple(getattr(options, name) for name in READING_FIELDS)
