"""A transmission customer's figures."""

from typing import Annotated

from tariffs.fields import Amount, Choices, Day, Model, Number, Percent, Text, YearMonth, field
from tariffs.operators.esbng.schedules import CONNECTIONS, ROLES, SCHEDULES
from tariffs.operators.esbng.table import Voltage
from tariffs.operators.sites import Site

TRIP_KINDS = {"direct": "Direct", "fast_wind_down": "Fast wind-down"}
_MIC = "Maximum import capacity: the most that the connection agreement lets the site draw."
_MEC = "Maximum export capacity. Leave it empty to use the station's figure in Schedule 1."
_PEAK = "The highest half-hour's average demand, at the meter."
_ANNUAL = "Imported in a year, at the meter. It is spread over the months by their days."


class TypedMonth(Model):
    month: YearMonth = field("Month")
    day_mwh: Amount | None = field("Day", "MWh", hint="Energy in Day Hours.", default=None)
    day_kwh: Amount | None = field("Day", "kWh", hint="Energy in Day Hours.", default=None)
    night_mwh: Amount | None = field("Night", "MWh", hint="Energy in other hours.", default=None)
    night_kwh: Amount | None = field("Night", "kWh", hint="Energy in other hours.", default=None)
    peak_mw: Amount | None = field("Peak", "MW", hint=_PEAK, default=None)
    peak_kw: Amount | None = field("Peak", "kW", hint=_PEAK, default=None)
    excess_mwh: Amount | None = field(
        "Above MIC", "MWh", hint="Energy drawn above the MIC, half-hour by half-hour.", default=None
    )
    non_firm_mwh: Amount | None = field(
        "Non-firm", "MWh", hint="Energy exported above the shallow capacity.", default=None
    )
    short_term_mwh: Amount | None = field(
        "Short-term exports", "MWh", hint="Trades above the long-term entitlement.", default=None
    )


class CapacityChange(Model):
    date: Day = field("Date")
    mic_mw: Amount | None = field("New MIC", "MW", default=None)
    mec_mw: Amount | None = field("New MEC", "MW", default=None)


class Trip(Model):
    date: Day = field("Date")
    output_mw: Amount = field(
        "Output", "MW", hint="Just before the trip. For an autoproducer, its net export."
    )
    kind: Annotated[str, Choices(TRIP_KINDS)] | None = field(
        "Kind", hint="Leave it empty to have it worked out from the MW per second.", default=None
    )
    mw_per_second: Amount | None = field(
        "Fall", "MW/s", hint="How fast the output fell, in MW per second.", default=None
    )


class TransmissionSite(Site):
    schedule: (
        Annotated[str, Choices({name: f"{name}: {s.title}" for name, s in SCHEDULES.items()})]
        | None
    ) = field("Schedule", hint="The answers above choose it. An expert can override.", default=None)
    role: Annotated[str, Choices(ROLES)] | None = field("The site", default=None)
    connection: Annotated[str, Choices(CONNECTIONS)] | None = field(
        "Connected to",
        hint="Nearly all sites are on the distribution system; only the largest are on the grid.",
        default=None,
    )
    voltage: Voltage | None = field(
        "Voltage", hint="It sets the distribution loss factor. MV is 10 or 20 kV.", default=None
    )
    quarter_hourly_meter: bool = field(
        "Has a quarter-hourly meter",
        hint="Without one, even a large site is charged on DTS-D2.",
        default=True,
    )
    mic_mw: Amount | None = field("MIC", "MW", hint=_MIC, default=None)
    mic_kw: Amount | None = field("MIC", "kW", hint=_MIC, default=None)
    mic_kva: Amount | None = field("MIC", "kVA", hint=_MIC, default=None)

    annual_mwh: Amount | None = field("Annual energy", "MWh", hint=_ANNUAL, default=None)
    annual_kwh: Amount | None = field("Annual energy", "kWh", hint=_ANNUAL, default=None)
    day_percent: Percent | None = field(
        "Used by day", "%", hint="The share of the energy used in Day Hours.", default=None
    )
    peak_mw: Amount | None = field("Peak demand", "MW", hint=_PEAK, default=None)
    peak_kw: Amount | None = field("Peak demand", "kW", hint=_PEAK, default=None)
    months: tuple[TypedMonth, ...] = field("Monthly figures", default=())

    connected_from: Day | None = field(
        "First day supplied",
        hint="The day of connection, or of a switch from another supplier.",
        default=None,
    )
    connected_to: Day | None = field(
        "Last day supplied",
        hint="The day of disconnection, or the day before a switch to another supplier.",
        default=None,
    )
    capacity_changes: tuple[CapacityChange, ...] = field("MIC and MEC revisions", default=())
    mic_changes_apply: Annotated[
        str, Choices({"on_the_day": "On the day", "next_period": "From the next month"})
    ] = field(
        "MIC revisions apply",
        hint="Term 2.5. From the next month, a reduction on the grid also waits out its notice.",
        default="on_the_day",
    )

    station: Text | None = field("Station", hint="A generator in Schedule 1.", default=None)
    station_unit: Text | None = field(
        "Station unit", hint="Tells apart rows of Schedule 1 with one name.", default=None
    )
    mec_mw: Amount | None = field("MEC", "MW", hint=_MEC, default=None)
    mec_kw: Amount | None = field("MEC", "kW", hint=_MEC, default=None)
    mec_kva: Amount | None = field("MEC", "kVA", hint=_MEC, default=None)
    location_rate: Number | None = field(
        "Location rate",
        "€/MW/month",
        hint="For a generator that Schedule 1 does not list. A negative rate is a credit.",
        default=None,
    )
    shallow_mw: Amount | None = field(
        "Shallow capacity",
        "MW",
        hint="The firm capacity in the connection agreement, if it is less than the MEC.",
        default=None,
    )
    non_firm_rate: Number | None = field(
        "Non-firm rate",
        "€/MWh",
        hint="Paid on export above the shallow capacity. None is published.",
        default=None,
    )
    trips: tuple[Trip, ...] = field("Trips", default=())
    commissioning_mwh: Amount | None = field(
        "Commissioning output",
        "MWh",
        hint="Energy generated while commissioning. Charged only if the table has a rate.",
        default=None,
    )

    entitlement_mw: Amount | None = field(
        "Long-term entitlement",
        "MW",
        hint="Trades above it, in each half-hour, pay the short-term charge.",
        default=None,
    )
    long_term_charge: Amount | None = field(
        "Auction amount", "€", hint="Due once, under the auction agreement.", default=None
    )
