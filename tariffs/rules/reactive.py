"""Charges for a low power factor."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from tariffs.charges import ChargeLine
from tariffs.display import number
from tariffs.formulas import ZERO, Formula, constant, greatest, sqrt, square
from tariffs.rules.basis import AT_THE_METER, Basis, Rule
from tariffs.usage.days import Period


@dataclass(frozen=True, eq=False)
class ReactiveRule(Rule):
    """On the kVArh above `free_share` of the kWh, in each half-hour or `over_month`.

    In kVAr, it is on the month's worst half-hour. A typed power factor overrides readings.
    """

    free_share: Formula = ZERO
    over_month: bool = False

    def lines(self, basis: Basis, period: Period) -> Iterator[ChargeLine]:
        is_measured = basis.usage.has_reactive and not basis.has_own_factor
        quantity = self._measured(basis, period) if is_measured else self._assumed(basis, period)
        if quantity and self.unit == "kVAr":
            yield self.on_level(basis, period, quantity)
        elif quantity:
            yield ChargeLine(self.charge, period.name, quantity, self.rate, period.days)

    def _measured(self, basis: Basis, period: Period) -> Formula | None:
        usage = basis.usage
        if self.unit == "kVAr":
            return usage.reactive_peak(period, self.free_share)
        if not self.over_month:
            return usage.excess_reactive(period, self.free_share)
        kvarh, kwh = usage.excess_reactive(period, ZERO), usage.energy(period)
        return greatest(kvarh - self.free_share * kwh, ZERO) if kvarh and kwh else None

    def _assumed(self, basis: Basis, period: Period) -> Formula | None:
        charged, what = _charged_share(basis.power_factor, self.free_share)
        is_free = not (charged.value or basis.has_own_factor)
        basis.assume(
            "assumed_power_factor",
            what + (", so no reactive power is priced" if is_free else " in every half-hour"),
            "" if basis.has_own_factor else "Half-hourly data with kVArh would show it.",
        )
        if not charged.value:
            return None
        if self.unit == "kVAr":
            used = basis.peak(period, AT_THE_METER, "kW")
        else:
            (used,) = basis.energies((period,), AT_THE_METER)
        return used * charged if used else None


@lru_cache(maxsize=16)
def _charged_share(power_factor: Formula, free_share: Formula) -> tuple[Formula, str]:
    """The kVAr charged for each kW, and in words what that rests on. Every month has the same."""
    kvar_per_kw = sqrt(constant(1) / square(power_factor) - 1)
    what = f"the power factor is taken to be {number(power_factor.value)}"
    return greatest(kvar_per_kw - free_share, ZERO), what
