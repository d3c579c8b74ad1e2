"""Two whole quotes side by side: site by site, then each line that differs."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffs.analysis.comparison.bills import Bars, Comparison
from tariffs.analysis.comparison.differences import (
    Difference,
    Sums,
    paired_sites,
    site_differences,
    sums_by_currency,
)
from tariffs.charges import NOTHING, tax_on
from tariffs.display import listed, listed_up_to, money, number, shortened
from tariffs.quotes.priced import PricedQuote, quoted_site
from tariffs.quotes.quote import Details, Quote, QuotedSite
from tariffs.sections import Cell, Money, Section

_MOST_NAMED = 8
_OF_TABLES = {
    *("table_expired", "projected_rates", "escalated_rates", "derived_rates", "example_rates"),
}


class Side(NamedTuple):
    """One of two quotes. `warnings` must be read with its prices."""

    label: str
    details: Details
    sites: Sequence[QuotedSite]
    warnings: Sequence[str] = ()

    @staticmethod
    def calculated(label: str, priced: PricedQuote) -> "Side":
        warnings = [n.text for bill in priced.bills for n in bill.notices if n.code in _OF_TABLES]
        sites = [quoted_site(outcome) for outcome in priced.outcomes]
        details = priced.quote.details.model_copy(update={"term": priced.conditions.term})
        return Side(label, details, sites, list(dict.fromkeys(filter(None, warnings))))

    @staticmethod
    def quoted(label: str, priced: PricedQuote) -> "Side":
        """The prices stored in a sent quote or a workbook; for a draft, today's calculation."""
        side = Side.calculated(label, priced)
        return side._replace(sites=priced.quoted or side.sites)


def compare_quotes(title: str, before: Side, after: Side) -> Comparison:
    """A site that has no price on one side is named and left out of both."""
    by_site, unpriced, added, removed = [], [], [], []
    for old, new in paired_sites(before.sites, after.sites):
        if refused := [site for site in (old, new) if site and not site.currency]:
            unpriced.append(refused[0].name)
            continue
        by_site.append(site_differences(old, new))
        added += [new.name] if new and not old else []
        removed += [old.name] if old and not new else []
    lines = [difference for site in by_site for difference in site]
    totals = sums_by_currency(lines)
    changed = [each for each in lines if each.change]
    notes = [
        f"{words}: {_some(names)}."
        for words, names in (
            ("Left out of both sides, having no price on one", unpriced),
            (f"Only in “{after.label}”", added),
            (f"Only in “{before.label}”", removed),
        )
        if names
    ]
    columns = [before.label, after.label, "Difference"]
    sections = [
        Section(
            title,
            ["Site", *columns],
            [row for site in by_site for row in _site_rows(site)],
            _closing_rows(totals, before.details, after.details),
            [*notes, *_term_notes(before, after), *_warnings(before, after)],
        )
    ]
    if changed:
        sections.append(changed_lines("Lines that differ", columns, changed, len(lines)))
    charts = [_bars(currency, before, after, lines) for currency in totals]
    headline = _headline(totals, len(changed), before.label, after.label)
    if unpriced:
        headline += f" Sites with no price are left out: {_some(unpriced)}."
    return Comparison(headline, sections, charts)


def changed_lines(
    title: str, columns: Sequence[str], changed: Sequence[Difference], of_lines: int
) -> Section:
    same = of_lines - len(changed)
    return Section(
        title,
        ["Site", "Period", "Charge", *columns],
        [[d.site, d.period, d.label, *amount_cells(d, d.currency)] for d in changed],
        [
            [f"These lines in {currency}", None, None, *amount_cells(sums, currency)]
            for currency, sums in sums_by_currency(changed).items()
        ],
        [f"The other {same:,} lines are the same." if same > 1 else "One other line is the same."]
        if same
        else [],
    )


def amount_cells(amounts: Difference | Sums, currency: str) -> list[Cell]:
    figures = (amounts.before, amounts.after, amounts.change)
    return [None if figure is None else Money(figure, currency) for figure in figures]


def quoted_prices(quote: Quote) -> Section:
    """Every line of every option, as it stood when the quote was sent or saved."""
    rows: list[list[Cell]] = []
    totals: list[list[Cell]] = []
    for option, name in enumerate(quote.details.option_names or [""]):
        sites, lead = quote.saved.prices_of(option), f"{name}: " if name else ""
        rows += [
            [lead + site.name, line.period, line.label, Money(line.amount, site.currency)]
            for site in sites
            for line in site.lines
        ]
        totals += [
            [f"{lead}Total in {currency}, before tax", None, None, Money(amount, currency)]
            for currency, amount in net_totals(sites).items()
        ]
    return Section("Prices as quoted", ["Site", "Period", "Charge", "Amount"], rows, totals)


def net_totals(sites: Iterable[QuotedSite]) -> dict[str, Decimal]:
    net: dict[str, Decimal] = {}
    for site in sites:
        for line in site.lines:
            net[site.currency] = net.get(site.currency, NOTHING) + line.amount
    return dict(sorted(net.items()))


def _site_rows(lines: Sequence[Difference]) -> list[list[Cell]]:
    return [
        [lines[-1].site, *amount_cells(sums, currency)]
        for currency, sums in sums_by_currency(lines).items()
    ]


def _closing_rows(totals: dict[str, Sums], before: Details, after: Details) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for currency, net in totals.items():
        rows.append([f"Total in {currency}, before tax", *amount_cells(net, currency)])
        rates = [details.tax_percent.get(currency) for details in (before, after)]
        if rates != [None, None]:
            gross = [x + tax_on(x, r) for x, r in zip(net, rates, strict=True)]
            shown = ", then ".join(dict.fromkeys(f"{number(rate or 0)}%" for rate in rates))
            label = f"Total in {currency}, with tax at {shown}"
            rows.append([label, *amount_cells(Sums(*gross), currency)])
    return rows


def _term_notes(before: Side, after: Side) -> list[str]:
    days = [side.details.term and side.details.term.days for side in (before, after)]
    if days[0] == days[1]:
        return []
    old, new = (span or "one year" for span in days)
    return [f"The periods differ: “{before.label}” is for {old}, and “{after.label}” for {new}."]


def _warnings(before: Side, after: Side) -> list[str]:
    notes = [text for text in before.warnings if text in after.warnings]
    return notes + [
        f"{side.label}: {text}"
        for side in (before, after)
        for text in side.warnings
        if text not in notes
    ]


def _bars(currency: str, before: Side, after: Side, lines: Iterable[Difference]) -> Bars:
    parts: dict[str, list[Decimal]] = {}
    for line in lines:
        if line.currency == currency:
            amounts = parts.setdefault(line.label, [NOTHING, NOTHING])
            amounts[0] += line.before or NOTHING
            amounts[1] += line.after or NOTHING
    return Bars(currency, [before.label, after.label], parts)


def _headline(totals: dict[str, Sums], changed: int, before: str, after: str) -> str:
    if not changed:
        return f"No line differs between “{before}” and “{after}”."
    count = "One line differs." if changed == 1 else f"{changed:,} lines differ."
    moves = [
        f"{money(abs(sums.change), currency)} {'more' if sums.change > 0 else 'less'}"
        for currency, sums in totals.items()
        if sums.change
    ]
    verdict = f"{listed(moves)} than" if moves else "the same as"
    return f"“{after}” comes to {verdict} “{before}”, before tax. {count}"


def _some(names: Sequence[str]) -> str:
    return listed_up_to([shortened(name) for name in names], _MOST_NAMED)
