import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from tariffs.analysis.comparison.repricing import drift
from tariffs.catalogue import load_catalogue
from tariffs.catalogue.store import delete_table, save_table
from tariffs.errors import InputError
from tariffs.library.revisions import duplicate
from tariffs.library.store import Library
from tariffs.quotes.quote import Seller
from tests.library.quotes import BOILER, FARM, HOSTILE_NAMES, TODAY, priced, priced_again


def found(library, text="", today=TODAY, **filters):
    return [(row.reference, row.status) for row in library.search(text, today, **filters)]


def test_quotes_are_numbered_in_turn_and_a_draft_is_saved_in_place(library):
    first = library.save(priced(customer="A"))
    library.save(priced(customer="B"))
    library.save(priced(BOILER, FARM, customer="Acme"), first)
    newest, older = library.search("", TODAY)
    assert (newest.reference, newest.customer, newest.sites) == ("Q-0001", "Acme", 2)
    assert (older.reference, older.net) == ("Q-0002", {"EUR": Decimal("84325.34")})
    assert list(newest.net) == ["EUR", "NZD"]


def test_an_unfinished_draft_is_kept_and_listed_without_a_total(library):
    unfinished = priced(BOILER, FARM | {"kva": "5o"})
    _, quote = library.load(library.save(unfinished).id)
    assert quote.sites[1].fields["kva"] == "5o"
    assert library.search("", TODAY)[0].net == {}
    with pytest.raises(InputError, match="Farm"):
        library.send(unfinished)


def test_editing_a_sent_quote_makes_the_next_revision(library):
    sent = library.send(priced(customer="Acme"), library.save(priced(customer="Acme")))
    revised = library.save(priced(BOILER | {"aq_mwh": 12000}, customer="Acme"), sent)
    assert found(library) == [("Q-0001 rev 2", "draft"), ("Q-0001", "sent")]
    _, quote = library.load(sent.id)
    assert (quote.details.date, quote.details.valid_until) == (TODAY, date(2026, 4, 1))
    assert sum(line.amount for line in quote.saved.prices[0].lines) == Decimal("84325.34")
    library.send(priced_again(library.load(revised.id)[1]), revised)
    assert found(library) == [("Q-0001 rev 2", "sent")]
    assert len(found(library, earlier=True)) == 2


@pytest.mark.parametrize("keep", [Library.save, Library.send])
def test_deleting_its_table_never_changes_a_saved_quote(library, keep):
    dates = {"valid_from": date(2026, 1, 1), "valid_to": date(2026, 12, 31)}
    mine = {"tariff": "Mine", "origin": "entered", "examples": (), **dates}
    table = save_table(load_catalogue().get("bgn", "2007/08").model_copy(update=mine))
    first = priced(BOILER | {"tariff": None})
    ticket = keep(library, first)
    delete_table(table)
    assert priced(BOILER | {"tariff": None}).totals != first.totals
    assert priced_again(library.load(ticket.id)[1]).totals == first.totals


def test_two_windows_on_one_draft_each_keep_their_work(library):
    shared = library.save(priced(customer="Acme"))
    left = library.save(priced(customer="Acme", message="left"), shared)
    right = library.save(priced(customer="Acme", message="right"), shared)
    left = library.save(priced(customer="Acme", message="left again"), left)
    assert (left.reference, right.reference) == ("Q-0001", "Q-0001 rev 2")
    assert [library.load(t.id)[1].details.message for t in (left, right)] == ["left again", "right"]


def test_a_file_keeps_its_number_unless_another_customer_has_it(library):
    assert library.save(priced(customer="Acme", number="Q-0007 rev 3")).reference == "Q-0007 rev 3"
    assert library.save(priced(customer="ACME", number="Q-0007")).reference == "Q-0007 rev 4"
    assert library.save(priced(customer="Other", number="Q-0007")).reference == "Q-0008"
    assert library.save(priced(number="EXAMPLE")).reference == "Q-0009"
    assert Library(prefix="AM/").save(priced()).reference == "AM/0001"


def test_statuses(library):
    draft, sent = library.save(priced()), library.send(priced())
    assert found(library, today=date(2026, 4, 1), status="sent") == [("Q-0002", "sent")]
    assert found(library, today=date(2026, 4, 2), status="expired") == [("Q-0002", "expired")]
    library.set_status(sent.id, "won")
    assert found(library, today=date(2030, 1, 1), status="won") == [("Q-0002", "won")]
    with pytest.raises(InputError, match="cannot be a draft again"):
        library.set_status(sent.id, "draft")
    with pytest.raises(InputError, match="has not been sent"):
        library.set_status(draft.id, "won")


