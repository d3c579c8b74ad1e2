import shutil
import sqlite3
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import pytest

from tariffs.catalogue import load_catalogue
from tariffs.catalogue.store import delete_table, save_table
from tariffs.cli import main
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.library.backups import back_up, copy_daily, last_copied, repair, restore
from tariffs.library.database import DamagedLibraryError, daily_copy_path
from tariffs.library.follow_ups import follow_ups
from tariffs.library.price_lists import PriceListStore
from tariffs.library.seller import Defaults, load_defaults, save_defaults, seller_path
from tariffs.library.store import Library
from tariffs.lists.layouts import Layout, remember, remembered
from tests.catalogue.tables import gas_table
from tests.library.quotes import TODAY, offer, priced

PAGE = 4096


def customers(library):
    return sorted(library.load(row.id)[1].details.customer for row in library.search("", TODAY))


def filled(library, names):
    for name in names:
        library.send(priced(customer=name))


def test_restoring_keeps_what_was_there_and_reuses_no_number(library, tmp_path):
    save_defaults(validate(Defaults, {"seller": {"company": "Us"}}))
    filled(library, "AB")
    back_up(library.path, target := tmp_path / "bäck up #1%.sqlite")
    filled(library, "C")
    seller_path().unlink()
    revisions, kept, *_ = restore(library.path, target)
    assert (revisions, customers(library)) == (2, ["A", "B"])
    assert customers(Library(kept)) == ["A", "B", "C"]
    assert library.save(priced()).number == "Q-0004"
    assert load_defaults().seller.company == "Us"


def test_a_window_that_was_open_during_a_restore_loses_nothing(library, tmp_path):
    back_up(library.path, tmp_path / "empty.sqlite")
    ticket = library.save(priced(customer="A"))
    restore(library.path, tmp_path / "empty.sqlite")
    assert library.save(priced(customer="A", number=ticket.number), ticket).number == "Q-0001"
    assert customers(library) == ["A"]


def test_restoring_over_a_damaged_library_keeps_the_damaged_file(library, tmp_path):
    filled(library, "A")
    back_up(library.path, tmp_path / "copy.sqlite")
    library.path.write_bytes(b"ruin" * 2000)
    assert restore(library.path, tmp_path / "copy.sqlite").kept.read_bytes() == b"ruin" * 2000
    assert customers(library) == ["A"]


@pytest.mark.parametrize("kind", ["empty", "text", "foreign", "cut", "missing", "itself"])
def test_only_a_whole_back_up_is_restored(library, tmp_path, kind):
    filled(library, "AB")
    source = library.path if kind == "itself" else tmp_path / "source.sqlite"
    before = library.path.read_bytes()
    if kind == "foreign":
        with closing(sqlite3.connect(source)) as db:
            db.execute("CREATE TABLE revisions (x)")
    elif kind in ("empty", "text", "cut"):
        source.write_bytes({"empty": b"", "text": b"Dear Sir", "cut": before[:-PAGE]}[kind])
    with pytest.raises(InputError, match="is not a back-up"):
        restore(library.path, source)
    assert library.path.read_bytes() == before


def test_a_damaged_library_never_replaces_a_good_back_up(library, tmp_path):
    filled(library, "ABCDEFGH")
    back_up(library.path, target := tmp_path / "copy.sqlite")
    library.path.write_bytes(library.path.read_bytes()[:-PAGE] + bytes(PAGE))
    with pytest.raises(DamagedLibraryError):
        back_up(library.path, target)
    with pytest.raises(InputError, match="the library itself"):
        back_up(library.path, library.path)
    assert len(customers(Library(target))) == 8


