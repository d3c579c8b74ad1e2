"""What a card's rules ask of a site's usage, and the units of capacity and demand."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from tariffs.charges import Notice
from tariffs.formulas import Formula, converted
from tariffs.hours import Slots
from tariffs.operators.months import BilledMonth
from tariffs.periods import Month, Span

_MEGA = ("MW", "MWh", "peak-day MWh")


class Level(NamedTuple):
    """A capacity or a demand, in the unit in which it was given."""

    figure: Formula
    unit: str


def in_unit(figure: Formula, given: str, wanted: str, power_factor: Formula) -> Formula:
    if given == wanted:
        return figure
    if given == "kVA":
        figure = figure * power_factor
    elif given in _MEGA:
        figure = converted(figure * 1000)
    if wanted == "kVA":
        return figure / power_factor
    return converted(figure / 1000) if wanted in _MEGA else figure


class Usage(Protocol):
    """Typed or metered, at the meter. A method gives None where the days have no such hours.

    Usage that `is_yearly` has no months of its own, and gives the energy of any run of days.
    """

    months: Sequence[Month]
    notices: list[Notice]
    is_yearly: bool

    def energy_kwh(self, period: BilledMonth, slots: Slots) -> Formula | None: ...

    def peak(self, month: BilledMonth, slots: Slots) -> Level | None:
        """Raises InputError if the usage does not say."""

    def excess_kwh(self, month: BilledMonth, days: Span, limit: Formula) -> Formula | None:
        """The energy above `limit`, which is in kW or peak-day kWh."""
