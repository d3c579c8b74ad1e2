"""A quote as the user entered it. Unfinished and wrong sites are kept all the same."""

from collections.abc import Mapping
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from datetime import date, timedelta
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from pydantic import AfterValidator

from tariffs.display import counted, shortened
from tariffs.errors import InputError, Problem
from tariffs.fields import Day, Model, Percent, SignedPercent, Text, Whole, between, field
from tariffs.operators.sites import OwnCharge
from tariffs.operators.tables import Currency, Table
from tariffs.periods import ONE_DAY, Span, months_from
from tariffs.quotes.price_lists.model import PriceList

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

MOST_SITES = 100_000
MOST_OPTIONS = 5
PRICING_DETAILS = ("date", "term", "own_charges", "price_list", "all_in", "options")
METER_NOT_READ = Problem("The meter file has not been read. Choose it again.", "meter_file")


_Months = Annotated[Whole, between(1, 360)]
_Escalation = Annotated[SignedPercent, between(-50, 100)]


class Term(Model):
    start: Day = field("Term starts")
    months: _Months = field("Term length", "months")
    escalation_percent: _Escalation | None = field(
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


class OptionTerm(Model):
    """What it leaves out is as the quote's term has it."""

    start: Day | None = field("Starts", default=None)
    months: _Months = field("Term length", "months")
    escalation_percent: _Escalation | None = field("Yearly escalation", "%", default=None)


class Option(Model):
    """Its term and price list take the place of the quote's. Its charges come on top."""

    name: Text = field("Name", hint="Left empty, it is the term's length.", default="")
    term: OptionTerm | None = field("Contract term", default=None)
    price_list: Text = field("Price list", default="")
    own_charges: tuple[OwnCharge, ...] = field("Own charges", default=())


def _few_and_distinct(options: tuple[Option, ...]) -> tuple[Option, ...]:
    if len(options) > MOST_OPTIONS:
        raise ValueError(f"a quote has at most {MOST_OPTIONS}. Remove some.")
    names = [option.name.casefold() for option in options if option.name]
    if twice := next((each.name for each in options if names.count(each.name.casefold()) > 1), ""):
        raise ValueError(f"two are called “{shortened(twice)}”. Rename one.")
    return options


class Seller(Model):
    company: Text = field("Company", default="")
    contact: Text = field("Contact", hint="Your name, phone, e-mail and address.", default="")
    terms: Text = field("Terms", hint="Printed on every quote.", default="")
    validity_days: Annotated[Whole, between(1, 3650)] = field(
        "Quotes are valid for", "days", default=30
    )
    logo_png: str = field("Logo", hint="A PNG picture in base64.", default="")
    discloses_commission: bool = field(
        "Print a commission statement",
        hint="It tells the customer what your hidden margin comes to. Some sellers must.",
        default=False,
    )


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
    own_charges: tuple[OwnCharge, ...] = field("Prices for every site", default=())
    price_list: Text = field("Price list", default="")
    all_in: bool = field(
        "All-in: my prices include the network's charges",
        hint="The network's charges are then your cost. Levies and tax stay on top.",
        default=False,
    )
    options: Annotated[tuple[Option, ...], AfterValidator(_few_and_distinct)] = field(
        "Options", default=()
    )

    @property
    def option_names(self) -> tuple[str, ...]:
        """One without a name goes by its length, or else by its place: never by its price list."""
        names = [
            each.name or (counted(each.term.months, "month") if each.term else "")
            for each in self.options
        ]
        keys = [name.casefold() for name in names]
        return tuple(
            name if each.name or (name and keys.count(name.casefold()) == 1) else f"Option {number}"
            for number, (each, name) in enumerate(zip(self.options, names, strict=True), 1)
        )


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
    """What a quote was priced on, and came to, when it was saved.

    `terms` has each option's. `prices` are the first option's, and `further_prices` the others'.
    `price_lists` hold just the rows that were used. A customer's copy has no seller's figures.
    """

    tables: tuple[Table, ...] = ()
    terms: tuple[Term | None, ...] = ()
    prices: tuple[QuotedSite, ...] = ()
    further_prices: tuple[tuple[QuotedSite, ...], ...] = ()
    price_lists: tuple[PriceList, ...] = ()
    is_customers: bool = False

    def prices_of(self, option: int) -> tuple[QuotedSite, ...]:
        every = (self.prices, *self.further_prices) if self.prices else ()
        return every[option] if option < len(every) else ()


@dataclass(frozen=True)
class Quote:
    """`saved.tables` take the place of current ones, so editing a table never changes a quote.

    `remarks` tell of anything odd that was found in opening it.
    """

    # Unvalidated, so that an empty window waits for no schema to be built.
    details: Details = dataclass_field(default_factory=Details.model_construct)
    sites: tuple[SiteEntry, ...] = ()
    saved: Saved = Saved()  # noqa: RUF009 (immutable)
    remarks: tuple[str, ...] = ()

    @property
    def is_begun(self) -> bool:
        """Whether it holds anything that is worth keeping."""
        return bool(self.sites or self.details.customer)


def valid_until(details: Details, day: date) -> date:
    """The last day of the offer, for a quote dated `day`."""
    return details.valid_until or day + timedelta(details.seller.validity_days)
