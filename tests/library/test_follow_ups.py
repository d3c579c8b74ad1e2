import shutil
import sqlite3
from contextlib import closing
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import pytest

from tariffs.catalogue import load_catalogue
from tariffs.errors import InputError
from tariffs.library import schema
from tariffs.library.follow_ups import follow_ups, margin_won, note_renewal
from tariffs.library.renewal import renewal
from tariffs.periods import Month
from tariffs.quotes.quote import Seller
from tests.library.quotes import BOILER, TODAY, offer, priced, priced_again

# Half a cent on 10,000 MWh.
MARGIN_A_YEAR = Decimal(50_000)


def win(library, start, option=0, day=TODAY, ticket=None, **details):
    ticket = library.send(offer(start, **details), ticket)
    library.set_status(ticket.id, "won", option, day)
    return ticket


def ending(library, today=TODAY):
    return [row.customer for row in follow_ups(library, today).ending]


def test_winning_records_the_option_with_its_total_and_its_last_day(library):
    win(library, "2026-04-01", option=1)
    (row,) = library.search("", TODAY)
    assert (row.option_names[row.taken], row.ends) == ("24 months", "2028-03-31")
    assert row.net == {"EUR": offer("2026-04-01").showing(1).totals["EUR"].net}
    library.set_status(row.id, "lost")
    assert library.search("", TODAY)[0].net == {"EUR": offer("2026-04-01").totals["EUR"].net}
    assert margin_won(library) == []
    with pytest.raises(InputError, match="no such option"):
        library.set_status(row.id, "won", 2)


def test_sent_offers_lapse_within_a_fortnight_soonest_first(library):
    for days in (15, 14, 0):
        library.send(priced(customer=str(days), valid_until=str(TODAY + timedelta(days))))
    library.save(priced(customer="draft", valid_until=str(TODAY)))
    assert [row.customer for row in follow_ups(library, TODAY).lapsing] == ["0", "14"]
    assert [row.customer for row in follow_ups(library, date(2026, 3, 3)).lapsing] == ["14", "15"]


def test_contracts_end_within_six_months_or_have_just_ended(library):
    for start in ("2025-09-03", "2025-09-02", "2025-01-01", "2024-11-01"):
        win(library, start, customer=start)
    win(library, "2025-06-01", option=1, customer="took 24 months")
    library.set_status(library.send(priced(customer="no term")).id, "won")
    assert ending(library) == ["2025-01-01", "2025-09-02"]


def test_a_contract_is_followed_up_until_its_renewal_is_settled(library):
    won = win(library, "2025-06-01", customer="A")
    draft = library.save(offer("2026-06-01", customer="A"))
    note_renewal(library, won.id, draft.number)
    assert follow_ups(library, TODAY).ending[0].renewal == draft.id
    library.delete([draft.id])
    assert follow_ups(library, TODAY).ending[0].renewal is None
    library.undelete([draft.id])
    library.set_status(library.send(offer("2026-06-01", customer="A"), draft).id, "lost")
    assert ending(library) == []


def test_margin_is_added_up_by_the_month_of_winning(library):
    win(library, "2026-04-01", day=date(2026, 1, 31))
    again = win(library, "2026-04-01", option=1, day=date(2026, 1, 5))
    library.set_status(again.id, "won", 1, TODAY)
    win(library, "2026-04-01")
    library.delete([win(library, "2026-04-01").id])
    assert margin_won(library) == [
        (Month(2026, 3), 1, {"EUR": MARGIN_A_YEAR}),
        (Month(2026, 1), 2, {"EUR": 3 * MARGIN_A_YEAR}),
    ]


@pytest.mark.parametrize(("next_start", "contracts"), [("2025-06-01", 1), ("2026-06-01", 2)])
def test_a_revision_won_for_the_same_days_counts_once(library, next_start, contracts):
    first = win(library, "2025-06-01")
    win(library, next_start, ticket=first)
    assert margin_won(library)[0][1:] == (contracts, {"EUR": contracts * MARGIN_A_YEAR})
    assert len(ending(library)) == 2 - contracts


@pytest.mark.parametrize("all_in", [False, True])
def test_a_renewal_follows_on_with_the_old_rates_as_the_present_ones(all_in):
    fee = {"label": "Set-up", "per": "once", "rate": 90}
    site = BOILER | {"own_charges": [fee], "present_charges": [fee]}
    won = priced_again(offer("2024-03-01", site, all_in=all_in, number="Q-7").frozen()).showing(1)
    quote = renewal(won, Seller(company="Us"), load_catalogue(), TODAY)
    assert (quote.details.number, quote.details.term.start) == ("", date(2026, 3, 1))
    assert quote.sites[0].fields["present_charges"] == [
        {"label": "Supply", "per": "kwh", "rate": "5", "rate_in": "cents"}
    ]
    savings = [option.totals["EUR"].saving for option in priced_again(quote).options]
    assert savings == [-MARGIN_A_YEAR - 90, -90]


def test_a_contract_won_before_options_were_kept_is_followed_up(library):
    win(library, "2025-06-01", customer="Old", options=[], own_charges=[])
    old = library.path.with_name("old.sqlite")
    with closing(sqlite3.connect(old, isolation_level=None)) as db:
        schema.upgrade(db, to=2)
        db.execute("ATTACH ? AS new", (str(library.path),))
        for table in ("revisions", "contents"):
            names = ", ".join(row[1] for row in db.execute(f"PRAGMA main.table_info({table})"))
            db.execute(f"INSERT INTO {table} SELECT {names} FROM new.{table}")
    old.replace(library.path)
    found = follow_ups(library, TODAY)
    assert [(row.customer, row.ends) for row in found.ending] == [("Old", "2026-05-31")]
    assert found.won == [(Month(2026, 3), 1, {})]


def test_the_sample_of_format_4_keeps_its_win(library):
    library.path.parent.mkdir(exist_ok=True)
    shutil.copy(Path(__file__).parents[1] / "samples" / "library-v4.sqlite", library.path)
    found = follow_ups(library, TODAY)
    assert [(row.taken, row.ends) for row in found.ending] == [(1, "2026-05-31")]
    assert found.won[-1] == (Month(2024, 5), 1, {"EUR": 2 * MARGIN_A_YEAR})
