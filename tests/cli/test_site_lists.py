import json
from pathlib import Path

import pytest

from tariffs.cli import main
from tests.documents.site_list.lists import write_days

FILES = Path(__file__).parents[1] / "documents" / "site_list" / "files"
TENDER = ["--set", "operator=esbng", "--set", "assume_peak=true", "--column", "MIC=mic_kva"]


@pytest.fixture
def price(capsys):
    def run(path, *options):
        status = main(["price", str(FILES / path), "--json", *map(str, options)])
        out, said = capsys.readouterr()
        assert status == (0 if out else 2)
        return json.loads(out)["totals"]["EUR"]["net"] if out else None, said

    return run


@pytest.mark.parametrize(
    ("name", "net", "words"),
    [
        ("total-row-with-operator.xlsx", "23165.95", "Row 4 is a total"),
        ("duplicate-operator-name.xlsx", "43830.08", "0123456 is in row 2 and row 3"),
        ("duplicate-copied-sheet.xlsx", "23165.95", "“Last year” repeats"),
        ("filtered-rows.xlsx", "23165.95", "hidden"),
        ("two-row-header.xlsx", "23165.95", ""),
        ("merged-operator.xlsx", "23165.95", ""),
        ("heading-eac.xlsx", "21915.04", ""),
        ("na-in-alternative-column.xlsx", "23052.92", ""),
        ("unit-in-number-format.xlsx", None, "shows its figures in MWh"),
        ("point-thousands.csv", None, "120.000 or 120000 ?"),
        ("formula-no-value.xlsx", None, "Tariff year holds a formula with no result"),
        ("error.xls", None, "Tariff year holds the error #N/A"),
    ],
)
def test_lists_as_customers_send_them(price, name, net, words):
    total, said = price(f"list-{name}")
    assert (total, words in said, bool(said)) == (net, True, bool(words))


def test_a_tender_is_asked_about_priced_and_remembered_on_request(price):
    assert '--column "MIC=FIELD"' in price("tender.xlsx")[1]
    total, said = price("tender.xlsx", *TENDER)
    assert (float(total), "“Cost Centre”" in said) == (pytest.approx(328_749.76, abs=3), True)
    assert price("tender.xlsx")[0] is None
    price("tender.xlsx", *TENDER, "--remember")
    again, said = price("tender.xlsx")
    assert (again, '--column "MIC=mic_kva"' in said) == (total, True)


@pytest.mark.parametrize(
    ("option", "words"),
    [
        (["--column", "MIC"], "is not HEADING=FIELD"),
        (["--column", "MEC=mic_kva"], "no column “MEC”"),
        (["--set", "voltag=LV"], "Did you mean “voltage”?"),
        (["--set", "operator=nobody"], "is no operator"),
        (["--sheet", "Gas"], "Use “Electricity sites”"),
        (["--meters", "nowhere"], "no file or folder"),
    ],
)
def test_a_wrong_answer_is_refused(price, option, words):
    total, said = price("tender.xlsx", *TENDER, *option)
    assert (total, words in said) == (None, True)


def test_a_folder_of_meter_files_is_matched(price, tmp_path):
    path = tmp_path / "sites.csv"
    path.write_text("Site,GPRN,AQ (kWh),SOQ (kWh)\nMill,1234567,73000,200", encoding="utf-8")
    typed, _ = price(path, "--set", "operator=bgn")
    path.write_text("Site,GPRN\nMill,1234567", encoding="utf-8")
    write_days(tmp_path / "1234567.csv", 200, heading="Value")
    options = ["--set", "operator=bgn", "--meters", tmp_path]
    assert "--set meter_unit=ANSWER" in price(path, *options)[1]
    total, said = price(path, *options, "--set", "meter_unit=kWh")
    assert (total, said) == (typed, "Warning: 1 of 1 site got a meter file.\n")
