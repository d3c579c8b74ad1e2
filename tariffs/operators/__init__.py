"""The registry of operators. A package is imported when first needed, so that starting is quick."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib import import_module

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import is_blank, name_key
from tariffs.operators.base import AnyOperator, Listing, Needs
from tariffs.operators.tables import Table

LISTINGS: dict[str, Listing] = {}


def register(listing: Listing) -> None:
    """The listing's package has a module `operator`, whose `OPERATOR` is the class."""
    LISTINGS[listing.id] = listing


for _listing in (
    Listing("bgn", "Bord Gáis Networks", "gas distribution", "gas", ".bgn", ("Bord Gáis",)),
    # Not ESB Networks: that is the distribution company, whose charges need a rate card.
    Listing(
        "esbng", "ESB National Grid", "electricity transmission", "electricity", ".esbng", ("ESB",)
    ),
    Listing("otago", "Otago Power", "line charges", "electricity", ".otago"),
    Listing(
        *("gb_electricity", "British electricity", "distribution and transmission", "electricity"),
        *(".gb_electricity", ("GB electricity", "GB power", "UK electricity", "Britain power")),
        country="GB",
    ),
    Listing(
        *("gb_gas", "British gas networks", "gas distribution", "gas", ".gb_gas", ("GB gas",)),
        country="GB",
    ),
    Listing("rate_card", "Other networks", "network charges", None, ".rate_card"),
    Listing("ccl", "Climate Change Levy", "tax", None, ".ccl", is_levy=True),
):
    register(_listing)


@cache
def _loaded(listing: Listing) -> AnyOperator:
    operator: AnyOperator = import_module(f"{listing.package}.operator", __name__).OPERATOR(listing)
    return operator


class _Operators(Mapping[str, AnyOperator]):
    """It gives any by its id, but lists only those that have sites."""

    def __getitem__(self, operator_id: str) -> AnyOperator:
        return _loaded(LISTINGS[operator_id])

    def __iter__(self) -> Iterator[str]:
        return (listing.id for listing in LISTINGS.values() if not listing.is_levy)

    def __len__(self) -> int:
        return sum(1 for _ in self)


OPERATORS = _Operators()


def operators_and_levies() -> Iterator[AnyOperator]:
    return map(_loaded, LISTINGS.values())


def listing_named(name: object) -> Listing:
    """From an operator's id, its name or what it is usually called, in any case."""
    if isinstance(name, str) and name in LISTINGS:
        return LISTINGS[name]
    wanted = name_key(str(name))
    for listing in LISTINGS.values():
        if wanted in map(name_key, (listing.id, listing.name, *listing.short_names)):
            return listing
    fault = "Operator is needed" if is_blank(name) else f"“{shortened(str(name))}” is no operator"
    raise InputError(f"{fault}. Use {operator_choices()}.", "operator")


def operator_named(name: object) -> AnyOperator:
    return _loaded(listing_named(name))


def operator_choices() -> str:
    return listed([f"{each} ({LISTINGS[each].name})" for each in OPERATORS], "or")


def needs_of(tables: Iterable[Table]) -> Needs:
    each = [OPERATORS[table.operator].needs(table) for table in tables]
    return Needs(*map(any, zip(*each, strict=True)))
