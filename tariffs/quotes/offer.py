"""The seller's side of a quote, option by option."""

from dataclasses import dataclass
from datetime import date

from tariffs.operators.sites import OwnCharge
from tariffs.quotes.price_lists.choosing import NamedList
from tariffs.quotes.price_lists.model import PriceLists, list_key
from tariffs.quotes.quote import Details, Option, Quote, Term


@dataclass(frozen=True, eq=False)
class Offer:
    """What one option gives every site. `name` is empty in a quote without options.

    `names` are those of all the quote's options.
    """

    name: str = ""
    names: tuple[str, ...] = ()
    charges: tuple[OwnCharge, ...] = ()
    price_list: NamedList | None = None
    all_in: bool = False
    is_customers: bool = False

    @property
    def shows_network_cost(self) -> bool:
        """A customer's copy that is given a margin or a list is in a seller's hands again."""
        return self.all_in and bool(not self.is_customers or self.charges or self.price_list)


NO_OFFER = Offer()
_NO_OPTION = Option.model_construct()


def offers_of(quote: Quote, day: date, lists: PriceLists) -> list[tuple[Term | None, Offer]]:
    """Each option's term and offer; one, for a quote without options."""
    details, names, offers = quote.details, quote.details.option_names, []
    named: dict[str, NamedList] = {}
    for index, option in enumerate(details.options or [_NO_OPTION]):
        wanted = option.price_list or details.price_list
        if wanted and list_key(wanted) not in named:
            named[list_key(wanted)] = NamedList.of(wanted, quote.saved.price_lists, lists)
        name, charges = names[index] if names else "", charges_in(details, index)
        price_list, is_customers = named.get(list_key(wanted)), quote.saved.is_customers
        offer = Offer(name, names, charges, price_list, details.all_in, is_customers)
        offers.append((term_of(option, details, day), offer))
    return offers


def charges_in(details: Details, option: int) -> tuple[OwnCharge, ...]:
    return (*(details.options[option].own_charges if details.options else ()), *details.own_charges)


def term_of(option: Option, details: Details, day: date) -> Term | None:
    """What an option's term leaves out is the quote's. With no start at all, it starts on `day`."""
    if option.term is None:
        return details.term
    shared = vars(details.term) if details.term else {"start": day}
    return Term(**shared | option.term.model_dump(exclude_none=True))
