"""A resettlement as tables for the screen and Excel, and as JSON."""

from collections.abc import Callable, Sequence
from typing import Any

from tariffs.analysis.comparison.bills import Bars, Comparison
from tariffs.analysis.comparison.differences import (
    Difference,
    Sums,
    month_of,
    sums_by_currency,
    sums_of,
)
from tariffs.analysis.comparison.quotes import amount_cells, changed_lines
from tariffs.analysis.comparison.resettlement import Resettled
from tariffs.display import listed, money, shortened
from tariffs.sections import Section

_COLUMNS = ("Original", "Revised", "Difference")


def statement(sites: Sequence[Resettled]) -> Comparison:
    lines = [line for site in sites for line in site.lines]
    changed = [line for line in lines if line.change]
    totals = sums_by_currency(lines)
    headline = _headline(totals, bool(changed))
    notes = [headline, "A positive difference is owed by the customer; a negative one is a credit."]
    for site in sites:
        bill = site.original
        basis = f"Charged on {bill.operator.name} {bill.tariff_text}."
        notes.append(" ".join([f"{shortened(bill.name, 200)}:", basis, *site.notes]))
    clauses = dict.fromkeys(site.original.operator.adviser.resettled_under for site in sites)
    notes += [f"Resettled under {clause}." for clause in clauses if clause]
    months = sorted(lines, key=lambda line: (0, m) if (m := month_of(line.period)) else (1, ()))
    sections = [
        _summed("Resettlement by month", "Period", months, _period)._replace(notes=notes),
        _summed("Resettlement by charge", "Charge", lines, lambda line: line.label),
    ]
    if len(sites) > 1:
        sections.append(_summed("Resettlement by site", "Site", lines, lambda line: line.site))
    if changed:
        sections.append(changed_lines("By month and charge", _COLUMNS, changed, len(lines)))
    return Comparison(headline, sections, [_bars(currency, months) for currency in totals])


def statement_record(sites: Sequence[Resettled]) -> dict[str, Any]:
    lines = [line for site in sites for line in site.lines]
    return {
        "sites": [
            {
                "name": site.original.name,
                "currency": site.original.currency,
                **_amounts(sums_of(site.lines)),
                "lines": [
                    {"code": n.code, "label": n.label, "period": n.period, **_amounts(sums_of([n]))}
                    for n in site.lines
                ],
                "notes": site.notes,
            }
            for site in sites
        ],
        "totals": {currency: _amounts(sums) for currency, sums in sums_by_currency(lines).items()},
    }


def _amounts(sums: Sums) -> dict[str, str]:
    return {
        "original": str(sums.before),
        "revised": str(sums.after),
        "difference": str(sums.change),
    }


def _period(line: Difference) -> str:
    month = month_of(line.period)
    return month.name if month else line.period


def _grouped(
    lines: Sequence[Difference], name: Callable[[Difference], str]
) -> dict[tuple[str, str], Sums]:
    groups: dict[tuple[str, str], list[Difference]] = {}
    for line in sorted(lines, key=lambda line: line.currency):
        groups.setdefault((line.currency, name(line)), []).append(line)
    return {key: sums_of(group) for key, group in groups.items()}


def _summed(
    title: str, heading: str, lines: Sequence[Difference], name: Callable[[Difference], str]
) -> Section:
    return Section(
        title,
        [heading, *_COLUMNS],
        [
            [label, *amount_cells(sums, currency)]
            for (currency, label), sums in _grouped(lines, name).items()
        ],
        [
            [f"Total in {currency}, before tax", *amount_cells(sums, currency)]
            for currency, sums in sums_by_currency(lines).items()
        ],
    )


def _bars(currency: str, lines: Sequence[Difference]) -> Bars:
    periods = _grouped([line for line in lines if line.currency == currency], _period)
    changes = [sums.change for sums in periods.values()]
    return Bars(currency, [period for _, period in periods], {"Difference": changes})


def _headline(totals: dict[str, Sums], changed: bool) -> str:
    moves = [
        f"{'owes' if sums.change > 0 else 'is credited'} {money(abs(sums.change), currency)}"
        for currency, sums in totals.items()
        if sums.change
    ]
    if moves:
        return f"The customer {listed(moves)}, before tax."
    return "The differences cancel out: nothing is owed." if changed else "No charge changes."
