"""Pricing a site again with something changed."""

from collections.abc import Callable
from dataclasses import replace
from decimal import ROUND_CEILING, Decimal
from typing import Any, NamedTuple

from tariffs.analysis.savings.findings import NO_CHANGE, Advice, Case, Change, Kind
from tariffs.display import money, plain
from tariffs.fields import Model
from tariffs.quotes.bills import Bill
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.priced import outcome_of
from tariffs.quotes.quote import SiteEntry


class Trial(NamedTuple):
    """`change` is empty where more than the site's fields had to be changed."""

    entry: SiteEntry
    bill: Bill
    saving: Decimal
    change: Change = NO_CHANGE


class Subject(NamedTuple):
    """A priced site, to try changes on. A change that the pricing refuses gives None.

    `before_run` is called before each run of the pricing, and may raise to cancel the work.
    """

    entry: SiteEntry
    bill: Bill
    conditions: Conditions
    before_run: Callable[[], None] | None = None

    def changed(self, change: Change) -> Trial | None:
        trial = self.replaced(with_fields(self.entry, change))
        return trial and trial._replace(change=change)

    def replaced(self, entry: SiteEntry) -> Trial | None:
        if self.before_run:
            self.before_run()
        outcome = outcome_of(entry, self.conditions)
        if not isinstance(outcome, Bill):
            return None
        return Trial(entry, outcome, self.bill.total - outcome.total)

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

    @property
    def doubts(self) -> str:
        """Why the true peak may be higher than the one in the figures."""
        if self.bill.has_notice("part_year") or self.bill.site.meter_scale_to_year:
            return " The figures may cover only part of a year: check the other months' peaks."
        if self.bill.has_notice("estimated_data"):
            return " Some readings are estimated, and a gap could hide a higher peak."
        return ""


def advice_from(
    trial: Trial, code: str, kind: Kind, title: str, text: str, assumption: str, label: str
) -> Advice:
    """Only a saving carries its change, so that nothing dearer or riskier can be applied."""
    change = trial.change if kind == "saving" else NO_CHANGE
    cases = (Case(label, trial.entry),)
    return Advice(code, kind, title, text, assumption, trial.saving, change, cases)


def with_fields(entry: SiteEntry, change: Change) -> SiteEntry:
    return replace(entry, fields={**entry.fields, **change})


def as_field(value: Decimal) -> str:
    return plain(value, 9)


def row_fields(row: Model) -> dict[str, Any]:
    return row.model_dump(mode="json", exclude_none=True)


def rounded_up(value: Decimal, places: int = 0) -> Decimal:
    return value.scaleb(places).to_integral_value(ROUND_CEILING).scaleb(-places)
