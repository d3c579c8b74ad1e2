"""What an operator's rules give back for one site on one table."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from tariffs.charges import ChargeLine, Notice
from tariffs.formulas import Formula
from tariffs.periods import Span

if TYPE_CHECKING:
    from tariffs.metering.profile import Energy


class Consumption(NamedTuple):
    """Energy at the meter, before losses, over some days or (None) over the year."""

    days: Span | None
    kwh: Formula


class Load(NamedTuple):
    """Meter data to draw: `readings` × `scale` in `unit`, one each `step_s` from `start_s`.

    `limits` holds the capacity as (first reading, value) steps.
    """

    start_s: int
    step_s: int
    zone: str
    readings: "Energy"
    scale: float
    unit: str
    limit_label: str = ""
    limits: Sequence[tuple[int, float]] = ()


class Pricing(NamedTuple):
    lines: Sequence[ChargeLine]
    notices: Sequence[Notice]
    consumption: Sequence[Consumption]
    summary: str
    load: Load | None = None
    # False where the charges are for generating or trading, and so have no price per kWh used.
    for_use: bool = True
