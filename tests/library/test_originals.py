"""A workbook finds the whole quote that it was made of, whatever became of the draft."""

import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from tariffs.library import originals
from tariffs.library.backups import back_up, copy_daily, repair, restore
from tariffs.library.database import daily_copy_path
from tariffs.library.originals import AS_IT_WAS, ONLY_A_COPY, keep_original, original_of
from tariffs.library.packing import numbered, unpacked
from tariffs.library.store import Library
from tariffs.quotes.customer_copy import customer_copy, without_secrets
from tariffs.quotes.records import quote_from_json, quote_to_json
from tests.library.quotes import TODAY, offer, priced_again

SAMPLES = Path(__file__).parents[1] / "samples"


def in_workbook(priced):
    return quote_from_json(quote_to_json(customer_copy(priced).frozen()), "a workbook")


def exported(library, ticket=None, **details):
    """The ticket, and what the workbook holds."""
    quote = offer("2026-06-01", number="Q-0001", **details)
    ticket = library.save_as_quoted(quote, ticket)
    keep_original(library, ticket.id, quote)
    return ticket, in_workbook(quote)


def is_whole(library, copy):
    _, quote = original_of(copy, library)
    assert (ONLY_A_COPY in quote.remarks) == quote.saved.is_customers
    return priced_again(quote).totals["EUR"].margin == 50_000


def kept(path):
    with closing(sqlite3.connect(path)) as db:
        return db.execute("SELECT count(*) FROM originals").fetchone()[0]


@pytest.mark.parametrize("since", ["edited", "edited and sent", "deleted"])
def test_each_workbook_finds_its_own_state(library, since):
    ticket, first = exported(library, message="First")
    ticket, second = exported(library, ticket, message="Second")
    assert original_of(second, library)[0] == ticket
    if since == "deleted":
        library.delete([ticket.id])
    else:
        write = library.save if since == "edited" else library.send
        write(offer("2026-06-01", own_charges=[]), ticket)
    for copy in (first, second):
        found, quote = original_of(copy, library)
        assert (found, quote.remarks) == (None, (AS_IT_WAS,))
        assert quote.details.message == copy.details.message and is_whole(library, copy)


def test_a_colleagues_quote_of_the_same_number_is_not_taken_for_it(library):
    exported(library, customer="Ours")
    theirs = in_workbook(offer("2026-06-01", number="Q-0001", customer="Theirs"))
    assert not is_whole(library, theirs)


def test_nothing_is_kept_twice(library):
    ticket, _ = exported(library)
    exported(library, ticket)
    keep_original(library, library.send(sent := offer("2026-07-01")).id, sent)
    assert kept(library.path) == 1


def test_only_a_quote_that_fills_its_room_loses_its_oldest(library, monkeypatch):
    ticket, copies = None, []
    for number in range(7):
        ticket, copy = exported(library, ticket, message=str(number))
        copies.append(copy)
    assert all(is_whole(library, copy) for copy in copies)
    monkeypatch.setattr(originals, "_ROOM_BYTES", 1)
    exported(library, ticket)
    assert [is_whole(library, copy) for copy in copies] == [False] * 3 + [True] * 4


@pytest.mark.parametrize("way", ["restore", "repair"])
def test_a_damaged_one_comes_back(library, tmp_path, way):
    ticket, copy = exported(library)
    library.save(offer("2026-07-01"), ticket)
    copy_daily(library.path, date.today())
    back_up(library.path, target := tmp_path / "copy.sqlite")
    with closing(sqlite3.connect(library.path)) as db, db:
        db.execute("UPDATE originals SET quote = x'00'")
    assert not is_whole(library, copy)
    restore(library.path, target) if way == "restore" else repair(library.path)
    assert is_whole(library, copy)


def test_they_are_erased_with_their_quote(library):
    ticket, _ = exported(library)
    copy_daily(library.path, date.today())
    library.erase(library.delete([ticket.id]))
    assert kept(library.path) == kept(daily_copy_path(library.path)) == 0


def test_a_daily_copy_from_before_they_were_kept_is_erased_too(library):
    library.path.parent.mkdir(exist_ok=True)
    for path in (library.path, daily_copy_path(library.path)):
        shutil.copy(SAMPLES / "library-v1.sqlite", path)
    library.erase(library.delete([row.id for row in library.search("", TODAY, earlier=True)]))
    assert Library(daily_copy_path(library.path)).search("", TODAY, earlier=True) == []


def test_the_sample_of_format_5_keeps_the_quote_behind_a_workbook(library):
    library.path.parent.mkdir(exist_ok=True)
    shutil.copy(SAMPLES / "library-v5.sqlite", library.path)
    with closing(sqlite3.connect(library.path)) as db:
        (content,) = db.execute("SELECT quote FROM originals").fetchone()
    whole = numbered(quote_from_json(unpacked(content), "the sample"), "Q-0099")
    assert original_of(without_secrets(whole), library)[1].details == whole.details
