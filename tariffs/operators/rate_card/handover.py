"""A rate-card site's usage, handed to an operator that the site pays as well."""

from typing import TYPE_CHECKING, Any

from tariffs.errors import InputError
from tariffs.fields import describe, needed, validate
from tariffs.operators import bgn, esbng
from tariffs.operators.rate_card.figures import ANNUAL_FIELDS, day_slots, filled
from tariffs.operators.rate_card.site import CardSite
from tariffs.operators.rate_card.table import RateCard
from tariffs.operators.results import Pricing
from tariffs.operators.sites import Site
from tariffs.periods import Month, Span, months_from

if TYPE_CHECKING:
    from tariffs.metering.profile import GasDays, Profile


def price_transmission(
    site: CardSite,
    card: RateCard,
    table: esbng.TransmissionTable,
    meter: "Profile | None",
    term: Span | None,
) -> Pricing:
    """As a demand site on the distribution system, whose MIC and meter choose the schedule."""
    who = "ESB National Grid"
    _refuse(site, who, "by_hours")
    if meter is None and day_slots(card) != day_slots(table):
        raise InputError(
            f"The typed day is {card.day_start} to {card.day_end} on {card.tariff}, but "
            f"{table.day_start} to {table.day_end} for {who}. Use meter data, or enter the site "
            f"on the {who} tab and add the card there.",
            "also_pays",
        )
    if not filled(site, "mic_kva", "mic_kw", "mic_mw"):
        raise needed(CardSite, "mic_kva", f"It chooses the schedule of {who}.")
    for index, row in enumerate(site.months):
        if row.total_kwh is not None:
            text = f"{who} needs day and night energy. Type them in place of the total."
            raise InputError(text, f"months.{index}.total_kwh")
    if meter is None and term is None and filled(site, "connected_from", "connected_to"):
        # The days supplied lie in the card's year, which need not be this table's.
        term = None if site.months else months_from(Month.of(card.valid_from).span.first, 12)
    fields = _shared(site, esbng.TransmissionSite, "annual")
    fields |= {"operator": table.operator, "connection": "distribution"}
    return esbng.price(validate(esbng.TransmissionSite, fields), table, meter, term)


def price_gas_distribution(
    site: CardSite, table: bgn.GasTable, meter: "GasDays | None", term: Span | None
) -> Pricing:
    _refuse(site, "Bord Gáis Networks", "by_hours", "months", "connected_from", "connected_to")
    fields = _shared(site, bgn.GasSite, "aq") | {"operator": table.operator}
    return bgn.price(validate(bgn.GasSite, fields), table, meter, term)


def _refuse(site: CardSite, who: str, *names: str) -> None:
    for name in filled(site, *names):
        label = describe(CardSite)[name].label
        raise InputError(f"{who} cannot be priced with “{label}”. Remove one of them.", name)


def _shared(site: CardSite, model: type[Site], annual: str) -> dict[str, Any]:
    """The fields that both kinds of site have. `annual` is the other's word for a year's energy."""
    fields = site.model_dump(exclude_defaults=True, exclude={"tariff", "also_pays", "own_charges"})
    for name in filled(site, *ANNUAL_FIELDS):
        fields[annual + name[-4:]] = fields.pop(name)
    return {name: value for name, value in fields.items() if name in describe(model)}
