"""What the rules ask of a site's usage."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from tariffs.charges import Notice
from tariffs.formulas import Formula
from tariffs.hours import Slots
from tariffs.operators.months import BilledMonth
from tariffs.periods import Month, Span


class Peak(NamedTuple):
    at_meter_mw: Formula
    with_losses_mw: Formula


class Usage(Protocol):
    """Typed or metered. A method gives None where the usage does not say."""

    months: Sequence[Month]
    notices: list[Notice]
    # Whether the energy above any limit can be reckoned from it.
    shows_peaks: bool

    def is_even(self, hours: Sequence[Slots]) -> bool:
        """Whether every day of the year has the same energy within each of these hours."""

    def at_meter_mwh(self, month: BilledMonth) -> Formula: ...

    def energy_mwh(self, month: BilledMonth, slots: Slots) -> Formula | None:
        """Metered Consumption Energy within some hours: with losses, net for an autoproducer."""

    def peak(self, month: BilledMonth, days: Span) -> Peak | None: ...

    def excess_mwh(self, month: BilledMonth, days: Span, mic_mw: Formula) -> Formula | None: ...

    def non_firm_mwh(self, month: BilledMonth, shallow_mw: Formula) -> Formula | None: ...
