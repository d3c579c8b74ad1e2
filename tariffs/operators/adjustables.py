"""What an operator tells the analyses. It is plain data: they do every run of the pricing."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from tariffs.hours import Hours
from tariffs.usage.base import Usage

# Site fields, ready for JSON, to put in place of the site's own.
Change = Mapping[str, Any]


class Capacity(NamedTuple):
    """An agreed capacity, to be sized against the peak. Its figures are in `unit`.

    `kw_per_unit` turns them into the unit of the usage's peak: kW, or for gas kWh a day.
    """

    field: str
    unit: str
    present: Decimal | None
    kw_per_unit: Decimal = Decimal(1)
    code: str = "mic"
    name: str = "MIC"
    # The peak, where the operator measures it in a way of its own.
    peak: Decimal | None = None
    least: Decimal = Decimal(0)
    below: Decimal = Decimal("Infinity")
    # Where the price jumps.
    edges: Sequence[Decimal | int] = ()
    # The charges for going above it.
    excess_codes: Sequence[str] = ()
    # False where it is only looked for in invoices.
    is_negotiable: bool = True
    # Why it cannot be sized on these figures, if it cannot.
    obstacle: str = ""
    # What any new figure rests on, and more words for a given one.
    condition: str = ""
    remark: Callable[[Decimal], str] = lambda value: ""
    # The fields that set a new figure, given as text, where `field` alone does not.
    change_to: Callable[[str], Change] | None = None
    # The fields that keep all else as it is while a biller's wrong figure is looked for.
    held: Change = {}


class Choice(NamedTuple):
    """A field to compare on. Its `values`, by default its choices, are tried on an invoice.

    `mistake` says that one was used, with `{0}` for its label or `{1}` for the value itself.
    """

    field: str
    values: Sequence[str] | None = None
    mistake: str = ""


class Bands(NamedTuple):
    """The yearly quantities above which other rates apply."""

    edges_kwh: Sequence[Decimal]


Adjustable = Capacity | Choice | Bands


class Suggestion(NamedTuple):
    """Advice of the operator's own. `lead` goes on with its effect, such as “saves €5 a year”.

    One that is not `is_open` to the site is only a price. With a `capacity`, that is sized afresh
    and fills the braces in `lead`. A `usage` takes the place of the site's.
    """

    code: str
    title: str
    lead: str
    change: Change
    condition: str
    label: str = "With this change"
    is_open: bool = True
    only_if_cheaper: bool = True
    capacity: Capacity | None = None
    usage: Usage | None = None


class Mistake(NamedTuple):
    """A biller's: other site fields, or what `on_table` makes of each of the operator's tables."""

    code: str
    text: str
    change: Change = {}
    on_table: Callable[[Any], Any] | None = None


class DearHours(NamedTuple):
    """The hours to move energy out of. `extent` is a sentence that says which they are."""

    hours: Hours
    name: str
    to: str
    extent: str


class PeakCharge(NamedTuple):
    """A monthly charge in MW that the peak, times its hours' loss factor, or the MIC sets."""

    code: str
    losses: Sequence[tuple[Hours, Decimal]] = ()
