"""`gridquote-cli model`."""

import json

import pytest
from openpyxl import load_workbook

from tariffs.cli import main
from tests.operators.otago.cost_model.small_network import HYDRO
from tests.operators.otago.cost_model.test_files import SAMPLE


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        assert main([str(each) for each in arguments]) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return run


def test_a_new_model_lists_what_is_not_published_and_is_never_overwritten(run, tmp_path):
    path = tmp_path / "model.json"
    run("model", "new", path)
    assert "Book value is needed. Fill it in. [assets.0.value]" in run(
        "model", "show", path, status=2
    )
    assert "exists already" in run("model", "new", path, "--example", status=2)


def test_the_example_is_printed_marked_and_reconciled(run, tmp_path):
    run("model", "new", tmp_path / "model.json", "--example")
    printed = run("model", "show", tmp_path / "model.json")
    closing = printed.split("Reconciliation (illustrative)")[1]
    assert "Total NZ$10,389,814.00 NZ$10,389,814.00 NZ$0.00" in " ".join(closing.split())


def test_json_gives_each_step(run):
    record = json.loads(run("model", "show", SAMPLE, "--json"))
    assert record["illustrative"] is False
    assert record["steps"][-1]["rows"][0] == ["Mill", "11000.00", "11000.00", "0.00"]


def test_the_workbook_has_results_and_inputs_as_numbers(run, tmp_path):
    run("model", "show", SAMPLE, "--xlsx", tmp_path / "model.xlsx")
    book = load_workbook(tmp_path / "model.xlsx", data_only=True)
    rows = [[c for c in row if c is not None] for sheet in book for row in sheet.values]
    assert ["Domestic", 26606.25, 26606.25, 0] in rows
    assert ["Subtransmission lines", 40000, 20000] in rows


def test_a_table_is_added_once_and_prices_a_request(run, tmp_path):
    add = ("model", "table", SAMPLE, "--as", "2000/01", "--from", "2000-04-01")
    assert "2000/01 (derived), for 1 April 2000 to 31 March 2001" in run(*add)
    assert "2000/01" in run(*add, status=2)
    assert "--from" in run(*add[:5], status=2)
    request = tmp_path / "request.json"
    request.write_text(json.dumps({"sites": [HYDRO | {"operator": "otago"}]}), "utf-8")
    assert json.loads(run("price", request, "--json"))["sites"][0]["total"] == "2350.00"
