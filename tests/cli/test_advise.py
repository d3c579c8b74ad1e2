import json
from decimal import Decimal

import pytest

from tariffs.cli import main
from tests.analysis.savings.sites import FARM, FARM_USE, GAS, GRID, YEAR

SITES = [
    GAS | {"name": "Boiler"},
    GRID | YEAR | {"name": "Mill", "mic_kva": 10000},
    FARM | FARM_USE | {"name": "Farm"},
]


@pytest.fixture
def run(tmp_path, capsys):
    def run(command, sites, *flags, status=0):
        path = tmp_path / "request.json"
        path.write_text(json.dumps({"sites": sites}), encoding="utf-8")
        assert main([command, str(path), *flags]) == status
        printed = capsys.readouterr()
        return json.loads(printed.out) if "--json" in flags else printed.out + printed.err

    return run


def test_each_change_can_be_fed_back_to_price(run):
    def total(site):
        return Decimal(run("price", [site], "--json")["sites"][0]["total"])

    result = run("advise", SITES, "--json")
    assert [site["name"] for site in result["sites"]] == ["Boiler", "Mill", "Farm"]
    for site, advised in zip(SITES, result["sites"], strict=True):
        assert advised["advice"][0]["change"]
        for advice in advised["advice"]:
            assert list(advice) == ["code", "text", "yearly_saving", "change"]
            assert total(site) - total(site | advice["change"]) == Decimal(advice["yearly_saving"])


def test_the_amounts_can_be_chosen(run):
    flags = ["--headroom", "33", "--trim", "0", "--shift", "20%", "--json"]
    (site,) = run("advise", SITES[1:2], *flags)["sites"]
    assert [each["change"] for each in site["advice"]] == [
        {"mic_kva": "7000"},
        {"day_percent": "56"},
    ]


def test_the_ranked_total_takes_one_saving_a_site_and_keeps_currencies_apart(run):
    best = [
        Decimal(s["advice"][0]["yearly_saving"]) for s in run("advise", SITES, "--json")["sites"]
    ]
    ranking = run("advise", SITES).partition("Site  ")[2].splitlines()
    assert ranking[1].split()[:4] == ["Mill", "Lower", "the", "MIC"]
    assert ranking[-3].endswith(f" €{best[0] + best[1]:,}")
    assert ranking[-2].endswith(f" NZ${best[2]:,}")


def test_bad_input_is_named(run):
    assert "[--headroom]" in run("advise", SITES, "--headroom", "-1", status=2)
    assert "[--trim]" in run("advise", SITES, "--trim", "lots", status=2)
    assert "Boiler" in run("advise", [SITES[0] | {"aq_mwh": "x"}], status=2)
