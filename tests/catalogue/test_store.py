import json
import shutil
from contextlib import suppress
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.catalogue import load_catalogue
from tariffs.catalogue.covering import gaps
from tariffs.catalogue.examples import check_examples, yearly_total
from tariffs.catalogue.loading import table_from_record, table_record
from tariffs.catalogue.store import delete_table, save_table
from tariffs.documents.opening import open_quote
from tariffs.documents.workbook import save_workbook
from tariffs.errors import InputError
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Quote, SiteEntry
from tariffs.quotes.records import quote_from_json, quote_to_json
from tests.catalogue.tables import bundled, every_kind, gas_record, gas_table, raised, written

SAMPLES = Path(__file__).parents[1] / "samples"
SITE = {"operator": "bgn", "aq_mwh": "10000", "mdq_mwh": "54.79"}


def test_bundled_tables_load_and_give_their_worked_examples():
    catalogue = load_catalogue()
    assert not catalogue.damaged and not catalogue.files
    assert sum(len(table.examples) for table in catalogue.of("bgn")) == 12
    for table in catalogue.tables:
        check_examples(table)


def test_every_kind_of_table_is_read_back_as_it_was_saved():
    for table in every_kind():
        made = save_table(raised(table, "3.333"))
        assert load_catalogue().get(table.operator, made.tariff) == made


def test_a_table_stored_in_format_1_still_prices(home):
    (home / "tariffs").mkdir(parents=True)
    shutil.copy(SAMPLES / "tariff-table-v1.json", home / "tariffs")
    # 54,790 × (100 - 2 ln 54.79) + 10,000,000 × 0.2, in cent.
    assert yearly_total(SITE, load_catalogue().get("bgn", "2040/41")) == Decimal("70402.96")


def test_replacing_may_rename_and_leaves_one_file(home):
    first = save_table(gas_table())
    save_table(gas_table(tariff="Winter 2030"), replacing=first)
    assert [table.tariff for table in load_catalogue().files] == ["Winter 2030"]
    assert len([*home.rglob("*.*")]) == 1


def test_an_edit_made_in_another_window_is_not_overwritten():
    first = save_table(gas_table())
    save_table(gas_table(source="Theirs"), replacing=first)
    with pytest.raises(InputError, match="another window"):
        save_table(gas_table(source="Mine"), replacing=first)
    assert load_catalogue().get("bgn", "2030/31").source == "Theirs"


def test_bundled_tables_are_read_only():
    with pytest.raises(InputError, match="read-only"):
        delete_table(bundled())
    with pytest.raises(InputError, match="read-only"):
        save_table(gas_table(2012), replacing=bundled())


def test_a_users_table_cannot_pass_for_a_bundled_one(home):
    written(home / "tariffs" / "copied.json", gas_record(origin="bundled"))
    assert load_catalogue().get("bgn", "2030/31").origin == "entered"
    assert save_table(gas_table(2031, origin="projected")).origin == "escalated"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tariff": "2012-13"}, "already has a table “2012-13”"),
        ({"valid_from": "2013-09-30"}, "overlap those of “2012/13”.*30 September 2013"),
        ({"tariff": "???"}, "a letter or a digit"),
        (
            {"examples": [{"site": {"aq_mwh": 50, "mdq_mwh": "0.37"}, "total": "756.09"}]},
            "example 1 comes to €755.08, but its printed total is €756.09",
        ),
        ({"examples": [{"site": {"aq": 50}, "total": 1}]}, "example 1 cannot be priced.*“aq”"),
        ({"examples": [{"site": {"meter_file": "a.csv"}, "total": 1}]}, "cannot use a meter file"),
    ],
)
def test_saving_refuses(changes, words):
    with pytest.raises(InputError, match=words):
        save_table(gas_table(**changes))
    assert not load_catalogue().files


