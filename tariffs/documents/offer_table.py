"""The table that a customer reads first: each option's cost a year, saving and rates."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffs.charges import ChargeLine
from tariffs.display import counted, listed, shortened, symbol, tax_name
from tariffs.documents.tabulation import (
    Entry,
    Figure,
    Look,
    Measure,
    OfLines,
    Row,
    Tabulation,
    TaxedLabel,
    Total,
    amount_figure,
    rate_figure,
)
from tariffs.formulas import Formula
from tariffs.periods import day_text
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.totals import Totals

NOT_PRICED = "Not priced"
_MOST_RATES = 8
_UNIT_ORDER = {"kWh": 0, "days": 1, "months": 1, "years": 1}
_PASSED_THROUGH = (
    "Network charges and any levies come on top of our rates, and are included in the costs above."
)
_ALL_IN = "Our rates include the network's charges. Any levies come on top, and are in the costs."

Options = Sequence[PricedQuote]
# A charge's label and unit, and how many of the site's own charges before it have both too.
ChargeKey = tuple[str, str, int]


class _SiteRate(NamedTuple):
    line: ChargeLine
    source: OfLines


def offer_table(options: Options) -> Tabulation:
    currencies, rows, notes = currencies_of(options), list(_term_rows(options)), list[str]()
    for currency in currencies:
        if currencies[1:]:
            sites = max(each.totals[currency].sites for each in options if currency in each.totals)
            rows.append(Row([f"{counted(sites, 'site')} in {currency}"], "total"))
        cost, *with_tax = _cost_rows(options, currency)
        rows += [
            cost,
            *_saving_rows(options, currency),
            *_average_rows(options, currency),
            *with_tax,
        ]
        rows += _rate_rows(options, currency, notes)
    headings = ["Your options" if options[1:] else "Your price", *option_headings(options)]
    words = (" ".join(dict.fromkeys(notes)), " ".join(_terms_of_price(options)))
    return Tabulation("", headings, rows, notes=[*filter(None, words)])


def subject_of(priced: PricedQuote) -> str:
    """Such as `Electricity and gas for 30 sites`."""
    fuels = listed(sorted({bill.fuel for bill in priced.bills}))
    what = fuels if any(bill.supply.rates for bill in priced.bills) else f"{fuels} network charges"
    sites = priced.outcomes
    where = counted(len(sites), "site")
    if len(sites) == 1 and priced.quote.sites[0].fields.get("name"):
        where = shortened(sites[0].name)
    return f"{what.capitalize()} for {where}"


def currencies_of(options: Options) -> list[str]:
    return sorted({currency for each in options for currency in each.totals})


def option_headings(options: Options) -> list[str]:
    return [
        shortened(each.option_name, 40)
        or (counted(each.months, "month") if each.conditions.term else "")
        for each in options
    ]


def compared_months(options: Options) -> list[int]:
    """What each option's amounts are divided by, in twelfths. Short terms alone are not scaled."""
    months = [each.months for each in options]
    return [12] * len(months) if _is_short(options) else months


def cost_name(options: Options) -> str:
    if _is_short(options):
        return "Cost over the term"
    periods = {b.period_text for each in options if not each.conditions.term for b in each.bills}
    if "for part of a year" not in periods:
        return "Cost a year"
    return (
        "Cost for a year or, at some sites, less"
        if periods - {"for part of a year"}
        else ("Cost for part of a year")
    )


def own_charge_keys(bill: Bill) -> dict[Formula, ChargeKey]:
    """By each rate, what matches it with the same charge at another site or in another option."""
    keys: dict[Formula, ChargeKey] = {}
    seen = Counter[tuple[str, str]]()
    for line in (line for part in bill.parts for line in part.own):
        if line.rate not in keys:
            name = line.charge.label, line.charge.unit
            keys[line.rate] = (*name, seen[name])
            seen[name] += 1
    return keys


def _is_short(options: Options) -> bool:
    return all(each.months < 12 for each in options)


def _term_rows(options: Options) -> Iterator[Row]:
    terms = [each.conditions.term for each in options]
    if len({term and term.start for term in terms}) > 1:
        yield Row(["Starts", *(day_text(term.start) if term else "" for term in terms)], "quiet")
    if any(terms):
        yield Row(["Ends", *(day_text(term.days.last) if term else "" for term in terms)], "quiet")


def _yearly(options: Options, currency: str, measure: Measure) -> list[Entry]:
    cells: list[Entry] = []
    for option, (each, months) in enumerate(zip(options, compared_months(options), strict=True)):
        if (totals := each.totals.get(currency)) is None:
            cells.append(NOT_PRICED)
            continue
        amount = _a_year(totals._replace(months=months), measure)
        source = Total(measure, option, currency, months=months)
        cells.append("" if amount is None else amount_figure(amount, source, currency))
    return cells


def _a_year(totals: Totals, measure: Measure) -> Decimal | None:
    if measure == "present" and totals.saving is not None:
        # From the rounded figures, so that the three add up as they are shown.
        return totals.net_per_year + totals.per_year(totals.saving)
    amount: Decimal | None = getattr(totals, measure)
    return None if amount is None else totals.per_year(amount)


