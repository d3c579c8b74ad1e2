"""Pricing a site again with something changed."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from tariffs.display import money
from tariffs.errors import InputError
from tariffs.inputs import given
from tariffs.metering.options import MeterOptions
from tariffs.operators.adjustables import Adjustable, Capacity, Change
from tariffs.operators.advice import Adviser, as_field, row_fields
from tariffs.operators.sites import Site
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.quote import SiteEntry
from tariffs.quotes.site_pricing import price_site
from tariffs.usage.base import Usage
from tariffs.usage.fields import ANNUAL, GAS_PEAKS, POWER_PEAKS, REGISTERS
from tariffs.usage.levels import typed_level

AnyAdviser = Adviser[Any, Any]


class Trial(NamedTuple):
    """`change` is empty where more than the site's fields had to be changed."""

    entry: SiteEntry
    usage: Usage | None
    bill: Bill
    saving: Decimal
    change: Change = {}


class Subject(NamedTuple):
    """A priced site, to try changes on. A change that the pricing refuses gives None.

    `before_run` is called before each run of the pricing, and may raise to cancel the work.
    """

    entry: SiteEntry
    bill: Bill
    conditions: Conditions
    before_run: Callable[[], None] | None = None

    def changed(self, change: Change, usage: Usage | None = None) -> Trial | None:
        trial = self.replaced(with_fields(self.entry, change), usage)
        return trial._replace(change=change) if trial and not usage else trial

    def replaced(self, entry: SiteEntry, usage: Usage | None = None) -> Trial | None:
        if self.before_run:
            self.before_run()
        try:
            bill = price_site(entry, self.conditions, usage=usage)
        except InputError:
            return None
        return Trial(entry, usage, bill, self.bill.total - bill.total)

    def with_total(self, kwh: Decimal, peak_day_kwh: Decimal | None) -> Trial | None:
        """On a year's total in place of the site's own energy, and for gas on this peak day."""
        figures, gone = {"annual_kwh": as_field(kwh)}, typed_energy_fields(self.bill.site)
        if self.is_gas:
            figures = {"aq_kwh": as_field(kwh), "mdq_kwh": as_field(peak_day_kwh or Decimal(0))}
        gone = {*gone, *MeterOptions.model_fields} - {"day_percent", "winter_percent"}
        fields = {name: value for name, value in self.entry.fields.items() if name not in gone}
        return self.replaced(replace(self.entry, fields=fields | figures, meter=None))

    @property
    def is_gas(self) -> bool:
        return self.bill.fuel == "gas"

    def money(self, amount: Decimal) -> str:
        return money(amount, self.bill.currency)

    def effect(self, trial: Trial) -> str:
        """Such as `saves €120.00 a year`."""
        if not trial.saving:
            return "costs the same"
        amount = self.money(abs(trial.saving))
        text = f"saves {amount}" if trial.saving > 0 else f"costs {amount} more"
        text += f" {self.bill.period_text}"
        if (term := self.conditions.term) and term.months > 12:
            text += f" (on average {self.money(abs(trial.saving) * 12 / term.months)} a year)"
        return text


def advisers_of(bill: Bill, *, every_year: bool = False) -> list[AnyAdviser]:
    """One for each run of tables that the site pays, its own first; or one for each table."""
    advisers = []
    for operator, site, named in bill.payers:
        used = [t for t in bill.sources if (t.operator, t.series) == (operator.id, named.series)]
        advisers += [
            operator.adviser(site, t, bill.usage) for t in used[: None if every_year else 1]
        ]
    return advisers


def capacities_of(adjustables: Iterable[Adjustable]) -> list[Capacity]:
    """A capacity that several tables charge on is one capacity, with the edges of them all."""
    capacities: dict[str, Capacity] = {}
    for found in (each for each in adjustables if isinstance(each, Capacity)):
        own = capacities.setdefault(found.field, found)
        if found.unit == own.unit:
            capacities[own.field] = own._replace(
                kw_per_unit=min(own.kw_per_unit, found.kw_per_unit),
                edges=sorted({*own.edges, *found.edges}),
                excess_codes=sorted({*own.excess_codes, *found.excess_codes}),
            )
    return [each for each in capacities.values() if each.present]


def adjustables_of(bill: Bill) -> list[Adjustable]:
    return [
        each for adviser in advisers_of(bill, every_year=True) for each in adviser.adjustables()
    ]


def typed_energy_fields(site: Site | type[Site]) -> set[str]:
    """The fields whose place a meter file takes, but for a peak demand."""
    shares = ("day_percent", "winter_percent", "load_factor_percent")
    return {"months", "bills", *ANNUAL, *REGISTERS, *GAS_PEAKS, *shares, *site.own_energy_fields}


def without_covered_excess(site: Site, capacity_kw: Decimal) -> Change:
    """Energy typed as above the old capacity is not above one that covers its month's peak."""
    months = getattr(site, "months", ())
    peaks = [typed_level(row, POWER_PEAKS) if given(row, "excess_mwh") else None for row in months]
    covered = [peak is not None and peak.kilo <= capacity_kw for peak in peaks]
    rows = zip(months, covered, strict=True)
    cleared = (row.model_copy(update={"excess_mwh": None}) if gone else row for row, gone in rows)
    return {"months": [row_fields(row) for row in cleared]} if any(covered) else {}


def with_fields(entry: SiteEntry, change: Change) -> SiteEntry:
    return replace(entry, fields={**entry.fields, **change})
