"""Mistakes that a biller could make, each priced as the biller would have priced it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from tariffs.analysis.trials import Subject, Trial, advisers_of
from tariffs.catalogue import Catalogue
from tariffs.operators.tables import Table
from tariffs.quotes.priced_site import Bill


class Cause(NamedTuple):
    """`bill` is the site's price with this mistake made."""

    code: str
    text: str
    bill: Bill


def named_causes(subject: Subject) -> list[Cause]:
    """The mistakes that have no figure to be found."""
    return [Cause(code, text, trial.bill) for code, text, trial in _tried(subject) if trial]


def _tried(subject: Subject) -> Iterator[tuple[str, str, Trial | None]]:
    conditions = subject.conditions
    for adviser in advisers_of(subject.bill):
        own = adviser.table
        for code, text, change, on_table in adviser.mistakes():
            if on_table:
                yield code, text, _on_tables(subject, own, map(on_table, conditions.series_of(own)))
            elif change:
                yield code, text, subject.changed(change)
        last = max(own.valid_to, conditions.term.days.last) if conditions.term else own.valid_to
        # Under the site's own name and dates, so that the same months are priced.
        disguise = {"tariff": own.tariff, "valid_from": own.valid_from, "valid_to": last}
        for table in conditions.catalogue.in_series(own):
            text = f"Wrong tariff year: the rates of {table.tariff} were used."
            yield "tariff_year", text, _on_tables(subject, own, [table.model_copy(update=disguise)])


def _on_tables(subject: Subject, own: Table, tables: Iterable[Table]) -> Trial | None:
    """The site on `tables` in place of the whole series of `own`."""
    conditions, catalogue = subject.conditions, subject.conditions.catalogue
    series = catalogue.in_series(own)
    paid = dict.fromkeys(t for each in subject.bill.sources for t in catalogue.in_series(each))
    others = [table for table in paid if table not in series]
    settled = tuple(table for table in conditions.settled if table not in series)
    conditions = replace(conditions, catalogue=Catalogue([*others, *tables]), settled=settled)
    return subject._replace(conditions=conditions).changed({"tariff": subject.bill.table.tariff})
