"""What the customer's workbook and PDF both say. Neither adds a figure or a word of its own."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tariffs.charges import NOTHING, Charge
from tariffs.display import fixed, listed, money, shortened, symbol
from tariffs.documents.branding import logo_of
from tariffs.documents.notes import (
    first_page_remarks,
    gathered_notes,
    notes_section,
    rules_section,
    sources_section,
)
from tariffs.documents.offer_table import offer_table, option_headings, subject_of
from tariffs.documents.site_table import AVERAGE, site_table
from tariffs.documents.summary_tables import sites_table, term_table
from tariffs.documents.tabulation import Figure, Row, Tabulation
from tariffs.quotes.customer_copy import customer_copy
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.quote import valid_until
from tariffs.sections import Section

# Some 250 pages. A larger quote has each site's cost, and its lines in the workbook.
MOST_SITE_TABLES = 500

_MOST_BARS, _MOST_CHARTS = 8, 2
_LONGEST_PASSAGE, _MOST_LINES = 600, 6


class Breakdown(NamedTuple):
    """One currency's largest charges by name, and the sum of any others."""

    title: str
    currency: str
    largest: dict[str, Decimal]
    others: Decimal | None

    @property
    def bars(self) -> list[tuple[str, Decimal]]:
        bars = [(shortened(name, 34), amount) for name, amount in self.largest.items()]
        return bars if self.others is None else [*bars, ("Other charges", self.others)]


