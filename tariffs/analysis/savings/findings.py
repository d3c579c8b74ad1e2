"""A piece of advice, and the amounts that the user chooses for it."""

from collections.abc import Mapping
from decimal import Decimal
from types import MappingProxyType
from typing import Annotated, Any, Literal, NamedTuple

from tariffs.charges import NOTHING
from tariffs.fields import Model, Percent, SignedPercent, between, field
from tariffs.quotes.quote import SiteEntry
from tariffs.sections import Section

# In the order in which they are shown. A `risk` is cheaper but not advised.
Kind = Literal["saving", "warning", "risk", "note"]
Change = Mapping[str, Any]
NO_CHANGE: Change = MappingProxyType({})


class Assumptions(Model):
    headroom_percent: Percent = field(
        "Headroom",
        "%",
        hint="How far an advised MIC or capacity must stay above the measured peak.",
        default=Decimal(5),
    )
    trim_percent: Annotated[SignedPercent, between(0, 90)] = field(
        "Trim peaks by",
        "%",
        hint="How much lower the highest half-hours or gas days could be kept.",
        default=Decimal(10),
    )
    shift_percent: Percent = field(
        "Move to night",
        "%",
        hint="The share of the daytime energy that could be used at night instead.",
        default=Decimal(10),
    )


class Case(NamedTuple):
    """The site as it would be, to set beside the site as it is."""

    label: str
    entry: SiteEntry


class Advice(NamedTuple):
    """`worth` is the present total less the total of the one case, over the period priced.

    `change` holds the JSON-ready site fields that bring it about, where fields can.
    """

    code: str
    kind: Kind
    title: str
    text: str
    assumption: str = ""
    worth: Decimal = NOTHING
    change: Change = NO_CHANGE
    cases: tuple[Case, ...] = ()
    detail: Section | None = None

    @property
    def yearly_saving(self) -> Decimal:
        """What applying `change` takes off the site's total."""
        return self.worth if self.change else NOTHING

    @property
    def in_full(self) -> str:
        return f"{self.title}. {self.text} {self.assumption}".strip()


def no_saving(title: str, text: str) -> Advice:
    return Advice("no_saving", "note", title, text)
