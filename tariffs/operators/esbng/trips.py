"""Trip charges, and telling one kind of trip from another."""

from decimal import Decimal

from tariffs.charges import Charge, ChargeLine, Notice
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.formulas import ZERO, Input, greatest, square
from tariffs.operators.esbng.schedules import Schedule
from tariffs.operators.esbng.site import TRIP_KINDS, TransmissionSite, Trip
from tariffs.operators.esbng.table import GROUP, LABELS, TransmissionTable
from tariffs.periods import Month, Span, day_text
from tariffs.usage.days import BilledDays


def kind_of_trip(mw_per_second: Decimal, table: TransmissionTable) -> str | None:
    """The definitions leave a slow fall, and one exactly on the upper limit, as neither kind."""
    if mw_per_second > table.direct_trip_mw_per_s:
        return "direct"
    if table.fast_wind_down_mw_per_s < mw_per_second < table.direct_trip_mw_per_s:
        return "fast_wind_down"
    return None


def trip_help(table: TransmissionTable) -> str:
    direct, fast = number(table.direct_trip_mw_per_s), number(table.fast_wind_down_mw_per_s)
    return (
        f"A direct trip opens the breaker at once, or falls faster than {direct} MW a second. A "
        f"fast wind-down falls at between {fast} and {direct} MW a second before the breaker opens."
    )


def price_trips(
    site: TransmissionSite, table: TransmissionTable, schedule: Schedule, days: BilledDays
) -> tuple[list[ChargeLine], list[Notice]]:
    lines, notices = [], []
    for row, trip in enumerate(site.trips):
        name = f"The trip of {day_text(trip.date)}"
        if not site.supplied.holds(trip.date):
            raise InputError(
                f"{name} is outside the days supplied. Correct its date.", f"trips.{row}.date"
            )
        by_speed = None if trip.mw_per_second is None else kind_of_trip(trip.mw_per_second, table)
        kind = trip.kind or by_speed
        if kind is None:
            raise InputError(
                f"{name} needs its kind, or a fall that fits one. {trip_help(table)}",
                f"trips.{row}.kind",
                missing=trip.mw_per_second is None,
            )
        if trip.mw_per_second is not None and by_speed != kind:
            text = f"{name} is priced as {TRIP_KINDS[kind].lower()}, which its speed does not show."
            notices.append(Notice("trip_kind", text, True, trip_help(table)))
        if days.term and not days.term.holds(trip.date):
            notices.append(Notice("outside_term", f"{name} is outside the term, and is left out."))
        is_billed = not days.term or any(run.days.holds(trip.date) for run in days.runs)
        if is_billed and getattr(table, f"{kind}_trip_rate") is not None:
            lines.append(_line(trip, row, f"{kind}_trip", table, schedule))
    return lines, notices


def _line(
    trip: Trip, row: int, code: str, table: TransmissionTable, schedule: Schedule
) -> ChargeLine:
    clause, day = schedule.clause(code), day_text(trip.date)
    rate = table.figure(f"{code}_rate", clause)
    output_mw = Input(trip.output_mw, f"Output before trip {row + 1}, on {day}", "MW")
    chargeable_mw = greatest(output_mw - table.figure("trip_free_mw", clause), ZERO)
    note = f"On {day}: the output above {number(table.trip_free_mw)} MW, squared."
    charge = Charge(
        code, LABELS[code], "MW²", rate.unit, rate.source, "event", note=note, group=GROUP
    )
    period = str(Month.of(trip.date))
    return ChargeLine(charge, period, square(chargeable_mw), rate, Span(trip.date, trip.date))