def _cost_rows(options: Options, currency: str) -> Iterator[Row]:
    tax = tax_name(currency)
    yield Row([f"{cost_name(options)}, before {tax}", *_yearly(options, currency, "net")], "lead")
    if (percent := options[0].quote.details.tax_percent.get(currency)) is not None:
        label = TaxedLabel(f"{cost_name(options)} with {tax} at ", currency, percent)
        yield Row([label, *_yearly(options, currency, "gross")])


def _saving_rows(options: Options, currency: str) -> Iterator[Row]:
    every = [each.totals.get(currency) for each in options]
    compared = [totals for totals in every if totals and totals.saving is not None]
    if not compared:
        return
    label = cost_name(options).replace("Cost", "Saving")
    if all(totals.compared == totals.sites for totals in compared):
        yield Row(["On your present rates", *_yearly(options, currency, "present")])
    else:
        label += f" at {compared[0].compared:,} of {compared[0].sites:,} sites"
    least = min(totals.saving or 0 for totals in compared)
    look: Look = "good" if least > 0 else "plain"
    label += " (a minus costs more)" * (least < 0)
    yield Row([label, *_yearly(options, currency, "saving")], look)
    percents: list[Entry] = [
        Figure(percent, Total("saving_percent", option, currency), places=1, after="%")
        if totals and (percent := totals.saving_percent) is not None
        else ""
        for option, totals in enumerate(every)
    ]
    yield Row(["Saving in percent", *percents])


def _average_rows(options: Options, currency: str) -> Iterator[Row]:
    prices = [
        each.totals[currency].unit_prices if currency in each.totals else {} for each in options
    ]
    fuels, unit = sorted({fuel for each in prices for fuel in each}), symbol(currency, True)
    for fuel in fuels:
        cells: list[Entry] = [
            Figure(
                cents,
                Total("average", n, currency, fuel=fuel),
                "",
                2 + (abs(cents) < 1),
                f" {unit}/kWh",
            )
            if (cents := each.get(fuel)) is not None
            else ""
            for n, each in enumerate(prices)
        ]
        if any(cells):
            yield Row(
                [f"Average price{f' of {fuel}' if fuels[1:] else ', with all charges'}", *cells]
            )


def _rate_rows(options: Options, currency: str, notes: list[str]) -> Iterator[Row]:
    """A rate that differs from site to site is given as a range. Hours go into `notes`."""
    rates: dict[str, dict[ChargeKey, list[list[_SiteRate]]]] = defaultdict(
        lambda: defaultdict(lambda: [[] for _ in options])
    )
    for option, each in enumerate(options):
        for site, bill in enumerate(each.outcomes, 1):
            if isinstance(bill, Bill) and bill.currency == currency and bill.supply.rates:
                keys = own_charge_keys(bill)
                for place, line in enumerate(bill.lines):
                    if key := keys.pop(line.rate, None):
                        source = OfLines("rate", option, site, (place,))
                        rates[bill.fuel][key][option].append(_SiteRate(line, source))
    sites = Counter[str](bill.fuel for bill in options[0].bills if bill.currency == currency)
    has_two_fuels = len({bill.fuel for bill in options[0].bills}) > 1
    for fuel, by_charge in sorted(rates.items()):
        yield Row([f"Our rates for {fuel}" if has_two_fuels else "Our rates"], "group")
        counts = {key: max(map(len, found)) for key, found in by_charge.items()}
        shown = sorted(by_charge, key=lambda key: -counts[key])[:_MOST_RATES]
        for key in sorted(filter(shown.__contains__, by_charge), key=_unit_order):
            label = shortened(key[0])
            hours = {rate.line.charge.note for each in by_charge[key] for rate in each}
            if len(hours) == 1 and (note := hours.pop()):
                notes.append(f"{label}: {note[0].lower()}{note[1:]}")
            label += " (once)" * (key[1] == "time")
            label += f" ({counted(counts[key], 'site')})" * (counts[key] < sites[fuel])
            yield Row([label, *(_rate(each, currency) for each in by_charge[key])])
        if more := len(by_charge) - len(shown):
            yield Row([f"{counted(more, 'further rate')}: see each site's charges."], "quiet")


def _unit_order(key: ChargeKey) -> int:
    return _UNIT_ORDER.get(key[1], 2)


def _rate(rates: Sequence[_SiteRate], currency: str) -> Entry:
    if not rates:
        return "–"
    if len({rate.line.charge.rate_unit for rate in rates}) > 1:
        return "By site"
    low, high = (
        rate_figure(line.rate.value, source, line.charge.rate_unit, currency)
        for line, source in (pick(rates, key=lambda r: r.line.rate.value) for pick in (min, max))
    )
    return low if low.value == high.value else f"{low._replace(after='')} to {high}"


def _terms_of_price(options: Options) -> Iterator[str]:
    months = compared_months(options)
    if any(bill.supply.rates for bill in options[0].bills):
        yield _ALL_IN if options[0].quote.details.all_in else _PASSED_THROUGH
    if max(months) > 12:
        yield "The cost a year is the average over the term."
    if min(months) < 12:
        yield "A term of under a year is scaled up to twelve months, for comparison."
    if unpriced := max(each.unpriced for each in options):
        yield f"The costs leave out {counted(unpriced, 'unpriced site')}."
