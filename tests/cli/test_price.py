import json
import os
import subprocess
import sys

import pytest

from tariffs.cli import main
from tests.pricing import HISTORIC

BOILER = {"name": "Boiler house", "operator": "bgn", "aq_mwh": 10000, "mdq_mwh": "54.79"}


@pytest.fixture
def request_file(tmp_path):
    def write(content, encoding="utf-8"):
        path = tmp_path / "request.json"
        path.write_text(content if isinstance(content, str) else json.dumps(content), encoding)
        return str(path)

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_result(request_file, capsys, encoding):
    assert main(["price", request_file({"sites": [BOILER]}, encoding), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    (site,) = result["sites"]
    assert (site["tariff"], site["currency"], site["total"]) == ("2012/13", "EUR", "84325.34")
    expected = {
        "code": "capacity",
        "label": "Capacity charge",
        "period": "2012/13",
        "quantity": "54790",
        "unit": "peak-day kWh",
        "rate": "123.279273",
        "rate_unit": "c/peak-day kWh",
        "amount": "67544.71",
        "working": "139.5175 - 4.0560 × ln(54.79)",
        "source": "CER/12/144, capacity charges",
    }
    assert expected.items() <= site["lines"][0].items()
    assert site["notices"][0]["code"] == "table_expired"


def test_readable_result_and_workbook(tmp_path, capsys):
    workbook = str(tmp_path / "quote.xlsx")
    assert main(["price", str(HISTORIC), "--xlsx", workbook]) == 0
    printed = capsys.readouterr().out
    assert "€84,325.34" in printed
    assert "Total in NZD" in printed
    assert main(["price", workbook]) == 0
    assert capsys.readouterr().out == printed


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "request.json"),
        ('{"sites": [', "line 1"),
        ("[]", "JSON object"),
        ({"sites": []}, "no sites"),
        ({"sites": [BOILER], "costumer": "X"}, "Did you mean “customer”?"),
        ('{"sites": [{"operator": "bgn", "aq_mwh": NaN, "mdq_mwh": 1}]}', "[aq_mwh]"),
        ('{"sites": [{"operator": "bgn", "aq_mwh": 1, "aq_mwh": 2}]}', "twice"),
        ({"sites": [BOILER | {"aq_mwh": -1}]}, "Boiler house: Annual quantity"),
        ({"sites": [BOILER | {"operator": "gas"}]}, "bgn"),
        ({"sites": [{"operator": "bgn", "meter_file": "gone.csv"}]}, "gone.csv"),
        ({"sites": [BOILER], "term": {"start": "soon", "months": 12}}, "[term.start]"),
    ],
)
def test_bad_input_gives_a_sentence_and_status_2(request_file, capsys, content, words):
    assert main(["price", request_file(content)]) == 2
    printed = capsys.readouterr()
    assert words in printed.err
    assert printed.out == ""


def test_every_wrong_site_is_named(request_file, capsys):
    sites = [BOILER | {"name": "A", "aq_mwh": "x"}, BOILER, BOILER | {"name": "B", "mdq_mwh": 0}]
    assert main(["price", request_file({"sites": sites})]) == 2
    assert [line[:2] for line in capsys.readouterr().err.splitlines()] == ["A:", "B:"]


def test_a_workbook_never_replaces_the_file_being_priced(tmp_path, capsys):
    path = tmp_path / "request.json"
    path.write_bytes(HISTORIC.read_bytes())
    assert main(["price", str(path), "--xlsx", str(path)]) == 2
    assert path.read_bytes() == HISTORIC.read_bytes()


def test_the_command_line_runs_without_qt_on_a_narrow_code_page(tmp_path):
    program = (
        "import sys; from tariffs.cli import main; status = main(sys.argv[1:]); "
        "assert 'PySide6' not in sys.modules; sys.exit(status)"
    )
    run = subprocess.run(
        [sys.executable, "-c", program, "price", HISTORIC, "--xlsx", tmp_path / "quote.xlsx"],
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "cp850"},
    )
    assert (run.returncode, run.stderr) == (0, b"")
    assert b"84,325.34" in run.stdout