@pytest.mark.parametrize("name", ["../../up", "CON", "a\\b:c*?", "Ōtākou 2030", "x" * 3000])
def test_any_name_gives_a_file_in_the_tables_folder(home, name):
    table = save_table(gas_table(tariff=name))
    assert load_catalogue().files[table].parent == home / "tariffs" / "bgn"


def test_an_unusable_folder_gives_a_message(home):
    home.write_text("in the way", encoding="utf-8")
    with pytest.raises(InputError, match="was not saved"):
        save_table(gas_table())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "damaged at line 1"),
        (b'{"format_version": 1, "oper', "damaged at line 1"),
        (bytes(range(256)), "not readable text"),
        (b"[" * 100_000, "not a usable JSON file"),
        (b"[]", "no valid format_version"),
        ({"format_version": 3}, "format version 3, from a newer Gridquote"),
        ({"discount": 1}, "no field “discount”"),
        ({"bands": [{"above_mwh": 5, "capacity_a": 1, "commodity_a": 1}]}, "a hole before band 1"),
        ({"tariff": "Long", "valid_from": "2013-01-01"}, "overlap those of “2012/13”"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_file_is_named_and_kept_and_hides_no_other_table(home, content, words):
    before = len(load_catalogue().tables)
    if isinstance(content, dict):
        content = json.dumps(gas_record(**content)).encode()
    path = written(home / "tariffs" / "bgn" / "2030-31.json", None)
    path.write_bytes(content)
    save_table(gas_table())
    catalogue = load_catalogue()
    assert len(catalogue.tables) == before + 1
    assert [each.path for each in catalogue.damaged] == [path]
    assert words in catalogue.damaged[0].reason
    assert path.read_bytes() == content


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.decimals() | st.text(max_size=6),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=3,
)


@pytest.mark.parametrize("operator", ["bgn", "esbng", "otago", "rate_card"])
def test_junk_in_any_field_is_read_or_refused_but_never_crashes(operator):
    (table,) = (each for each in every_kind() if each.operator == operator)

    @given(st.data(), JUNK)
    def check(data, junk):
        record = holder = table_record(table)
        name = data.draw(st.sampled_from(sorted(record)))
        if isinstance(record[name], list) and record[name] and data.draw(st.booleans()):
            holder = record[name][0]
            name = data.draw(st.sampled_from(sorted(holder)))
        holder[name] = junk
        with suppress(InputError):
            read = table_from_record(record, "junk.json")
            assert table_from_record(table_record(read), "again").in_force == read.in_force

    check()


@pytest.mark.parametrize("action", ["edit", "delete"])
def test_editing_or_deleting_a_table_never_changes_a_saved_quote(tmp_path, action):
    table, today = save_table(gas_table(examples=())), date(2030, 12, 1)
    quote = Quote(sites=(SiteEntry(SITE),))
    priced = price_quote(quote, load_catalogue(), today)
    save_workbook(priced, tmp_path / "quote.xlsx")
    stored = quote_to_json(priced.frozen())
    if action == "edit":
        save_table(gas_table(examples=(), **table.scaled_rates(lambda _: 2)), replacing=table)
    else:
        delete_table(table)
    now = load_catalogue()
    for saved in (open_quote(tmp_path / "quote.xlsx", now), quote_from_json(stored, "library")):
        (bill,) = price_quote(saved, now, today).bills
        assert (bill.table, bill.total) == (table, Decimal("84325.34"))
    assert price_quote(quote, now, today).bills[0].table != table


def test_gaps_run_between_tables_and_up_to_today():
    series = load_catalogue().of("bgn")
    assert [str(gap) for gap in gaps(series, date(2014, 1, 1))] == [
        "1 October 2006 to 30 September 2007",
        "1 October 2008 to 30 September 2012",
        "1 October 2013 to 1 January 2014",
    ]
    assert len(gaps(series, date(2013, 9, 30))) == 2
    assert len(gaps([*series, gas_table(origin="example")], date(2013, 9, 30))) == 3
