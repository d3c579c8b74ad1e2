"""What a customer must be told about a price, gathered from all of a quote's sites and options."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tariffs.catalogue.names import table_title
from tariffs.charges import Notice
from tariffs.display import listed, number, shortened
from tariffs.documents.offer_table import Options, option_headings
from tariffs.documents.tabulation import Row, Tabulation
from tariffs.operators.tables import Table
from tariffs.periods import day_text
from tariffs.quotes.priced import Outcome
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.stacking import is_levy
from tariffs.sections import Section

_TITLE = "What is estimated or left out"
_NOT_PRICED = Notice("not_priced", "Not priced, and left out of every total.", warning=True)
_NO_SUPPLY = Notice("no_supply", "Only network charges are priced, and not the energy itself.")
_PROJECTED = "projected_rates"
_MOST_OF_A_KIND = 3
_LONGEST_NOTE = 400
# In letters. A short note takes a whole line.
_ROOM_ON_PAGE, _LINE = 2000, 100


class Note(NamedTuple):
    """A notice, and the sites that it is about, numbered from 1."""

    notice: Notice
    sites: list[int]


class Remarks(NamedTuple):
    """What the first page says, and the notes that it could not give in full."""

    table: Tabulation
    unsaid: list[Note]


def gathered_notes(options: Options) -> list[Note]:
    """Each notice once: sites without a price, other warnings, then what most sites share."""
    names, sites = option_headings(options), defaultdict[Notice, list[int]](list)
    for site, outcomes in enumerate(zip(*(each.outcomes for each in options), strict=True), 1):
        found = defaultdict(list)
        for name, outcome in zip(names, outcomes, strict=True):
            for notice in dict.fromkeys(_notices(outcome)):
                found[notice].append(name)
        for notice, where in found.items():
            only = f" (Only for {listed(where)}.)" * (notice.warning and where != names)
            sites[notice._replace(text=notice.text + only)].append(site)
    notes = [Note(*item) for item in sites.items()]
    return sorted(
        notes,
        key=lambda n: (n.notice.code != _NOT_PRICED.code, not n.notice.warning, -len(n.sites)),
    )


def _notices(outcome: Outcome) -> Iterator[Notice]:
    if not isinstance(outcome, Bill):
        yield _NOT_PRICED
        return
    if outcome.for_use and not outcome.supply.rates:
        yield _NO_SUPPLY
    yield from outcome.notices


def _sites_text(sites: Sequence[int], outcomes: Sequence[Outcome]) -> str:
    if len(sites) == len(outcomes) > 1:
        return "Both sites" if len(sites) == 2 else "All sites"
    if len(sites) > 2:
        return f"{len(sites):,} sites"
    return listed([shortened(outcomes[site - 1].name, 40) for site in sites])


def first_page_remarks(notes: Sequence[Note], options: Options, elsewhere: str) -> Remarks:
    """The notes cut down to what one page holds. `elsewhere` says where the others stand."""
    outcomes, kinds = options[0].outcomes, defaultdict[object, list[Note]](list)
    for note in notes:
        # Each of these is about another charge, so that none can stand for the others.
        kinds[note.notice if note.notice.code == "left_out" else note.notice.code].append(note)
    rows, unsaid, room = [], list[Note](), _ROOM_ON_PAGE
    for code, kind in kinds.items():
        every = sorted({site for note in kind for site in note.sites})
        said = kind
        if code == _PROJECTED and (text := _projection(options)):
            said = [Note(kind[0].notice._replace(text=text), every)]
        elif len(kind) > _MOST_OF_A_KIND and len(every) > 1:
            notice, sites = kind[0]
            text = f"At {shortened(outcomes[sites[0] - 1].name, 40)}, for example: {notice.text}"
            said, unsaid = [Note(notice._replace(text=text), every)], unsaid + kind
        for note in said:
            text = shortened(note.notice.text, _LONGEST_NOTE)
            room -= max(len(text), _LINE)
            if (room < 0 or len(note.notice.text) > _LONGEST_NOTE) and note in kind:
                unsaid.append(note)
            if room >= 0 or code == _PROJECTED:
                about = [_sites_text(note.sites, outcomes)] * (len(outcomes) > 1)
                rows.append(Row([*about, text], "warning" if note.notice.warning else "plain"))
    rows.sort(key=lambda row: row.look != "warning")
    more = [f"There are further notes {elsewhere}."] * bool(unsaid)
    return Remarks(Tabulation(_TITLE, (), rows, 1 + (len(outcomes) > 1), notes=more), unsaid)


def _projection(options: Options) -> str:
    """One sentence in place of a note for each network and option."""
    days, rises, tables = [], set(), set[Table]()
    for each in options:
        own = {table for bill in each.bills for table in bill.tables if table.origin == "projected"}
        if own and (term := each.conditions.term):
            days.append(max(term.start, min(table.valid_from for table in own)))
            rises.add(term.escalation_percent or 0)
            tables |= own
    if not days:
        return ""
    how = "carried forward unchanged"
    if any(rises):
        percents = listed([f"{number(rise)}%" for rise in sorted(rises)], "or")
        how = f"{'raised' if min(rises) >= 0 else 'changed'} by {percents} a year"
    what = "levies" if all(map(is_levy, tables)) else "network rates"
    return (
        f"From {day_text(min(days))}, some {what} are projected, not published: the latest known "
        f"are {how}. The true charges may differ."
    )


def notes_section(notes: Sequence[Note], outcomes: Sequence[Outcome]) -> Section:
    rows = [
        (str(position), _sites_text(note.sites, outcomes), note.notice.text)
        for position, note in enumerate(notes, 1)
    ]
    return Section("Notes", ("Note", "About", "What it means"), rows)


def rules_section(bills: Sequence[Bill]) -> Section:
    charges = dict.fromkeys(line.charge for bill in bills for line in bill.lines)
    # A rule is the same in every year, so it is given once, with its first clause.
    clauses: dict[tuple[str, str], str] = {}
    for charge in charges:
        clauses.setdefault((charge.yearless_label, charge.note), charge.source)
    rows = [(label, clause, rule) for (label, rule), clause in clauses.items() if rule]
    return Section("How the charges are reckoned", ("Charge", "Clause", "Rule"), rows)


def sources_section(bills: Sequence[Bill], *, all_in: bool) -> Section:
    sources = dict.fromkeys(table for bill in bills for table in bill.sources)
    tables = [table for table in sources if is_levy(table) or not all_in]
    rows = [(table_title(table), str(table.in_force), table.source) for table in tables]
    return Section("Sources of the rates", ("Tariff", "In force", "Source"), rows)
