"""A piece of advice, and the amounts that the user chooses for it."""

from decimal import Decimal
from typing import Annotated, Literal, NamedTuple

from tariffs.analysis.trials import Trial
from tariffs.charges import NOTHING
from tariffs.fields import Model, Percent, SignedPercent, between, field
from tariffs.operators.adjustables import Change
from tariffs.quotes.quote import SiteEntry
from tariffs.sections import Section
from tariffs.usage.base import Usage

# In the order in which they are shown. A `risk` is cheaper but not advised.
Kind = Literal["saving", "warning", "risk", "note"]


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
        "Move to cheaper hours",
        "%",
        hint="The share of the energy in the dear hours, such as the day, that could move.",
        default=Decimal(10),
    )


class Case(NamedTuple):
    """The site as it would be, to set beside the site as it is."""

    label: str
    entry: SiteEntry
    usage: Usage | None = None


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
    change: Change = {}
    cases: tuple[Case, ...] = ()
    detail: Section | None = None

    @property
    def yearly_saving(self) -> Decimal:
        """What applying `change` takes off the site's total."""
        return self.worth if self.change else NOTHING

    @property
    def in_full(self) -> str:
        return f"{self.title}. {self.text} {self.assumption}".strip()


def advice_from(
    trial: Trial, code: str, kind: Kind, title: str, text: str, assumption: str, label: str
) -> Advice:
    """Only a saving carries its change, so that nothing dearer or riskier can be applied."""
    change = trial.change if kind == "saving" else {}
    cases = (Case(label[0].upper() + label[1:], trial.entry, trial.usage),)
    return Advice(code, kind, title, text, assumption, trial.saving, change, cases)


def no_saving(title: str, text: str) -> Advice:
    return Advice("no_saving", "note", title, text)
