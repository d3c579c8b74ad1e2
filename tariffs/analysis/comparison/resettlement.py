"""Charging again on revised meter data or corrected site details.

The revised site is priced on the original's tables, term and months, so that only the correction
makes a difference.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from tariffs.analysis.comparison.differences import Difference, month_of, paired, site_differences
from tariffs.analysis.trials import typed_energy_fields
from tariffs.display import shortened
from tariffs.errors import InputError, Problem
from tariffs.fields import is_blank
from tariffs.metering.options import READING_FIELDS
from tariffs.operators import operator_named
from tariffs.periods import ALWAYS, Month
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.payers import site_of
from tariffs.quotes.priced import PricedQuote, quoted_site
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.quote import QuotedSite, SiteEntry
from tariffs.quotes.site_pricing import price_site
from tariffs.text_parsing import month_names
from tariffs.usage.fields import POWER_PEAKS

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

# Past months are meant to be on a past table, and need not make a year.
_OF_QUOTING = ("table_expired", "past_term", "part_year")
_NOT_BY_MONTH = (
    "Some of these charges are yearly, and the revised usage is for other months than the "
    "original. Give the same months on both sides."
)


class Resettled(NamedTuple):
    """One site. A positive change is owed by the customer."""

    original: Bill
    lines: list[Difference]
    notes: list[str]


def resettle(original: PricedQuote, revised: Sequence[SiteEntry]) -> list[Resettled]:
    """Sites are matched by name. One that `revised` does not list is not resettled."""
    if not revised:
        raise InputError("The revised file has no sites. Add those that were corrected.", "sites")
    names = [outcome.name for outcome in original.outcomes]
    pairs = paired(names, [entry.name(index) for index, entry in enumerate(revised)])
    if len(names) == len(revised) == 1:
        pairs = [(0, 0)]
    done: list[Resettled] = []
    problems: list[Problem] = []
    for old, new in pairs:
        if new is None:
            continue
        try:
            if old is None:
                raise InputError("The original has no site of that name. Use the same names.")
            done.append(resettle_site(original, old, revised[new]))
        except InputError as error:
            problems += error.at(f"Revised {shortened(revised[new].name(new))}").problems
    if problems:
        raise InputError.of(problems)
    return done


def with_revised_meter(entry: SiteEntry, meter: "MeterData") -> SiteEntry:
    """The site on a new meter file, which also takes the place of typed estimates."""
    from tariffs.metering.profile import DAILY

    shows_peaks = getattr(meter, "interval_minutes", DAILY) < DAILY
    typed = typed_energy_fields(operator_named(entry.fields.get("operator")).site_model)
    dropped = {*READING_FIELDS, *typed, *(POWER_PEAKS if shows_peaks else ())}
    fields = {name: value for name, value in entry.fields.items() if name not in dropped}
    return SiteEntry(fields | {"meter_file": meter.file_name}, meter)


def resettle_site(original: PricedQuote, index: int, revised: SiteEntry) -> Resettled:
    bill, entry = original.outcomes[index], original.quote.sites[index]
    if not isinstance(bill, Bill):
        raise InputError("The original has no price. Correct it first.")
    if site_of(revised)[0] is not bill.operator:
        raise InputError(f"The original is on {bill.operator.name}. Use the same.", "operator")
    conditions = original.conditions
    revised, notes = _on_same_days(entry, bill, revised, conditions)
    again = price_site(revised, conditions, index)
    if again.currency != bill.currency:
        raise InputError(f"The original is in {bill.currency}. Use the same table.", "tariff")
    if again.tables != bill.tables:
        notes.append(f"It was charged on {bill.tariff_text}, and now on {again.tariff_text}.")
    before, after = quoted_site(bill), quoted_site(again)._replace(name=bill.name)
    if not conditions.term and not (entry.meter and revised.meter):
        after, left = _on_same_months(entry, bill, revised, again)
        notes += left
    notes += [
        notice.text
        for notice in again.notices
        if notice.text
        if notice.code == "estimated_data" or (notice.warning and notice.code not in _OF_QUOTING)
    ]
    return Resettled(bill, site_differences(before, after), notes)


def _on_same_days(
    entry: SiteEntry, bill: Bill, revised: SiteEntry, conditions: Conditions
) -> tuple[SiteEntry, list[str]]:
    """A newer meter file must not move the year that is priced."""
    fields, meter = dict(revised.fields), revised.meter
    notes: list[str] = []
    if is_blank(fields.get("tariff")):
        fields["tariff"] = bill.table.tariff
    if meter is not None and entry.meter is not None:
        from tariffs.analysis.comparison.revised_meter import charged, overlaid

        zone, connected = (
            bill.table.time_zone,
            ALWAYS if conditions.term else bill.site.supplied,
        )
        days = charged(entry.meter, bill.site, zone, connected).days
        if meter is not entry.meter:
            meter, notes = overlaid(entry.meter, meter, days, zone)
        fields["meter_from"] = str(Month.of(days.first))
    elif meter is not None and entry.meter is None and not conditions.term:
        months = _usage_months(entry, bill)
        if months and is_blank(fields.get("meter_from")):
            fields["meter_from"] = str(min(months))
    return replace(revised, fields=fields, meter=meter), notes


def _on_same_months(
    entry: SiteEntry, bill: Bill, revised: SiteEntry, again: Bill
) -> tuple[QuotedSite, list[str]]:
    """A month that the revised usage lacks stands as charged; it is no refund."""
    before, after = quoted_site(bill), quoted_site(again)._replace(name=bill.name)
    old, new = _usage_months(entry, bill), _usage_months(revised, again)
    if not old or not new:
        if bill.period_text != again.period_text:
            raise InputError(_NOT_BY_MONTH)
        return after, []
    if not old & new:
        raise InputError(
            f"The original is for {month_names(old)}, and the revised usage for "
            f"{month_names(new)}. Give revised usage for the months that were charged."
        )
    standing = {month for month in old - new if month.span.overlap(again.site.supplied)}
    extra = {month for month in new - old if month.span.overlap(bill.site.supplied)}
    replaced = standing | extra
    network = [line for side in (bill, again) for part in side.parts for line in part.network]
    if replaced and any(n.charge.accrues != "once" and not month_of(n.period) for n in network):
        raise InputError(_NOT_BY_MONTH)
    lines = [line for line in after.lines if month_of(line.period) not in replaced]
    lines += [line for line in before.lines if month_of(line.period) in replaced]
    notes = [
        f"{words}: {month_names(months)}."
        for words, months in (
            ("Left as charged, having no revised usage", standing),
            ("Left out, not having been charged", extra),
        )
        if months
    ]
    if replaced and any(line.code == "own" for line in (*lines, *before.lines)):
        # They are reckoned on the whole usage, which here is for different months.
        lines = [n for n in lines if n.code != "own"] + [n for n in before.lines if n.code == "own"]
        notes.append("Own charges are left as charged, because the months differ.")
    return after._replace(lines=tuple(lines)), notes


def _usage_months(entry: SiteEntry, bill: Bill) -> set[Month]:
    """Empty where the charges are yearly."""
    billed = {month_of(line.period) for line in bill.lines if line.charge.accrues != "event"}
    months = {month for month in billed if month}
    if entry.meter is not None and months:
        from tariffs.analysis.comparison.revised_meter import charged

        return set(charged(entry.meter, bill.site, bill.table.time_zone, bill.site.supplied).months)
    return months | {row.month for row in getattr(bill.site, "months", ())}