def test_whichever_page_is_ruined_repair_brings_back_all_up_to_the_daily_copy(library):
    names = [f"Customer {n:02}" for n in range(12)]
    filled(library, names)
    copy_daily(library.path, date.today())
    whole = library.path.read_bytes()
    for serial, start in enumerate(range(0, len(whole), PAGE), 13):
        ruined = whole[:start] + b"\xa5" * PAGE + whole[start + PAGE :]
        library.path.write_bytes(ruined)
        assert repair(library.path).kept.read_bytes() == ruined
        assert customers(library) == names
        assert library.save(priced()).number == f"Q-{serial:04}"


@pytest.mark.parametrize("damage", [lambda b: b[:-PAGE], lambda b: b[:-PAGE] + bytes(PAGE)])
def test_without_a_copy_repair_rescues_what_can_be_read(library, damage):
    filled(library, [f"Customer {n:02}" for n in range(20)])
    library.path.write_bytes(damage(library.path.read_bytes()))
    with pytest.raises(DamagedLibraryError, match="Repair the library"):
        customers(library)
    assert 14 <= repair(library.path).revisions == len(customers(library)) < 20


@pytest.mark.parametrize("lose", [lambda path: path.unlink(), lambda path: path.write_bytes(b"")])
def test_a_library_that_has_vanished_is_not_started_afresh(library, lose):
    filled(library, "AB")
    copy_daily(library.path, date.today())
    lose(library.path)
    with pytest.raises(DamagedLibraryError, match="gone missing"):
        library.save(priced())
    repair(library.path)
    assert (customers(library), library.save(priced()).number) == (["A", "B"], "Q-0003")


@pytest.mark.parametrize("has_back_up", [False, True])
def test_numbers_given_out_since_the_daily_copy_stay_used(library, tmp_path, has_back_up):
    filled(library, "A")
    copy_daily(library.path, date.today())
    back_up(library.path, target := tmp_path / "copy.sqlite")
    filled(library, "BC")
    library.path.write_bytes(b"ruined" * PAGE)
    restore(library.path, target) if has_back_up else repair(library.path)
    assert (customers(library), library.save(priced()).number) == (["A"], "Q-0004")


def test_the_sample_record_of_numbers_is_read(library):
    filled(library, "A")
    sample = Path(__file__).parents[1] / "samples" / "library-numbers-v1.json"
    shutil.copy(sample, library.path.with_name(f"{library.path.stem} numbers.json"))
    repair(library.path)
    assert library.save(priced()).number == "Q-0042"


def test_a_back_up_brings_back_tables_but_replaces_none(library, tmp_path):
    table = save_table(gas_table())
    back_up(library.path, target := tmp_path / "copy.sqlite")
    assert restore(library.path, target)[2:] == (0, [])
    edited = save_table(table.model_copy(update={"source": "Corrected"}), table)
    assert restore(library.path, target)[2:] == (0, [table.tariff])
    assert [*load_catalogue().files] == [edited]
    delete_table(edited)
    assert restore(library.path, target)[2:] == (1, [])
    assert [*load_catalogue().files] == [table]


def damage_quote(library, key):
    with closing(sqlite3.connect(library.path)) as db, db:
        db.execute("UPDATE contents SET quote = x'00' WHERE id = ?", (key,))


def test_one_damaged_quote_is_told_and_stops_no_daily_copy(library):
    first = library.send(priced(customer="A"))
    assert last_copied(library.path) is None
    copy_daily(library.path, date.today())
    assert last_copied(library.path).date() == date.today()
    damage_quote(library, first.id)
    filled(library, "B")
    with pytest.raises(DamagedLibraryError, match="All that is sound is in today's copy"):
        copy_daily(library.path, date.today() + timedelta(1))
    library.path.unlink()
    repair(library.path)
    assert customers(library) == ["A", "B"]


def test_a_ruined_library_does_not_pass_for_copied(library):
    filled(library, "A")
    copy_daily(library.path, date.today())
    made = last_copied(library.path)
    library.path.write_bytes(b"ruined" * PAGE)
    with pytest.raises(DamagedLibraryError, match="has been left as it is"):
        copy_daily(library.path, date.today() + timedelta(1))
    assert last_copied(library.path) == made


