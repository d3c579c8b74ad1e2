"""What is missing, doubtful or estimated in a quote, for the seller to see before sending it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from tariffs.charges import Mend, Notice
from tariffs.display import counted, listed_up_to, shortened
from tariffs.documents.screen_price import discreet, leading_warnings
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Refusal

_MOST_NAMED, _BETWEEN_STEPS = 3, 20


class Check(NamedTuple):
    """`sites` are the places in the quote that it is about; none is the quote as a whole."""

    level: Literal["error", "warning", "info"]
    text: str
    advice: str
    mend: Mend
    sites: Sequence[int] = ()


_SHOW = Mend("Show me", action="field:")
_NO_CUSTOMER = Check(
    "warning",
    "The quote names no customer.",
    "The name heads every document.",
    Mend("Name the customer", action="field:customer"),
)
_NO_SELLER = Check(
    "warning",
    "The quote does not say who it is from.",
    "Enter your company once, and every quote has it.",
    Mend("Your company…", action="seller"),
)
_NO_TERM = Check(
    "info",
    "The contract has no start.",
    "Each site is priced for one year of its own tariff.",
    Mend("Set the start", action="field:start"),
)
_NO_SUPPLY = Check(
    "info",
    "Only network charges are priced.",
    "Your own prices for the energy are not in the total.",
    Mend("Add your prices", action="field:own_charges"),
)


def checklist(
    priced: PricedQuote, *, hides_margin: bool = False, step: Callable[[], None] = lambda: None
) -> list[Check]:
    """The gravest first. What several sites have in common is one entry.

    `step` is called now and then, and may raise to stop the work.
    """
    unpriced, unsupplied = [], []
    notices: dict[tuple[str, Mend | None], dict[int, Notice]] = defaultdict(dict)
    for place, outcome in enumerate(priced.outcomes):
        if place % _BETWEEN_STEPS == 0:
            step()
        if isinstance(outcome, Refusal):
            unpriced.append(place)
            continue
        outcome = discreet(outcome) if hides_margin else outcome
        if outcome.for_use and not outcome.own_total:
            unsupplied.append(place)
        estimates = [each for each in outcome.notices if each.mend and not each.warning]
        for notice in (*leading_warnings(outcome, priced.conditions.term), *estimates):
            notices[notice.code, notice.mend].setdefault(place, notice)
    details = priced.quote.details
    checks = [_unpriced(priced, unpriced)] if unpriced else []
    checks += [_NO_CUSTOMER] * (not details.customer) + [_NO_SELLER] * (not details.seller.company)
    checks += [_noticed(priced, each) for each in notices.values()]
    if unsupplied:
        advice = f"{_names(priced, unsupplied)}. {_NO_SUPPLY.advice}"
        checks.append(_NO_SUPPLY._replace(advice=advice, sites=unsupplied))
    checks += [_NO_TERM] * (priced.conditions.term is None)
    return sorted(checks, key=lambda check: ("error", "warning", "info").index(check.level))


def _unpriced(priced: PricedQuote, places: Sequence[int]) -> Check:
    first = priced.outcomes[places[0]]
    assert isinstance(first, Refusal)
    text = f"{counted(len(places), 'site')} {'has' if len(places) == 1 else 'have'} no price."
    reason = "" if places[1:] else f" {first.error.problems[0].text}"
    return Check("error", text, f"{_names(priced, places)}.{reason}", _SHOW, places)


def _noticed(priced: PricedQuote, by_place: dict[int, Notice]) -> Check:
    places, first = [*by_place], next(iter(by_place.values()))
    text, names = first.text or first.remedy, _names(priced, places)
    if any(notice.in_full != first.in_full for notice in by_place.values()):
        text = f"{_names(priced, places[:1])}: {text}"
        names = f"Likewise {_names(priced, places[1:])}"
    advice = f"{names}. {first.remedy if first.text else ''}".strip()
    return Check("warning" if first.warning else "info", text, advice, first.mend or _SHOW, places)


def _names(priced: PricedQuote, places: Sequence[int]) -> str:
    names = [shortened(priced.outcomes[n].name, 40) for n in places[:_MOST_NAMED]]
    return listed_up_to(names + [""] * len(places[_MOST_NAMED:]), _MOST_NAMED)
