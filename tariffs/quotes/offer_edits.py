"""The changes that a seller makes to an offer: its options, and where its prices come from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from tariffs.fields import Record, validate
from tariffs.operators.sites import OwnCharge
from tariffs.periods import ONE_DAY, months_from
from tariffs.quotes.plain_rates import figures_in, record_of, rows_of
from tariffs.quotes.price_lists.model import list_key
from tariffs.quotes.quote import Details, Option, OptionTerm, Quote, Term

USUAL_MONTHS = (12, 24, 36)


def new_term(today: date) -> Term:
    """A year from next month. Where no table covers it, rates are carried forward and marked."""
    next_month = months_from(today.replace(day=1), 1).last + ONE_DAY
    return validate(Term, {"start": next_month, "months": 12, "escalation_percent": 0})


def with_options(details: Details, options: Sequence[Option], today: date) -> Details:
    """A single option is no choice, so it becomes the quote itself."""
    term = details.term or new_term(today)
    if options[1:]:
        checked = validate(Details, {"options": options}).options
        return details.model_copy(update={"term": term, "options": checked})
    (only,) = options
    own = only.term.model_dump(exclude_none=True) if only.term else {}
    return details.model_copy(
        update={
            "options": (),
            "term": term.model_copy(update=own),
            "price_list": only.price_list or details.price_list,
            "own_charges": (*only.own_charges, *details.own_charges),
        }
    )


def with_usual_terms(details: Details, today: date) -> Details:
    options = [Option(term=OptionTerm(months=months)) for months in USUAL_MONTHS]
    return with_options(details, options, today)


def options_of(details: Details) -> tuple[Option, ...]:
    """A quote without options has one: itself."""
    months = details.term.months if details.term else 12
    return details.options or (Option(term=OptionTerm(months=months)),)


def typed_rates(details: Details, fuel: str) -> list[Record]:
    """For each option, the figures of `PlainRates` that every site of this fuel pays."""
    shared = _split(details.own_charges, fuel)[0]
    return [_split(option.own_charges, fuel)[0] or shared for option in options_of(details)]


def has_typed_rates(details: Details) -> bool:
    return any(any(typed_rates(details, fuel)) for fuel in _fuels(details))


def with_typed_rates(details: Details, by_fuel: Mapping[str, Sequence[Record]]) -> Details:
    """Figures that every option has are the quote's, so that a further option has them too."""
    shared, own = details.own_charges, [option.own_charges for option in details.options]
    for fuel, figures in by_fuel.items():
        typed = [_charges(each, fuel) for each in figures]
        is_shared = len(set(typed)) == 1
        shared = (*typed[0] * is_shared, *_split(shared, fuel)[1])
        own = [
            (*typed[n] * (not is_shared), *_split(charges, fuel)[1])
            for n, charges in enumerate(own)
        ]
    options = [
        option.model_copy(update={"own_charges": charges})
        for option, charges in zip(details.options, own, strict=True)
    ]
    return details.model_copy(update={"own_charges": shared, "options": tuple(options)})


def with_price_list(details: Details, name: str) -> Details:
    """The list takes the place of typed rates, or each site would pay both."""
    if name:
        blank: list[Record] = [{} for _ in options_of(details)]
        details = with_typed_rates(details, dict.fromkeys(_fuels(details), blank))
    return details.model_copy(update={"price_list": name})


def on_current_lists(quote: Quote, names: Iterable[str]) -> Quote:
    """Without the rows that it has kept of these lists, so that it takes the library's."""
    keys = set(map(list_key, names))
    kept = (each for each in quote.saved.price_lists if list_key(each.details.name) not in keys)
    return replace(quote, saved=quote.saved._replace(price_lists=tuple(kept)))


def _fuels(details: Details) -> set[str]:
    holders: tuple[Details | Option, ...] = (details, *details.options)
    return {own.fuel for each in holders for own in each.own_charges if own.fuel}


def _charges(figures: Record, fuel: str) -> tuple[OwnCharge, ...]:
    return tuple(validate(OwnCharge, row | {"fuel": fuel}) for row in rows_of(figures).values())


def _split(charges: Sequence[OwnCharge], fuel: str) -> tuple[Record, list[OwnCharge]]:
    """The fuel's plain figures, and all other charges."""
    figures, names = figures_in([record_of(c, "fuel") if c.fuel == fuel else {} for c in charges])
    return figures, [own for own, name in zip(charges, names, strict=True) if not name]