def test_notes_on_a_sent_quote_make_no_revision(library):
    sent = library.send(priced())
    library.set_notes(sent.id, "Phoned on Friday")
    assert found(library, "friday q-0001") == [("Q-0001", "sent")]
    assert library.load(sent.id)[1].saved == priced().frozen().saved


def test_search_needs_every_word_in_any_case_or_accent(library):
    library.save(priced(BOILER | {"meter_number": "0012345"}, customer="Café O’Neill"))
    library.save(priced(FARM, customer="Cafe Royal", internal_notes="Ring Seán"))
    assert len(found(library, "CAFÉ")) == 2
    for text in ("o'neill cafe", "0012345", "boiler", "q-0001"):
        assert found(library, text) == [("Q-0001", "draft")]
    assert found(library, "sean farm") == [("Q-0002", "draft")]
    assert found(library, "boiler royal") == []


def test_hostile_names_stay_text(library):
    tickets = [library.send(priced(FARM | {"name": n}, customer=n)) for n in HOSTILE_NAMES]
    for name, ticket in zip(HOSTILE_NAMES, tickets, strict=True):
        _, quote = library.load(ticket.id)
        assert quote.details.customer == quote.saved.prices[0].name == name
        assert [row.customer for row in library.search(name, TODAY)] == [name]
        assert [row.id for row in library.search("", TODAY, customer=name)] == [ticket.id]
    for sign in ("%", "_", "\\", "[a-z]*"):
        assert [row.id for row in library.search(sign, TODAY)] == [tickets[-1].id]
    assert sorted(name for name, _ in library.customers()) == sorted(HOSTILE_NAMES)


def test_customers_are_counted_once_whatever_the_spelling(library):
    library.save(priced(customer="acme  ltd"))
    library.save(priced(customer="Acme Ltd"), library.send(priced(customer="ACME LTD")))
    library.save(priced())
    assert library.customers() == [("Acme Ltd", 2)]


def test_delete_takes_earlier_revisions_and_undo_brings_them_back(library):
    second = library.send(priced(message="2"), library.send(priced()))
    draft = library.save(priced(message="3"), second)
    before = found(library, earlier=True)
    gone = library.delete([second.id])
    assert found(library, earlier=True) == [("Q-0001 rev 3", "draft")]
    library.undelete(gone)
    assert found(library, earlier=True) == before
    assert library.delete([draft.id]) == [draft.id]
    assert found(library) == [("Q-0001 rev 2", "sent")]


def test_an_erased_quote_leaves_no_trace_and_its_number_stays_used(library):
    kept, ticket = library.save(priced()), library.save(priced(customer="Forgetme"))
    library.erase([*library.delete([ticket.id]), kept.id])
    assert found(library, status="deleted") == []
    assert b"orgetme" not in library.path.read_bytes()
    assert library.save(priced()).reference == "Q-0003"
    assert library.ticket(kept.id) == kept


def test_a_duplicate_is_a_new_quote_with_the_same_price(library):
    _, quote = library.load(library.send(priced(customer="Acme")).id)
    copy = priced_again(duplicate(quote, Seller()), date(2027, 1, 1))
    assert library.save(copy).reference == "Q-0002"
    assert (copy.conditions.day, copy.totals) == (date(2027, 1, 1), priced().totals)


def test_the_first_format_still_opens(library):
    library.path.parent.mkdir()
    shutil.copy(Path(__file__).parents[1] / "samples" / "library-v1.sqlite", library.path)
    draft, won = library.search("example foods", TODAY)
    assert (draft.reference, won.status) == ("Q-0001 rev 2", "won")
    opened = priced_again(library.load(won.id)[1])
    assert opened.bills[0].total == Decimal("84325.34")
    assert opened.quote.sites[1].meter is not None
    assert drift(opened) is None
    assert (
        library.save(replace(opened, quote=duplicate(opened.quote, Seller()))).reference == "Q-0002"
    )


def test_a_newer_format_is_refused_and_left_alone(library):
    library.save(priced())
    with closing(sqlite3.connect(library.path)) as db:
        db.execute("PRAGMA user_version = 99")
    before = library.path.read_bytes()
    with pytest.raises(InputError, match="format version 99, from a newer Gridquote"):
        library.save(priced())
    assert library.path.read_bytes() == before
