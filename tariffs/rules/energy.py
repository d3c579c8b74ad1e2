"""Charges on energy: by time of use, and in blocks."""

from collections.abc import Iterator
from dataclasses import dataclass

from tariffs.charges import ChargeLine
from tariffs.formulas import ZERO, Formula, added, converted, greatest, least, share
from tariffs.periods import Month
from tariffs.rules.basis import AT_THE_METER, Basis, Pieces, Rule
from tariffs.usage.base import Usage
from tariffs.usage.days import Period, Periods


@dataclass(frozen=True, eq=False)
class EnergyRule(Rule):
    """On the kWh or MWh used in some hours."""

    unit: str = "kWh"
    hours: Pieces = AT_THE_METER

    def lines(self, basis: Basis, period: Period) -> tuple[ChargeLine, ...]:
        return self.lines_in(basis, (period,))[0]

    def lines_in(self, basis: Basis, periods: Periods) -> list[tuple[ChargeLine, ...]]:
        used = basis.energies(periods, self.hours, self.unit)
        return [
            (ChargeLine(self.charge, period.name, energy, self.rate, period.days),)
            if energy
            else ()
            for period, energy in zip(periods, used, strict=True)
        ]


@dataclass(frozen=True, eq=False)
class BlockRule(Rule):
    """On the part of the energy between two edges, which are for each `per`."""

    hours: Pieces = AT_THE_METER
    above_kwh: Formula | None = None
    up_to_kwh: Formula | None = None

    def is_monthly(self, usage: Usage) -> bool:
        return self.per != "year"

    def lines(self, basis: Basis, period: Period) -> Iterator[ChargeLine]:
        # Usage with a month missing still fills one year's blocks.
        runs = basis.days.runs if self.per == "year" else (period,)
        used = [kwh for kwh in basis.energies(runs, self.hours) if kwh]
        if not used:
            return
        kwh, days = added(used), sum(run.days.days for run in runs)
        whole = (
            basis.days.year_days if self.per == "year" else Month.of(period.days.first).span.days
        )

        def edge(figure: Formula) -> Formula:
            return figure * days if self.per == "day" else share(figure, days, whole)

        kwh = converted(kwh) if self.per == "year" else kwh
        kwh = least(kwh, edge(self.up_to_kwh)) if self.up_to_kwh else kwh
        kwh = greatest(kwh - edge(self.above_kwh), ZERO) if self.above_kwh else kwh
        quantity = share(kwh / 1000 if self.unit == "MWh" else kwh, period.days.days, days)
        yield ChargeLine(self.charge, period.name, quantity, self.rate, period.days)
