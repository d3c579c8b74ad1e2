import json
from decimal import Decimal
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from tariffs.catalogue import load_catalogue
from tariffs.catalogue.examples import yearly_total
from tariffs.catalogue.exchange import export_tables, import_tables, preview_import
from tariffs.catalogue.schema import table_schema
from tariffs.catalogue.store import save_table
from tariffs.errors import InputError
from tests.catalogue.tables import bundled, every_kind, gas_record, gas_table, raised, written

ROOT = Path(__file__).parents[2]


def preview(tmp_path, *records):
    path = written(tmp_path / "shared.json", {"format_version": 1, "tables": records})
    return preview_import([path], load_catalogue())


def test_tables_reach_a_colleague_unchanged(tmp_path, monkeypatch):
    made = [save_table(raised(table)) for table in every_kind()]
    export_tables([bundled(), *made], tmp_path / "shared.json")
    monkeypatch.setenv("GRIDQUOTE_HOME", str(tmp_path / "colleague"))
    incoming = preview_import([tmp_path / "shared.json"], load_catalogue())
    assert [each.action for each in incoming] == ["same", *["add"] * len(made)]
    assert not load_catalogue().files
    import_tables(incoming)
    assert set(load_catalogue().files) == set(made)


def test_a_file_shared_in_format_1_still_imports():
    import_tables(preview_import([ROOT / "tests/samples/tariff-tables-v1.json"], load_catalogue()))
    tables = {table.operator: table for table in load_catalogue().files}
    assert set(tables) == {"bgn", "esbng", "otago", "rate_card"}
    # €1 a day for 365 days, and 1,000 kWh at 5 cent.
    assert yearly_total({"annual_kwh": 1000}, tables["rate_card"]) == Decimal("415.00")


def test_the_preview_lists_what_a_replacement_changes(tmp_path):
    save_table(gas_table(examples=()))
    theirs = gas_record(examples=[])
    theirs["bands"][3]["capacity_a"] = "429.842"
    (each,) = preview(tmp_path, theirs)
    _, changes, slips, _ = each.changes(load_catalogue())
    assert each.action == "replace"
    assert changes == ["Bands, row 4, Capacity a: 42.9842 → 429.842 (+900%)"]
    assert "about 10 times" in slips[0]


def test_one_refused_table_does_not_hide_the_others(tmp_path):
    incoming = preview(
        tmp_path,
        gas_record(2031, colour="red"),
        gas_record(2012, source="Altered"),
        gas_record(),
        gas_record(tariff="Same days"),
        7,
    )
    assert [each.action for each in incoming] == ["add", *["refuse"] * 4]
    faults = ["no field “colour”", "read-only", "overlap those of “2030/31”", "table 5"]
    for each, words in zip(incoming[1:], faults, strict=True):
        assert words in str(each.error)


def test_a_mid_year_change_fits_once_the_old_table_is_shortened(tmp_path):
    save_table(gas_table())
    later = gas_record(tariff="2030/31 from April", valid_from="2031-04-01")
    import_tables(preview(tmp_path, later, gas_record(valid_to="2031-03-31")))
    assert [table.in_force.days for table in load_catalogue().of("bgn")[-2:]] == [182, 183]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({"format_version": 3, "tables": []}, "format version 3"),
        ({"format_version": 1, "tables": []}, "no list of tables"),
        ({"format_version": 1, "tables": [{}], "note": ""}, "no field “note”"),
        ({"format_version": 1, "tables": [{}] * 201}, "limit of 200 tables"),
        ({"sites": []}, "holds no tariff table"),
    ],
)
def test_a_file_is_refused_whole(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        preview_import([written(tmp_path / "shared.json", content)], load_catalogue())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_notepad_is_read(tmp_path, encoding):
    path = tmp_path / "shared.json"
    text = json.dumps(gas_record(source="Bord Gáis, €"), indent=2, ensure_ascii=False)
    path.write_text(text, encoding=encoding, newline="\r\n")
    assert preview_import([path], load_catalogue())[0].table == gas_table(source="Bord Gáis, €")


def test_a_code_page_is_not_guessed(tmp_path):
    path = tmp_path / "shared.json"
    path.write_bytes(json.dumps(gas_record(source="Газ"), ensure_ascii=False).encode("cp1251"))
    with pytest.raises(InputError, match="Save it as UTF-8"):
        preview_import([path], load_catalogue())


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def test_the_published_schema_is_current():
    remedy = "Run: gridquote-cli tariffs schema docs/tariff-table.schema.json"
    assert read(ROOT / "docs/tariff-table.schema.json") == table_schema(), remedy


def test_the_schema_accepts_bundled_kept_and_exported_tables_and_no_wrong_one(tmp_path):
    Draft202012Validator.check_schema(table_schema())
    validator = Draft202012Validator(table_schema())
    export_tables([raised(table) for table in every_kind()], tmp_path / "all.json")
    paths = [*ROOT.glob("resources/tariffs/*/*.json"), *ROOT.glob("tests/samples/tariff-table*")]
    assert len(paths) >= 7
    for path in (*paths, tmp_path / "all.json"):
        validator.validate(read(path))
    for wrong in ({"colour": "red"}, {"format_version": 3}, {"bands": [{"above_mwh": "none"}]}):
        assert not validator.is_valid(gas_record(**wrong))
