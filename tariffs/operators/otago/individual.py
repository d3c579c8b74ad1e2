"""A major customer or a generator, priced on its own (Major Customers; Generators).

The pricing model and a quote both call `individual_lines`, so they agree to the cent.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from tariffs.charges import Accrual, Charge, ChargeLine
from tariffs.formulas import ZERO, Formula, added, constant, converted, greatest
from tariffs.periods import Span

# The costs that follow the capital base, each with its line's label and our reading.
CAPITAL_COSTS = {
    "maintenance": (
        "Maintenance",
        "The capital base is the site's own assets, plus shared assets by maximum demand.",
    ),
    "depreciation": ("Depreciation", ""),
    "interest": ("Interest", "The methodology gives no basis, so we let it follow assets."),
    "return_on_assets": ("Return on assets", ""),
    "buildings": ("Buildings and plant", ""),
}


class Injection(NamedTuple):
    """What a generator puts into the network."""

    year_kwh: Formula
    winter_day_kwh: Formula
    at_peak_kva: Formula


class Figures(NamedTuple):
    """One customer's figures. Only the largest customer has a `corporate_cap`."""

    own_assets: Formula
    demand_kva: Formula
    used_kwh: Formula
    winter_day_kwh: Formula
    injection: Injection | None
    corporate_cap: Formula | None


class _Item(NamedTuple):
    code: str
    label: str
    quantity: Formula
    unit: str
    rate: Formula
    note: str = ""

    @property
    def dollars(self) -> Formula:
        product = self.quantity * self.rate
        return product / 100 if _UNITS[self.unit].in_cents else product


class _Unit(NamedTuple):
    of_rate: str
    accrues: Accrual
    in_cents: bool


_UNITS = {
    "$ of assets": _Unit("% a year", "standing", True),
    "kVA": _Unit("$/kVA a year", "standing", False),
    "kWh": _Unit("c/kWh", "flow", True),
    "$": _Unit("%", "flow", True),
}
# Gives one of the fields of `IndividualRates` by name.
Rates = Callable[[str], Formula]


def individual_lines(
    figures: Figures,
    rate: Rates,
    period: str,
    cite: Callable[[str], str],
    share: Callable[[Formula], Formula] = lambda yearly: yearly,
    days: Span | None = None,
) -> list[ChargeLine]:
    """`share` gives the part of a yearly rate that falls on the `days` of the figures' energy."""

    def shared(item: _Item) -> _Item:
        is_yearly = _UNITS[item.unit].accrues == "standing"
        return item._replace(rate=share(item.rate)) if is_yearly else item

    items = (*_capital(figures, rate), *_corporate(figures, rate), *_transmission(figures, rate))
    charged = [shared(item) for item in items]
    administration = _Item(
        "administration",
        "Administration",
        converted(added(item.dollars for item in charged)),
        "$",
        rate("administration"),
        "In proportion to the charges above. We take them before any generator's credit.",
    )
    return [
        *(
            _line(item, period, cite("Major Customers"), days)
            for item in (*charged, administration)
        ),
        *(
            _line(shared(item), period, cite("Generators"), days)
            for item in _credits(figures, rate)
        ),
    ]


def _capital(figures: Figures, rate: Rates) -> Iterator[_Item]:
    base = figures.own_assets + figures.demand_kva * rate("shared_assets")
    for code, (label, note) in CAPITAL_COSTS.items():
        if rate(code).value:
            yield _Item(code, label, base, "$ of assets", rate(code), note)


def _corporate(figures: Figures, rate: Rates) -> Iterator[_Item]:
    kwh, note = figures.used_kwh, "On the whole year's energy, day and night."
    if figures.injection:
        kwh, note = kwh + figures.injection.year_kwh, "We count energy exported as well as used."
    corporate = _Item("corporate", "Corporate services", kwh, "kWh", rate("corporate"), note)
    yield corporate
    if figures.corporate_cap:
        above = greatest(corporate.dollars - figures.corporate_cap, ZERO)
        note = "The largest customer does not pay corporate services above the cap."
        yield _Item("corporate_cap", "Corporate services cap", above, "$", constant(-100), note)


def _transmission(figures: Figures, rate: Rates) -> Iterator[_Item]:
    for code, label, quantity, unit in (
        ("transmission", "Fixed transmission", figures.demand_kva, "kVA"),
        ("grid_energy", "Winter day transmission", figures.winter_day_kwh, "kWh"),
        ("grid_demand", "Demand transmission", figures.demand_kva, "kVA"),
    ):
        yield _Item(code, label, quantity, unit, rate(code))


def _credits(figures: Figures, rate: Rates) -> Iterator[_Item]:
    if not figures.injection:
        return
    note = "A credit, at the rate that Transpower charges."
    for name, label, quantity, unit in (
        ("grid_energy", "energy", figures.injection.winter_day_kwh, "kWh"),
        ("grid_demand", "demand", figures.injection.at_peak_kva, "kVA"),
    ):
        credit = converted(rate(name) * -1)
        label = f"Avoided transmission, {label}"
        yield _Item("avoided_transmission", label, quantity, unit, credit, note)


def _line(item: _Item, period: str, source: str, days: Span | None) -> ChargeLine:
    unit = _UNITS[item.unit]
    charge = Charge(
        item.code,
        item.label,
        item.unit,
        unit.of_rate,
        source,
        accrues=unit.accrues,
        rate_in_cents=unit.in_cents,
        note=item.note,
        group="Transmission" if "transmission" in item.label.lower() else "Distribution",
    )
    return ChargeLine(charge, period, item.quantity, item.rate, days)
