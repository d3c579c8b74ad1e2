"""What a customer must be told about a price, gathered from all of a quote's sites."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from tariffs.catalogue.names import table_title
from tariffs.charges import Notice
from tariffs.display import listed, shortened
from tariffs.quotes.priced import Outcome
from tariffs.quotes.priced_site import Bill
from tariffs.sections import Section

_NOT_PRICED = Notice("not_priced", "Not priced, and left out of every total.", warning=True)
_MOST_OF_A_KIND = 5
_LONGEST_NOTE = 400
_ROOM_ON_PAGE = 1900


class Note(NamedTuple):
    """A notice, and the sites that it is about, numbered from 1."""

    notice: Notice
    sites: list[int]


class Remark(NamedTuple):
    """A paragraph of the summary page. `about` is empty if it is about the whole quote."""

    about: str
    text: str
    warning: bool = False

    def __str__(self) -> str:
        return f"{self.about}: {self.text}" if self.about else self.text


def gathered_notes(outcomes: Sequence[Outcome]) -> list[Note]:
    """Each notice once. Sites without a price come first, then the other warnings."""
    sites: dict[Notice, list[int]] = defaultdict(list)
    for site, outcome in enumerate(outcomes, 1):
        for notice in outcome.notices if isinstance(outcome, Bill) else (_NOT_PRICED,):
            if notice.text:
                sites[notice].append(site)
    notes = [Note(*item) for item in sites.items()]
    return sorted(notes, key=lambda note: (note.notice != _NOT_PRICED, not note.notice.warning))


def _sites_text(sites: Sequence[int], outcomes: Sequence[Outcome]) -> str:
    if len(sites) == len(outcomes) > 1:
        return "All sites"
    if len(sites) > 3:
        return f"{len(sites):,} sites"
    return listed([shortened(outcomes[site - 1].name, 40) for site in sites])


def summary_remarks(notes: Sequence[Note], outcomes: Sequence[Outcome]) -> list[Remark]:
    """The notes cut down to what one page holds. Whatever is cut is counted."""
    kinds: dict[str, list[Note]] = defaultdict(list)
    for note in notes:
        kinds[note.notice.code].append(note)
    paragraphs: dict[tuple[tuple[int, ...], bool], list[str]] = defaultdict(list)
    room, left_out = _ROOM_ON_PAGE, 0
    for note in notes:
        text, kind = shortened(note.notice.text, _LONGEST_NOTE), kinds[note.notice.code]
        sites, stands_for = note.sites, 1
        if len(kind) > _MOST_OF_A_KIND:
            if note is not kind[0]:
                continue
            sites, stands_for = sorted({site for each in kind for site in each.sites}), len(kind)
            first = shortened(outcomes[note.sites[0] - 1].name, 40)
            text = f"“Notes” has {stands_for:,} like this one, on {first}: {text}"
        room -= len(text)
        if room < 0:
            left_out += stands_for
        else:
            paragraphs[tuple(sites), note.notice.warning].append(text)
    remarks = [
        Remark(_sites_text(sites, outcomes) if len(outcomes) > 1 else "", " ".join(texts), warning)
        for (sites, warning), texts in paragraphs.items()
    ]
    if left_out:
        remarks.append(Remark("", f"More notes ({left_out:,}) are under “Notes”.", warning=True))
    return remarks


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


def sources_section(bills: Sequence[Bill]) -> Section:
    tables = dict.fromkeys(table for bill in bills for table in bill.sources)
    rows = [(table_title(table), str(table.in_force), table.source) for table in tables]
    return Section("Sources of the rates", ("Tariff", "In force", "Source"), rows)
