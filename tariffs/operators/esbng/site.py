"""A transmission customer's figures."""

from datetime import date
from typing import Annotated, Literal

from tariffs.errors import InputError
from tariffs.fields import Amount, Choices, Day, Model, Number, Text, field
from tariffs.formulas import Formula, Input
from tariffs.operators.esbng.schedules import CONNECTIONS, ROLES, SCHEDULES
from tariffs.operators.esbng.table import TransmissionTable, Voltage
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.periods import Month, day_text
from tariffs.usage.fields import ElectricityUse, ImportCapacity, TypedMonth
from tariffs.usage.levels import CapacitySteps, Level, Steps

TRIP_KINDS = {"direct": "Direct", "fast_wind_down": "Fast wind-down"}
_MEC = "Maximum export capacity. Leave it empty to use the station's figure in Schedule 1."


class TransmissionMonth(TypedMonth):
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


class TransmissionSite(ElectricityUse, ImportCapacity, Site):
    usual_fields = {
        "annual_kwh": "annual_mwh",
        "peak_kw": "peak_mw",
        "mic_kva": "mic_mw",
        **{f"months.{name}_kwh": "day_mwh" for name in ("total", "day")},
        "months.night_kwh": "night_mwh",
    }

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
    months: tuple[TransmissionMonth, ...] = field("Monthly figures", default=())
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

    def capacity_steps(self, table: Table, notice_months: int = 0) -> CapacitySteps:
        """Term 2.5. A later revision replaces a reduction that is still waiting out its notice."""
        steps = list(super().capacity_steps(table))
        assert isinstance(table, TransmissionTable)
        for day, new_mw in self.revisions("mic_mw") if steps else ():
            effective = day
            if self.mic_changes_apply == "next_period":
                present = next(level for first, level in reversed(steps) if first <= day)
                is_lower = new_mw.value < table.in_mw(present).value
                effective = Month.of(day).plus(1 + notice_months * is_lower).span.first
            steps = [step for step in steps if step[0] < effective]
            steps.append((effective, Level(new_mw, "MW")))
        return steps

    def revisions(self, name: Literal["mic_mw", "mec_mw"]) -> Steps:
        found: dict[date, Formula] = {}
        what = name[:3].upper()
        for row, change in enumerate(self.capacity_changes):
            if (value := getattr(change, name)) is None:
                continue
            day = day_text(change.date)
            if change.date in found:
                text = f"The {what} is revised twice on {day}. Remove one."
                raise InputError(text, f"capacity_changes.{row}.date")
            found[change.date] = Input(value, f"{what} as revised on {day}", "MW")
        return sorted(found.items())
