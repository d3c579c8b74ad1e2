"""What the customer's workbook and PDF both say. Neither adds a figure or a word of its own."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tariffs.bands import inputs_in
from tariffs.catalogue.names import network_name, table_title
from tariffs.charges import NOTHING, Charge
from tariffs.display import counted, listed, number, shortened
from tariffs.documents.look import logo_of
from tariffs.documents.notes import (
    Remark,
    gathered_notes,
    notes_section,
    rules_section,
    sources_section,
    summary_remarks,
)
from tariffs.documents.summary_tables import (
    HEADINGS,
    MOST_SITES,
    Figure,
    Tabulation,
    network_and_tariff,
    site_table,
    total_table,
    year_tables,
)
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.quote import valid_until
from tariffs.sections import Cell, Money, Section

REMARKS_TITLE = "Please note: what is estimated or left out"

_MOST_BARS, _MOST_CHARTS, _MOST_YEARS = 6, 2, 5
_LONGEST_PASSAGE, _MOST_LINES = 600, 6


class Breakdown(NamedTuple):
    """One currency's largest charges by name, and the sum of any others."""

    currency: str
    largest: dict[str, Decimal]
    others: Decimal | None

    @property
    def title(self) -> str:
        return f"By charge, in {self.currency}"

    @property
    def bars(self) -> list[tuple[str, Decimal]]:
        bars = [(shortened(name, 34), amount) for name, amount in self.largest.items()]
        return bars if self.others is None else [*bars, ("Other charges", self.others)]