@pytest.mark.parametrize("loss", ["repair", "restore", "erase"])
def test_a_lost_revisions_number_stays_used(library, tmp_path, loss):
    first = library.send(priced())
    copy_daily(library.path, date.today())
    back_up(library.path, target := tmp_path / "copy.sqlite")
    second = library.send(priced(message="second"), first)
    if loss == "erase":
        library.delete([second.id])
        library.undelete([first.id])
        library.erase([second.id])
    elif loss == "restore":
        restore(library.path, target)
    else:
        library.path.write_bytes(b"ruined" * PAGE)
        repair(library.path)
    assert library.save(priced(message="third"), first).reference == "Q-0001 rev 3"


def test_editing_a_sent_quote_that_the_library_lost_makes_a_revision(library):
    sent = library.send(priced())
    library.path.write_bytes(b"ruined" * PAGE)
    repair(library.path)
    assert library.save(priced(number=sent.number), sent).reference == "Q-0001 rev 2"


def test_an_erased_name_is_in_no_file_whatever_sqlite_does_by_itself(library, home, monkeypatch):
    connect = sqlite3.connect

    def without_secure_delete(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute("PRAGMA secure_delete = OFF")
        return db

    monkeypatch.setattr(sqlite3, "connect", without_secure_delete)
    filled(library, "A")
    draft = library.save(priced(customer="Zebedee", message="zebedee " * 490))
    draft = library.save(priced(customer="Zebedee"), draft)
    with closing(sqlite3.connect(library.path)) as earlier_release, earlier_release:
        for words in ("words || printf('%.9000c', 'x') || customer", "''"):
            earlier_release.execute(f"UPDATE revisions SET words = {words}")
    copy_daily(library.path, date.today())
    made = last_copied(library.path)
    library.erase(library.delete([draft.id]))
    back_up(library.path, home / "later.sqlite")
    assert [f.name for f in home.iterdir() if b"zebedee" in f.read_bytes().lower()] == []
    assert customers(Library(daily_copy_path(library.path))) == ["A"]
    assert abs(last_copied(library.path) - made) < timedelta(milliseconds=1)


def test_remembered_columns_travel_in_a_back_up_and_replace_no_later_answer(
    library, tmp_path, home
):
    for heading in ("Tier", "Zone"):
        remember("prices", [heading], Layout({heading: "region"}))
    back_up(library.path, tmp_path / "copy.sqlite")
    (home / "layouts.json").unlink()
    remember("prices", ["Zone"], Layout({"Zone": ""}))
    restore(library.path, tmp_path / "copy.sqlite")
    assert remembered("prices", ["Tier"]).columns == {"Tier": "region"}
    assert remembered("prices", ["Zone"]).columns == {"Zone": ""}


@pytest.mark.parametrize("way", ["restore on a new computer", "repair"])
def test_price_lists_and_the_option_won_outlive_damage(library, tmp_path, home, way):
    (tmp_path / "list.csv").write_text("Fuel,Unit rate (c/kWh)\nGas,4.6\n", encoding="utf-8")
    assert main(["prices", "add", str(tmp_path / "list.csv"), "--as", "Autumn"]) == 0
    library.set_status(library.send(offer("2024-06-01")).id, "won", 1, TODAY)
    before = PriceListStore().get("Autumn").rows, follow_ups(library, TODAY)
    assert [row.taken for row in before[1].ending] == [1]
    back_up(library.path, target := tmp_path / "copy.sqlite")
    copy_daily(library.path, date.today())
    with closing(sqlite3.connect(library.path)) as db, db:
        db.execute("UPDATE price_lists SET content = x'00'")
    with pytest.raises(DamagedLibraryError):
        copy_daily(library.path, date.today() + timedelta(1))
    if way == "repair":
        repair(library.path)
    else:
        shutil.rmtree(home)
        restore(library.path, target)
    assert (PriceListStore().get("Autumn").rows, follow_ups(library, TODAY)) == before
