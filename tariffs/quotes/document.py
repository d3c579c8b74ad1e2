"""What the customer's workbook and PDF both say. Neither adds a figure or a word of its own."""

from base64 import b64decode
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tariffs.charges import NOTHING, Charge
from tariffs.display import number, shortened
from tariffs.errors import InputError
from tariffs.operators.tables import ORIGINS
from tariffs.quotes.bills import Bill
from tariffs.quotes.document_notes import Remark, gathered_notes, sites_text, summary_remarks
from tariffs.quotes.document_tables import Figure, Tabulation, site_table, total_table, year_tables
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import valid_until
from tariffs.quotes.sections import Section

REMARKS_TITLE = "Please note: what is estimated or left out"
# The colours of both documents.
INK, ACCENT, TINT, RULE, MUTED = "1F2933", "1F4E79", "EAF1F8", "D0D7DE", "5F6B76"
WARNING_INK, WARNING_TINT = "8A3B00", "FFF4E0"

_MOST_BARS, _MOST_CHARTS, _MOST_YEARS = 6, 2, 5
_LONGEST_PASSAGE, _MOST_LINES = 600, 6
_PNG = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"


class Logo(NamedTuple):
    png: bytes
    width_px: int
    height_px: int

    def fitted(self, width: float, height: float) -> tuple[float, float]:
        scale = min(width / self.width_px, height / self.height_px)
        return self.width_px * scale, self.height_px * scale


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
        self._two_fuels = len({_fuel(bill) for bill in priced.bills}) > 1
        self.title = f"Quote {shortened(details.number, 30)}".strip()
        self.customer = shortened(details.customer, 150)
        self.seller = shortened(details.seller.company, 100)
        self.footer = " · ".join(
            shortened(text, 45) for text in (self.title, self.customer, self.seller) if text
        )
        self.logo = _logo(details.seller.logo_png)
        self.contact = _opening(details.seller.contact, 250)
        self.message = _opening(details.message)
        self.terms = _opening(details.seller.terms)
        self.notes = gathered_notes(priced.outcomes)

    @property
    def facts(self) -> list[tuple[str, str | date]]:
        day, term = self.priced.conditions.day, self._details.term
        facts: list[tuple[str, str | date]] = [
            ("Date", day),
            ("Valid until", valid_until(self._details, day)),
        ]
        if term:
            facts += [("Term starts", term.start), ("Term ends", term.days.last)]
        return facts

    @property
    def headlines(self) -> list[tuple[Figure, str]]:
        """Each currency's net total, and the words that follow it."""
        term, headlines = self._details.term, []
        left_out = len(self.priced.outcomes) - len(self.priced.bills)
        for currency, totals in self.priced.totals.items():
            bills = [bill for bill in self.priced.bills if bill.currency == currency]
            periods = {bill.period_text for bill in bills}
            period = periods.pop() if len(periods) == 1 else "for a year or, at some sites, less"
            if term:
                period = f"over {_count(term.months, 'month')}"
            words = f"{period} for {_count(len(bills), 'site')}, before VAT or GST"
            if any(part.is_projected for bill in bills for part in bill.parts):
                words += ", with projected rates"
            if left_out:
                words += f"; leaves out {_count(left_out, 'unpriced site')}"
            headlines.append((Figure(totals.net, currency, "net"), words))
        return headlines

    @property
    def summary_tables(self) -> list[Tabulation]:
        years = year_tables(self.priced, _MOST_YEARS)
        return [total_table(self.priced), *years, site_table(self.priced)]

    @property
    def every_year(self) -> list[Tabulation]:
        """The whole term year by year, where the summary could not hold it."""
        years = len(self.priced.bills[0].parts)
        return year_tables(self.priced, years) if years > _MOST_YEARS else []

    @property
    def remarks(self) -> list[Remark]:
        return summary_remarks(self.notes, self.priced.outcomes)

    def charge_name(self, bill: Bill, charge: Charge) -> str:
        """The name under which a line counts in the breakdown."""
        name = charge.label.removesuffix(" (projected)")
        is_gas = self._two_fuels and _fuel(bill) == "gas" and charge.code != "own"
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
    def appendices(self) -> list[Section]:
        """Every note, rule and source, and whatever text the summary had to cut short."""
        sections = [self._all_notes(), self._rules(), self._sources(), self._full_texts()]
        return [section for section in sections if section.rows]

    def _all_notes(self) -> Section:
        rows = [
            (f"Note {position}", sites_text(note.sites, self.priced.outcomes), note.notice.text)
            for position, note in enumerate(self.notes, 1)
        ]
        return Section("Notes", ("Note", "About", "What it means"), rows)

    def _rules(self) -> Section:
        charges = dict.fromkeys(line.charge for bill in self.priced.bills for line in bill.lines)
        rows = dict.fromkeys(
            (charge.label, charge.source, charge.note) for charge in charges if charge.note
        )
        return Section("How the charges are reckoned", ("Charge", "Clause", "Rule"), list(rows))

    def _sources(self) -> Section:
        tables = dict.fromkeys(table for bill in self.priced.bills for table in bill.tables)
        rows = [
            (
                table.tariff,
                str(table.in_force),
                table.source + ("" if table.origin == "bundled" else f" ({ORIGINS[table.origin]})"),
            )
            for table in tables
        ]
        return Section("Sources of the rates", ("Tariff", "In force", "Source"), rows)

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
        rows = [(label, whole) for label, whole, shown in texts if shown != whole and "…" in shown]
        return Section("In full", ("Subject", "Text"), rows)

    def site_facts(self, bill: Bill) -> Iterator[str]:
        """What was priced, in a few phrases."""
        yield f"{bill.operator.name}, {bill.tariff_text}"
        yield bill.summary
        if bill.site.meter_number:
            yield f"Meter number {bill.site.meter_number}"
        if bill.energy_kwh:
            yield f"{number(bill.energy_kwh, 0)} kWh {bill.period_text}"


def _fuel(bill: Bill) -> str:
    return bill.operator.fuel_of(bill.table)


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _opening(text: str, length: int = _LONGEST_PASSAGE) -> str:
    """A passage with its line breaks, or its start if it would crowd the page."""
    if len(text) <= length and text.count("\n") < _MOST_LINES:
        return text
    start = "\n".join(text[:length].splitlines()[:_MOST_LINES])
    return f"{start.rsplit(' ', 1)[0] if len(start) == length else start}… (in full under “Notes”)"


def _logo(base64: str) -> Logo | None:
    if not base64:
        return None
    try:
        png = b64decode(base64)
    except ValueError:
        png = b""
    width, height = int.from_bytes(png[16:20]), int.from_bytes(png[20:24])
    if not (png.startswith(_PNG) and width and height):
        raise InputError("The logo is not a PNG picture. Choose it again.", "seller.logo_png")
    return Logo(png, width, height)
