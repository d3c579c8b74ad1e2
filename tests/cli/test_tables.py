import json
from decimal import Decimal

import pytest

from tariffs.catalogue import load_catalogue
from tariffs.catalogue.schema import table_schema
from tariffs.catalogue.store import save_table
from tariffs.cli import main
from tests.catalogue.tables import bundled, gas_record, raised, written

ESCALATE = ("escalate", "bgn", "2012/13", "--as", "2013/14", "--percent")


@pytest.fixture
def tariffs(capsys):
    def run(*arguments, status=0):
        assert main(["tariffs", *map(str, arguments)]) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return run


def test_an_escalated_table_is_listed_and_prices(tariffs, tmp_path, capsys):
    tariffs(*ESCALATE, "10")
    assert {
        "operator": "bgn",
        "tariff": "2013/14",
        "valid_from": "2013-10-01",
        "valid_to": "2014-09-30",
        "origin": "escalated",
    } in json.loads(tariffs("list", "--json"))
    site = {"operator": "bgn", "aq_mwh": 50, "mdq_mwh": 0.37}
    main(["price", str(written(tmp_path / "request.json", {"sites": [site]})), "--json"])
    assert json.loads(capsys.readouterr().out)["sites"][0]["total"] == "830.60"


@pytest.mark.parametrize(
    ("given", "capacity", "commodity"),
    [
        (["capacity=4.14", "commodity=2.29"], "1.0414", "1.0229"),
        (["Capacity=4.14%", "--percent", "-2"], "1.0414", "0.98"),
        (["commodity=5"], "1", "1.05"),
    ],
)
def test_percentages_by_charge(tariffs, given, capacity, commodity):
    tariffs(*ESCALATE, *given)
    old, new = bundled().bands[2], bundled("bgn", "2013/14").bands[2]
    assert new.capacity_b / old.capacity_b == Decimal(capacity)
    assert new.commodity_a / old.commodity_a == Decimal(commodity)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((*ESCALATE, "energy=3"), "no charge “energy”. Use capacity or commodity"),
        ((*ESCALATE, "3", "4"), "two percentages"),
        ((*ESCALATE, "lots"), "“lots” is not a number"),
        (("escalate", "bgn", "2012/13", "--as", "2007/08", "--percent", 1), "already has a table"),
        (("escalate", "gas", "2012/13", "--as", "x", "--percent", 1), "“gas” is no operator"),
        (("export", "bgn", "1990", "out.json"), "no Bord Gáis Networks table “1990”"),
        (("export", "bgn", "2012/13", "no/such/out.json"), "does not exist"),
        (("delete", "bgn", "2012/13"), "read-only"),
        (("add", "absent.json"), "no file"),
    ],
)
def test_refusals(tariffs, arguments, words):
    assert words in tariffs(*arguments, status=2)
    assert not load_catalogue().files


def test_export_delete_check_and_add(tariffs, tmp_path):
    path = tmp_path / "out.json"
    tariffs(*ESCALATE, "3")
    table = bundled("bgn", "2013/14")
    tariffs("export", "bgn", "2013/14", path)
    assert "already here" in tariffs("add", path)
    tariffs("delete", "bgn", "2013/14")
    assert "157.6038 → 162.331914 (+3%)" in tariffs("check", path)
    assert not load_catalogue().files
    tariffs("add", path)
    assert [*load_catalogue().files] == [table]


def test_add_replaces_only_when_told_to(tariffs, tmp_path):
    tariffs("add", written(tmp_path / "a.json", gas_record()))
    other = written(tmp_path / "b.json", gas_record(source="Corrected"))
    assert "--replace" in tariffs("add", other, status=2)
    tariffs("add", other, "--replace")
    assert bundled("bgn", "2030/31").source == "Corrected"


@pytest.mark.parametrize("command", ["add", "check"])
def test_a_file_with_a_wrong_table_adds_nothing_and_names_each_fault(tariffs, tmp_path, command):
    holed = gas_record(2031)
    holed["bands"][2]["above_mwh"] = "15000"
    tables = [gas_record(), holed, gas_record(2032, format_version=3), gas_record(2007, tariff="B")]
    path = written(tmp_path / "shared.json", {"format_version": 1, "tables": tables})
    message = tariffs(command, path, status=2)
    for words in ("a hole before band 3", "format version 3", "overlap those of “2007/08”"):
        assert words in message
    assert not load_catalogue().files


def test_a_damaged_table_is_a_warning(home, capsys):
    written(home / "tariffs" / "bad.json", {})
    assert main(["tariffs", "list"]) == 0
    printed = capsys.readouterr()
    assert "2012/13" in printed.out
    assert "bad.json" in printed.err


def test_illustrative_rates_are_listed_as_such(tariffs):
    save_table(raised(bundled("otago", "1999/00").model_copy(update={"illustrative": True})))
    assert "escalated, illustrative" in tariffs("list")


def test_schema(tariffs, tmp_path):
    tariffs("schema", tmp_path / "schema.json")
    assert json.loads((tmp_path / "schema.json").read_bytes()) == table_schema()