class Document:
    """In its order: `first_page`, `breakdowns`, `totals`, `site_tables`, `terms`, `appendices`.

    It keeps only the customer's copy of the quote, so that no file made from it can hold a secret.
    Sites without a price are named as left out. A quote with no price at all is refused.
    """

    def __init__(self, priced: PricedQuote) -> None:
        priced = priced.showing(0)
        if not priced.bills:
            priced.require_complete()
        self._commission = _commission(priced)
        self.priced = priced = customer_copy(priced)
        self.options = priced.options
        self._details = details = priced.quote.details
        self._two_fuels = len({bill.fuel for bill in priced.bills}) > 1
        self.title = f"Quote {shortened(details.number, 30)}".strip()
        self.subject = subject_of(priced)
        self.customer = shortened(details.customer, 150)
        self.seller = shortened(details.seller.company, 100)
        self.footer = " · ".join(
            shortened(text, 45) for text in (self.title, self.customer, self.seller) if text
        )
        self.logo = logo_of(details.seller.logo_png)
        self.contact = _opening(details.seller.contact, 250)
        self.message = _opening(details.message)
        self.valid_until = valid_until(details, priced.conditions.day)
        self._has_site_tables = len(priced.outcomes) <= MOST_SITE_TABLES
        self._notes = gathered_notes(self.options)
        elsewhere = "under each site's charges" if self._has_site_tables else "under “Notes”"
        self._remarks = first_page_remarks(self._notes, self.options, elsewhere)
        self._note_numbers: dict[int, list[str]] = defaultdict(list)
        for position, note in enumerate(self._notes, 1):
            for site in note.sites:
                self._note_numbers[site].append(str(position))
        self.bills = [bill for option in self.options for bill in option.bills]
        self.line_count = sum(len(part.lines) for bill in self.bills for part in bill.parts)

    @property
    def facts(self) -> list[tuple[str, date]]:
        facts = [("Date", self.priced.conditions.day), ("Valid until", self.valid_until)]
        starts = {term.start if (term := each.conditions.term) else None for each in self.options}
        if len(starts) == 1 and (start := starts.pop()):
            facts.append(("Starts", start))
        return facts

    @cached_property
    def first_page(self) -> list[Tabulation]:
        """The options side by side, what is estimated or left out, and any commission."""
        tables = (offer_table(self.options), self._remarks.table, self._commission)
        return [table for table in tables if table.rows]

    @cached_property
    def totals(self) -> list[Tabulation]:
        return [
            table for table in (term_table(self.options), sites_table(self.options)) if table.rows
        ]

    @cached_property
    def site_tables(self) -> list[Tabulation]:
        """Each with those of its notes that the first page did not give."""
        notes = defaultdict(list)
        for notice, sites in self._remarks.unsaid:
            for site in sites:
                notes[site].append(notice.text)
        every = range(1, len(self.priced.outcomes) + 1) if self._has_site_tables else ()
        return [table for site in every if (table := site_table(self.options, site, notes[site]))]

    @property
    def about_site_tables(self) -> str:
        if not self.site_tables:
            return (
                "With so many sites, their charges are listed only on the workbook's Charges sheet."
            )
        cells = (cell for table in self.site_tables for row in table.rows for cell in row.cells)
        has_average = any(isinstance(c, Figure) and c.before.startswith(AVERAGE) for c in cells)
        average = (
            f" “{AVERAGE.strip()}” marks the average of a figure that changes during the year."
        )
        return (
            "Each amount sums a year's lines, which are rounded one by one." + average * has_average
        )

    @property
    def terms(self) -> list[Tabulation]:
        # A row for each paragraph, since Excel limits a row's height.
        paragraphs = list(filter(str.strip, self._details.seller.terms.split("\n")))
        return [Tabulation("Terms", (), (), notes=paragraphs)] * bool(paragraphs)

    def charge_name(self, bill: Bill, charge: Charge) -> str:
        """What a line counts under in the breakdown: its group, if there are several."""
        name = charge.group if self._has_groups else charge.yearless_label
        return f"{name} ({bill.fuel})" if self._two_fuels else name

    @cached_property
    def _has_groups(self) -> bool:
        return len({line.charge.group for bill in self.priced.bills for line in bill.lines}) > 1

    @cached_property
    def breakdowns(self) -> list[Breakdown]:
        """For the charts, of the first option. Currencies are never on one axis."""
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
                title = "What makes up the cost" + f" in {currency}" * (len(sums) > 1)
                title += f" ({heading})" if (heading := option_headings(self.options)[0]) else ""
                largest = dict(ranked[:shown])
                breakdowns.append(
                    Breakdown(title, currency, largest, others if ranked[shown:] else None)
                )
        return breakdowns[:_MOST_CHARTS]

    def notes_on(self, site: int) -> str:
        """The numbers of a site's notes. Both count from 1."""
        return ", ".join(self._note_numbers.get(site, ()))

    def appendices(self, *, with_notes: bool = True, with_rules: bool = True) -> list[Section]:
        """Every note, rule and source, and whatever text the first page had to cut short."""
        sections = [
            *([notes_section(self._notes, self.priced.outcomes)] if with_notes else ()),
            self._full_texts(),
            *([rules_section(self.bills)] if with_rules else ()),
            sources_section(self.bills, all_in=self._details.all_in),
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
        )
        # A row for each paragraph, since Excel limits a row's height.
        rows = [
            (None if position else label, paragraph)
            for label, whole, shown in texts
            if shown != whole and "…" in shown
            for position, paragraph in enumerate(filter(str.strip, whole.split("\n")))
        ]
        return Section("In full", ("Subject", "Text"), rows)


def _commission(priced: PricedQuote) -> Tabulation:
    """The one thing that a seller may choose to tell of the hidden charges: what they come to."""
    options, rows = priced.options, []
    is_wanted = priced.quote.details.seller.discloses_commission
    for heading, option in zip(option_headings(options), options, strict=True) if is_wanted else ():
        amounts = []
        for currency, totals in option.totals.items():
            kwh = sum(b.energy_kwh for b in option.bills if b.currency == currency and b.margin)
            words = money(totals.margin, currency) + " over the term" * bool(option.conditions.term)
            if kwh:
                cents = fixed(totals.margin * 100 / kwh, 3)
                words += f", equal to {cents} {symbol(currency, True)}/kWh"
            amounts += [words] * (totals.margin > 0)
        if amounts:
            rows.append(Row([heading or "A year", listed(amounts)]))
    about = "It is included in the rates above. On the usage quoted, and before tax, it comes to:"
    return Tabulation("Our commission", (), rows, 2, about)


def _opening(text: str, length: int = _LONGEST_PASSAGE) -> str:
    """A passage with its line breaks, or its start if it would crowd the page."""
    if len(text) <= length and text.count("\n") < _MOST_LINES:
        return text
    start = "\n".join(text[:length].splitlines()[:_MOST_LINES])
    return f"{start.rsplit(' ', 1)[0] if len(start) == length else start}… (see “In full”)"
