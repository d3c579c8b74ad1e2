"""What is missing, doubtful or estimated in a quote, for the seller to see before sending it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Literal, NamedTuple

from tariffs.charges import Mend, Notice
from tariffs.display import counted, listed_up_to, shortened
from tariffs.documents.screen_price import discreet, leading_warnings
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Refusal

_MOST_NAMED, _BETWEEN_STEPS = 3, 20


class Check(NamedTuple):
    """`sites` are the places in the quote that it is about; none is the quote as a whole.

    `option` is where it was found, if that is not the option in view.
    """

    level: Literal["error", "warning", "info"]
    text: str
    advice: str
    mend: Mend
    sites: Sequence[int] = ()
    option: int | None = None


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
_ON_TOP = Check(
    "info",
    "Network charges are added on top of your prices.",
    "If your prices include them already, the customer would pay them twice.",
    Mend("Make it all-in", action="all_in"),
)
_LOSS = Check(
    "warning",
    "The margin is below zero.",
    "The customer pays less than your own prices.",
    Mend("Change the margin", action="margin"),
)


def checklist(
    priced: PricedQuote, *, hides_margin: bool = False, step: Callable[[], None] = lambda: None
) -> list[Check]:
    """The gravest first. What several sites or options have in common is one entry.

    `step` is called now and then, and may raise to stop the work.
    """
    found = _of_option(priced, hides_margin, step)
    for option in priced.options:
        if option is not priced:
            name = f"Option “{shortened(option.option_name, 40)}”"
            for key, check in _of_option(option, hides_margin, step).items():
                elsewhere = check._replace(text=f"{name}: {check.text}", option=option.shown)
                found.setdefault(key, elsewhere)
    details = priced.quote.details
    checks = [_NO_CUSTOMER] * (not details.customer) + [_NO_SELLER] * (not details.seller.company)
    checks += [*found.values(), *[_NO_TERM] * (priced.conditions.term is None)]
    return sorted(checks, key=lambda check: ("error", "warning", "info").index(check.level))


def _of_option(
    priced: PricedQuote, hides_margin: bool, step: Callable[[], None]
) -> dict[Hashable, Check]:
    """A key stands for the same point in every option."""
    unpriced, unsupplied = [], []
    checks: dict[Hashable, Check] = {}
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
    if unpriced:
        checks[tuple(unpriced)] = _unpriced(priced, unpriced)
    if not hides_margin and any(totals.margin < 0 for totals in priced.totals.values()):
        checks[_LOSS] = _LOSS
    rates = (own for bill in priced.bills for own in bill.supply.rates)
    if not priced.quote.details.all_in and any(own.per == "kwh" for own in rates):
        checks[_ON_TOP] = _ON_TOP
    for key, by_place in notices.items():
        checks[key] = _noticed(priced, by_place)
    if unsupplied:
        advice = f"{_NO_SUPPLY.advice} {_for(priced, unsupplied)}".strip()
        checks[_NO_SUPPLY] = _NO_SUPPLY._replace(advice=advice, sites=unsupplied)
    return checks


def _unpriced(priced: PricedQuote, places: Sequence[int]) -> Check:
    first = priced.outcomes[places[0]]
    assert isinstance(first, Refusal)
    text = f"{counted(len(places), 'site')} {'has' if len(places) == 1 else 'have'} no price."
    reason = "" if places[1:] else f" {first.error.problems[0].text}"
    return Check("error", text, f"{_names(priced, places)}.{reason}", _SHOW, places)


def _noticed(priced: PricedQuote, by_place: dict[int, Notice]) -> Check:
    places, first = [*by_place], next(iter(by_place.values()))
    text, names = first.text or first.remedy, _for(priced, places)
    if any(notice.in_full != first.in_full for notice in by_place.values()):
        text = f"{_names(priced, places[:1])}: {text}"
        names = f"Likewise {_names(priced, places[1:])}."
    advice = f"{first.remedy if first.text else ''} {names}".strip()
    return Check("warning" if first.warning else "info", text, advice, first.mend or _SHOW, places)


def _for(priced: PricedQuote, places: Sequence[int]) -> str:
    return f"For {_names(priced, places)}." if priced.outcomes[1:] else ""


def _names(priced: PricedQuote, places: Sequence[int]) -> str:
    names = [shortened(priced.outcomes[n].name, 40) for n in places[:_MOST_NAMED]]
    return listed_up_to(names + [""] * len(places[_MOST_NAMED:]), _MOST_NAMED)
