"""Finding what someone changed in a quote workbook after it was saved."""

from collections.abc import Iterator, Mapping, Sequence
from math import isclose

from tariffs.charges import NOTHING
from tariffs.display import money, shortened
from tariffs.documents.workbook import names
from tariffs.files.cells import kept_digits
from tariffs.files.grid_sheets import Cell
from tariffs.quotes.quote import Quote

COMPARED_SHEETS = (names.INPUTS, names.RATES, names.SITES)
UNCHECKED = (
    "The {} was rearranged, so it could not be checked for changes made in Excel. "
    "The quote is opened as it was saved."
)
_NOT_TAKEN_OVER = (
    "The workbook was changed in Excel. The quote is opened as it was saved, without these "
    "changes; type in any that you want to keep."
)
_MOST_NAMED = 20

Rows = Sequence[Sequence[Cell]]
Record = Mapping[str, Cell]


def changes_made(sheets: Mapping[str, Rows], quote: Quote) -> list[str]:
    """Remarks that name each changed input and rate or, failing those, each changed total."""
    records = {
        names.INPUTS: _records(sheets.get(names.INPUTS, ()), names.VALUE, names.AS_QUOTED),
        names.RATES: _records(sheets.get(names.RATES, ()), names.VALUE, names.AS_QUOTED),
        names.SITES: _records(sheets.get(names.SITES, ()), names.NUMBER, names.SITE_TOTAL),
    }
    changes = [
        change for title in (names.INPUTS, names.RATES) for change in _figures(records[title] or ())
    ] or list(_totals(records[names.SITES] or (), quote))
    if len(changes) > _MOST_NAMED:
        more = len(changes) - _MOST_NAMED
        changes[_MOST_NAMED:] = [f"There are {more:,} more: see the workbook's Check columns."]
    unchecked = [UNCHECKED.format(f"{t} sheet") for t, found in records.items() if found is None]
    return [*([_NOT_TAKEN_OVER] if changes else ()), *changes, *unchecked]


def _records(rows: Rows, *needed: str) -> list[Record] | None:
    """The rows under the headings, wherever those now stand."""
    for position, row in enumerate(rows):
        if all(heading in row for heading in needed):
            headings = [str(cell) for cell in row]
            return [dict(zip(headings, each, strict=False)) for each in rows[position + 1 :]]
    return None


def _figures(records: Sequence[Record]) -> Iterator[str]:
    for record in records:
        now, quoted = record[names.VALUE], record[names.AS_QUOTED]
        if isinstance(quoted, int | float) and not _same(now, quoted):
            parts = (names.SITE, names.TARIFF, names.FIGURE, names.PERIOD)
            what = ", ".join(shortened(str(record[part])) for part in parts if record.get(part))
            was = f"{_shown(quoted)} {record.get(names.UNIT, '')}".strip()
            yield f"{what}: changed from {was} to {_shown(now)}."


def _totals(records: Sequence[Record], quote: Quote) -> Iterator[str]:
    """An amount that was typed over, or a line that was deleted, shows in its site's total."""
    totals = {
        (record.get(names.OPTION_NUMBER, 1), record[names.NUMBER]): record[names.SITE_TOTAL]
        for record in records
    }
    for option, name in enumerate((quote.details.option_names or [""]) if records else ()):
        for site, price in enumerate(quote.saved.prices_of(option), 1):
            quoted = sum([line.amount for line in price.lines], NOTHING)
            now, what = totals.get((option + 1, site)), filter(None, (price.name, name))
            # A program that does not calculate leaves each formula without a value.
            if price.currency and now != "" and not _same(now, float(quoted)):
                yield (
                    f"{', '.join(map(shortened, what))}: its total was changed from "
                    f"{money(quoted, price.currency)} to {_shown(now)}."
                )


def _same(now: Cell | None, quoted: float) -> bool:
    return isinstance(now, int | float) and isclose(now, quoted, rel_tol=1e-14)


def _shown(cell: Cell | None) -> str:
    if isinstance(cell, int | float):
        return f"{kept_digits(cell):,f}"
    return "nothing" if cell in ("", None) else f"“{shortened(str(cell), 30)}”"
