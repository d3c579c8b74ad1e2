"""What the reader must know about the tables behind a price."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache

from tariffs.catalogue import Catalogue
from tariffs.catalogue.names import network_name
from tariffs.charges import Mend, Notice
from tariffs.display import listed, number, shortened
from tariffs.operators.tables import Table
from tariffs.periods import day_text
from tariffs.quotes.quote import Term

# The same for every site on a table, so they say nothing about any one site.
OF_THE_TABLE = ("table_expired", "derived_rates", "escalated_rates", "projected_rates", "past_term")
_ORIGINS = {
    "entered": ("entered_rates", "was typed in from"),
    "escalated": ("escalated_rates", "is not a published table. It was worked out from"),
    "derived": ("derived_rates", "is not a published table. It was derived from"),
    "example": ("example_rates", "is fictional, and not for a real quote. Its source is"),
}


@lru_cache(maxsize=256)
def year_notices(table: Table, day: date, catalogue: Catalogue) -> tuple[Notice, ...]:
    """For a site priced for one year on `table`, in a quote dated `day`."""
    if table.in_force.holds(day):
        return _origin(table)
    if table.valid_to < day:
        text = f"ended on {day_text(table.valid_to)}. Today's charges will differ."
    else:
        text = f"is not in force until {day_text(table.valid_from)}."
    mend = _new_table(table) if table.valid_to < day else None
    if current := catalogue.in_force(table, day):
        mend = _new_table(table, f"Use {shortened(current.heading.tariff, 25)}")
    notice = Notice("table_expired", f"The {table.tariff} tariff {text}", True, mend=mend)
    return notice, *_origin(table)


def term_notices(
    tables: Sequence[Table], sources: Sequence[Table], term: Term, day: date
) -> list[Notice]:
    """`tables` price the term; `sources` are the real ones among them and behind them."""
    notices = [notice for table in sources for notice in _origin(table)]
    projected = [table for table in tables if table.origin == "projected"]
    for base in sources:
        if names := [table.tariff for table in projected if table.based_on == base.tariff]:
            if base.valid_to < day:
                text = f"The {base.tariff} tariff ended on {day_text(base.valid_to)}."
                notices.append(Notice("table_expired", text, True, mend=_new_table(base)))
            percent = term.escalation_percent
            how = f"compounded at {number(percent)}% a year" if percent else "carried forward"
            text = (
                f"{network_name(base)}: rates for {listed(names)} are projected, not published. "
                f"They are those of {base.tariff}, {how}."
            )
            rise = Mend("Change the rise" if percent else "Set a rise", action="escalation")
            notices.append(Notice("projected_rates", text, True, mend=rise))
    if term.days.last < day:
        text = f"The term ended on {day_text(term.days.last)}. Today's charges will differ."
        notices.append(Notice("past_term", text, warning=True))
    return notices


def _new_table(table: Table, label: str = "Start this year's table") -> Mend:
    return Mend(label, action=f"new_table:{table.operator}:{table.name}")


def _origin(table: Table) -> tuple[Notice, ...]:
    if table.origin not in _ORIGINS:
        return ()
    code, words = _ORIGINS[table.origin]
    text = f"The {table.tariff} tariff {words}: {table.source}."
    return (Notice(code, text, warning=table.origin != "entered"),)
