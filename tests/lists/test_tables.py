import pytest

from tariffs.errors import InputError
from tariffs.files.grid import Grid
from tariffs.files.shown import Look
from tariffs.lists.columns import check_layout, columns_of, left_out_note, require_settled
from tariffs.lists.layouts import Layout
from tariffs.lists.tables import Sheet, find_table, heading_key

WORDS = {"site": ["name"], "fuel": ["fuel"], "use": ["kwh", "mwh"], "usekwh": ["kwh"]}
WORDS |= {"daykwh": ["day"], "dayusekwh": ["day"]}
LABELS = {"name": "Name", "fuel": "Fuel", "kwh": "Use (kWh)", "mwh": "Use (MWh)", "day": "Day"}
DATA = ["Mill", "Gas", 5, 3]


def meanings(heading):
    return WORDS.get(heading_key(heading), [])


def table(*rows, merged=(), **options):
    sheet = Sheet(Grid("Sheet", [list(row) for row in rows]), Look(merged=list(merged)))
    return find_table(sheet, meanings, **options)


@pytest.mark.parametrize(
    ("above", "headings", "titles"),
    [
        ([["Tender"], [], ["Site", "Fuel", "Use", "Day"]], "Site|Fuel|Use|Day", ["Tender"]),
        ([["Site", "Acme"], ["Site", "Fuel", "Use", "Day"]], "Site|Fuel|Use|Day", ["Site Acme"]),
        (
            [["Site", "Fuel", "Use", "Day"], ["", "", "kWh", "(kWh)"]],
            "Site|Fuel|Use (kWh)|Day (kWh)",
            [],
        ),
        (
            [["Site", "Fuel", "Old"], ["", "", "Use kWh", "Day kWh"]],
            "Site|Fuel|Old: Use kWh|Old: Day kWh",
            [],
        ),
        (
            [["", "", "", "Day"], ["Site", "Fuel", "Use", "Use"], ["", "", "kWh", "kWh"]],
            "Site|Fuel|Use (kWh)|Day Use (kWh)",
            [],
        ),
        ([["Site", "Use", "use"]], "Site|Use|use (column C)|Column D", []),
    ],
)
def test_headings_are_found_and_joined(above, headings, titles):
    found = table(*above, DATA)
    assert ("|".join(found.headings), found.titles) == (headings, titles)
    assert found.rows == [(len(above) + 1, DATA)]


def test_a_first_row_of_words_is_data():
    assert table(["Site", "Fuel"], ["Mill", "Gas"]).rows == [(2, ["Mill", "Gas"])]


def test_merged_cells_fill_their_rows_and_repeated_headings_go():
    rows = [["Site", "Fuel"], ["A", "Gas"], ["B"], [" "], ["Site", "Fuel"], ["C", ""]]
    found = table(*rows, merged=[((1, 1), (3, 1))])
    assert found.rows == [(2, ["A", "Gas"]), (3, ["B", "Gas"]), (6, ["C", ""])]


def test_unknown_headings_are_a_table_only_on_request():
    rows = [["Liste"], ["Nom", "Conso"], ["Mill", 5]]
    assert table(*rows) is None
    assert table(*rows, guess=True).headings == ["Nom", "Conso"]


def test_a_column_is_answered_guessed_asked_about_or_left_out():
    found = table(["Site", "Fuel", "Use", "Roof"], DATA)
    columns = columns_of(found, meanings, Layout())
    assert left_out_note(columns) == "These columns are not used: “Roof”."
    with pytest.raises(InputError, match=r'--column "Use=FIELD".* mwh for “Use \(MWh\)”'):
        require_settled(columns, LABELS)
    columns = columns_of(found, meanings, Layout({" USE": "mwh", "fuel": ""}))
    assert [column.field for column in columns] == ["name", "", "mwh", ""]


@pytest.mark.parametrize(
    ("layout", "words"),
    [(Layout({"Usage": "kwh"}), "no column “Usage”"), (Layout({}, {"fule": "gas"}), "“fuel”")],
)
def test_an_answer_that_would_change_nothing_is_refused(layout, words):
    with pytest.raises(InputError, match=words):
        check_layout(layout, ["Site", "Use"], LABELS)
