"""A quote as the user entered it. Unfinished and wrong sites are kept all the same."""

from collections.abc import Mapping
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from datetime import date, timedelta
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from tariffs.errors import InputError, Problem
from tariffs.fields import Day, Model, Percent, SignedPercent, Text, Whole, between, field
from tariffs.operators.tables import Currency, Table
from tariffs.periods import ONE_DAY, Span, months_from

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

MOST_SITES = 100_000
METER_NOT_READ = Problem("The meter file has not been read. Choose it again.", "meter_file")


class Term(Model):
    start: Day = field("Term starts")
    months: Annotated[Whole, between(1, 360)] = field("Term length", "months")
    escalation_percent: Annotated[SignedPercent, between(-50, 100)] | None = field(
        "Yearly escalation",
        "%",
        hint="For years that no table covers: the newest earlier rates rise by this much a year.",
        default=None,
    )

    @property
    def days(self) -> Span:
        return months_from(self.start, self.months)

    @property
    def years(self) -> list[tuple[Span, int]]:
        """Each contract year's days and number of months."""
        return [
            (
                Span(
                    months_from(self.start, done).last + ONE_DAY,
                    months_from(self.start, min(done + 12, self.months)).last,
                ),
                min(12, self.months - done),
            )
            for done in range(0, self.months, 12)
        ]


class Seller(Model):
    company: Text = field("Company", default="")
    contact: Text = field("Contact", hint="Your name, phone, e-mail and address.", default="")
    terms: Text = field("Terms", hint="Printed on every quote.", default="")
    validity_days: Annotated[Whole, between(1, 3650)] = field(
        "Quotes are valid for", "days", default=30
    )
    logo_png: str = field("Logo", hint="A PNG picture in base64.", default="")


class Details(Model):
    """Everything about a quote except its sites."""

    customer: Text = field("Customer", default="")
    number: Text = field("Quote number", default="")
    date: Day | None = field("Date", hint="Left empty, it is the day of saving.", default=None)
    valid_until: Day | None = field(
        "Valid until", hint="Left empty, it follows from your default validity.", default=None
    )
    term: Term | None = field("Contract term", default=None)
    tax_percent: dict[Currency, Percent] = field("VAT or GST", "%", default={})
    message: Text = field("Note to the customer", hint="Printed on the quote.", default="")
    internal_notes: Text = field(
        "Internal notes", hint="Kept in your library. Never in a customer's file.", default=""
    )
    seller: Seller = field("Seller", default=Seller.model_construct())


@dataclass(frozen=True, eq=False)
class SiteEntry:
    """A site's fields as typed, in the words of a request, with any meter data already read.

    `place` says where it came from, such as `row 5`. `fault` is why it could not be read in full.
    """

    fields: Mapping[str, Any]
    meter: "MeterData | None" = None
    place: str = ""
    fault: InputError | None = None

    def name(self, index: int) -> str:
        return str(self.fields.get("name") or "").strip() or f"Site {index + 1}"


class QuotedLine(NamedTuple):
    code: str
    label: str
    period: str
    amount: Decimal


class QuotedSite(NamedTuple):
    name: str
    currency: str
    lines: tuple[QuotedLine, ...]


class Saved(NamedTuple):
    """What a quote was priced on, and came to, when it was saved."""

    tables: tuple[Table, ...] = ()
    term: Term | None = None
    prices: tuple[QuotedSite, ...] = ()


@dataclass(frozen=True)
class Quote:
    """`saved.tables` take the place of current ones, so editing a table never changes a quote.

    `remarks` tell of anything odd that was found in opening it.
    """

    details: Details = dataclass_field(default_factory=Details)
    sites: tuple[SiteEntry, ...] = ()
    saved: Saved = Saved()  # noqa: RUF009 (immutable)
    remarks: tuple[str, ...] = ()


def valid_until(details: Details, day: date) -> date:
    """The last day of the offer, for a quote dated `day`."""
    return details.valid_until or day + timedelta(details.seller.validity_days)