class Document:
    """A summary that fits one page however large the quote, and the notes that follow it.

    Sites without a price are named as left out. A quote with no price at all is refused.
    """

    def __init__(self, priced: PricedQuote) -> None:
        if not priced.bills:
            priced.require_complete()
        self.priced = priced
        self._details = details = priced.quote.details
        self._two_fuels = len({bill.fuel for bill in priced.bills}) > 1
        self.title = f"Quote {shortened(details.number, 30)}".strip()
        self.customer = shortened(details.customer, 150)
        self.seller = shortened(details.seller.company, 100)
        self.footer = " · ".join(
            shortened(text, 45) for text in (self.title, self.customer, self.seller) if text
        )
        self.logo = logo_of(details.seller.logo_png)
        self.contact = _opening(details.seller.contact, 250)
        self.message = _opening(details.message)
        self.terms = _opening(details.seller.terms)
        self.notes = gathered_notes(priced.outcomes)
        self._note_numbers: dict[int, list[str]] = defaultdict(list)
        for position, note in enumerate(self.notes, 1):
            for site in note.sites:
                self._note_numbers[site].append(str(position))
        self.line_count = sum(
            len(part.network) + len(part.own) for bill in priced.bills for part in bill.parts
        )

    @property
    def facts(self) -> list[tuple[str, date]]:
        day, term = self.priced.conditions.day, self.priced.conditions.term
        facts = [
            ("Date", day),
            ("Valid until", valid_until(self._details, day)),
        ]
        if term:
            facts += [("Term starts", term.start), ("Term ends", term.days.last)]
        return facts

    @cached_property
    def headlines(self) -> list[tuple[Figure, str]]:
        """Each currency's net total, and the words that follow it."""
        term, headlines = self.priced.conditions.term, []
        left_out = self.priced.unpriced
        for currency, totals in self.priced.totals.items():
            bills = [bill for bill in self.priced.bills if bill.currency == currency]
            periods = {bill.period_text for bill in bills}
            period = periods.pop() if len(periods) == 1 else "for a year or, at some sites, less"
            if term:
                period = f"over {counted(term.months, 'month')}"
            words = f"{period} for {counted(len(bills), 'site')}, before VAT or GST"
            if any(part.is_projected for bill in bills for part in bill.parts):
                words += ", with projected rates"
            if left_out:
                words += f"; leaves out {counted(left_out, 'unpriced site')}"
            headlines.append((Figure(totals.net, currency, "net"), words))
        return headlines

    @cached_property
    def summary_tables(self) -> list[Tabulation]:
        years = year_tables(self.priced, _MOST_YEARS)
        return [total_table(self.priced), *years, site_table(self.priced)]

    @property
    def every_year(self) -> list[Tabulation]:
        """The whole term year by year, where the summary could not hold it."""
        years = len(self.priced.bills[0].parts)
        return year_tables(self.priced, years) if years > _MOST_YEARS else []

    @cached_property
    def remarks(self) -> list[Remark]:
        return summary_remarks(self.notes, self.priced.outcomes)

    def charge_name(self, bill: Bill, charge: Charge) -> str:
        """The name under which a line counts in the breakdown."""
        name = charge.yearless_label
        is_gas = self._two_fuels and bill.fuel == "gas" and charge.code != "own"
        return f"{name} (gas)" if is_gas else name

    @cached_property
    def breakdowns(self) -> list[Breakdown]:
        """For the charts. Currencies are never on one axis."""
        sums: dict[str, dict[str, Decimal]] = {
            currency: defaultdict(lambda: NOTHING) for currency in self.priced.totals
        }
        for bill in self.priced.bills:
            by_name = sums[bill.currency]
            for line in bill.lines:
                by_name[self.charge_name(bill, line.charge)] += line.amount
        breakdowns = []
        for currency, by_name in sums.items():
            ranked = sorted(by_name.items(), key=lambda item: -abs(item[1]))
            shown = _MOST_BARS - (len(ranked) > _MOST_BARS)
            others = sum([amount for _, amount in ranked[shown:]], NOTHING)
            if ranked:
                breakdowns.append(
                    Breakdown(currency, dict(ranked[:shown]), others if ranked[shown:] else None)
                )
        return breakdowns[:_MOST_CHARTS]

    @property
    def site_list(self) -> Section | None:
        """Every site's total, where the summary could not name them all."""
        outcomes = self.priced.outcomes
        if len(self.priced.bills) == len(outcomes) <= MOST_SITES:
            return None
        rows: list[list[Cell]] = []
        for site, each in enumerate(outcomes, 1):
            price: list[Cell] = ["Not priced", None]
            if isinstance(each, Bill):
                price = [network_and_tariff(each), Money(each.total, each.currency)]
            rows.append([Decimal(site), shortened(each.name, 100), *price, self.notes_on(site)])
        headings = ("No.", "Site", "Network and tariff", HEADINGS["net"], "See notes")
        totals = [
            (None, f"In {currency}", None, Money(totals.net, currency), None)
            for currency, totals in self.priced.totals.items()
        ]
        return Section("Sites", headings, rows, totals)

    def notes_on(self, site: int) -> str:
        """The numbers of a site's notes. Both count from 1."""
        return ", ".join(self._note_numbers.get(site, ()))

    def site_facts(self, site: int, bill: Bill) -> Iterator[str]:
        """What was priced, and on which figures. Monthly ones are left to the workings."""
        meter, notes = self.priced.quote.sites[site - 1].meter, self.notes_on(site)
        facts = (
            listed([table_title(table) for table in bill.sources]),
            "" if bill.summary == network_name(bill.table) else bill.summary,
            bill.site.meter_number and f"Meter number {bill.site.meter_number}",
            "" if meter is None else f"Meter data from {meter.file_name}",
            notes and f"See note{'s' * (',' in notes)} {notes}",
        )
        yield " · ".join(filter(None, facts))
        figures = dict.fromkeys(
            f"{figure.label}: {number(figure.value)} {figure.unit}".strip()
            for line in bill.parts[0].network
            for figure in (*inputs_in(line.quantity), *inputs_in(line.rate))
            if not figure.period
        )
        if figures:
            yield " · ".join(figures)

    def appendices(self, *, with_rules: bool = True) -> list[Section]:
        """Every note, rule and source, and whatever text the summary had to cut short."""
        bills = self.priced.bills
        sections = [
            notes_section(self.notes, self.priced.outcomes),
            self._full_texts(),
            *([rules_section(bills)] if with_rules else ()),
            sources_section(bills),
        ]
        return [section for section in sections if section.rows]

    def _full_texts(self) -> Section:
        details, seller = self._details, self._details.seller
        texts = (
            ("Quote number", details.number, self.title.removeprefix("Quote").strip()),
            ("Customer", details.customer, self.customer),
            ("From", seller.company, self.seller),
            ("Contact", seller.contact, self.contact),
            ("Message", details.message, self.message),
            ("Terms", seller.terms, self.terms),
        )
        # A row for each paragraph, since Excel limits a row's height.
        rows = [
            (None if position else label, paragraph)
            for label, whole, shown in texts
            if shown != whole and "…" in shown
            for position, paragraph in enumerate(filter(str.strip, whole.split("\n")))
        ]
        return Section("In full", ("Subject", "Text"), rows)


def _opening(text: str, length: int = _LONGEST_PASSAGE) -> str:
    """A passage with its line breaks, or its start if it would crowd the page."""
    if len(text) <= length and text.count("\n") < _MOST_LINES:
        return text
    start = "\n".join(text[:length].splitlines()[:_MOST_LINES])
    return f"{start.rsplit(' ', 1)[0] if len(start) == length else start}… (in full under “Notes”)"
