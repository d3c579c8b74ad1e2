"""What the reader must know about the price of a site in one of Otago Power's groups."""

from decimal import Decimal

from tariffs.charges import Notice, seller_warning
from tariffs.display import number
from tariffs.formulas import Formula
from tariffs.operators.otago.site import LineSite
from tariffs.operators.otago.table import (
    INDIVIDUAL_GROUPS,
    RATED_GROUPS,
    LineTable,
)
from tariffs.periods import LEAP_YEAR_DAYS
from tariffs.usage.base import Usage

_MOST_HOURS = LEAP_YEAR_DAYS * 24
_DERIVED_RATES = Notice(
    "derived_rates",
    "Otago Power's methodology prints no prices. Each rate here is derived: a group's revenue "
    "divided by its quantity. Otago Power's own price list may differ.",
    warning=True,
)
_INDICATIVE = Notice(
    "indicative",
    "This price is indicative only: it is the group's average per kVA. Otago Power prices major "
    "customers and generators one by one.",
    warning=True,
)
_NO_PENALTY = Notice(
    "penalty_not_given",
    "Exceeding a negotiated capacity brings a penalty. No rate is given, so none is included.",
)
_URBAN = Notice("distance_not_given", "No distance is given, so the site is priced as urban.")


def group_notices(
    site: LineSite, table: LineTable, usage: Usage, kva: Decimal, demand: Formula | None
) -> list[Notice]:
    notices = []
    if any(row.rate is None for row in table.rates):
        notices.append(_DERIVED_RATES)
    if site.group in INDIVIDUAL_GROUPS:
        notices.append(_INDICATIVE)
    if site.km is None and site.group in RATED_GROUPS:
        notices.append(_URBAN)
    if site.group == "unmetered" and site.loads is None and kva > table.unmetered_kva:
        text = (
            f"An unmetered load counts as {number(table.unmetered_kva)} kVA, so {number(kva)} kVA "
            "is priced as several such loads."
        )
        remedy = "One larger load belongs in the commercial group."
        notices.append(Notice("several_loads", text, True, remedy))
    if (kwh := usage.year_energy()) and kwh.value > kva * _MOST_HOURS:
        text = f"The energy is more than {number(kva, 1)} kVA could deliver in a year."
        notices.append(
            seller_warning("check_figures", f"{text} Check the figures and their units.")
        )
    if demand and demand.value > kva and site.penalty_rate is None:
        text = (
            f"The demand of {number(demand.value, 1)} kVA is above the capacity of {number(kva, 1)}"
            " kVA. Otago Power may charge a penalty, which is not included."
        )
        notices.append(Notice("over_capacity", text, warning=True))
    elif site.negotiated_kva is not None and site.penalty_rate is None:
        notices.append(_NO_PENALTY)
    return notices
