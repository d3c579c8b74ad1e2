"""On DTS-T, 2004, where a MWh costs the table's printed rates with no losses."""

import json
from datetime import date, timedelta
from decimal import Decimal

import openpyxl
import pytest

from tariffs.analysis.comparison.differences import sums_of
from tariffs.analysis.comparison.resettlement import resettle, with_revised_meter
from tariffs.analysis.comparison.statement import statement
from tariffs.cli import main
from tariffs.errors import InputError
from tests.library.quotes import BOILER, FARM, WORKS, priced, write_meter


def months(*night_mwh, first=1):
    return [
        {"month": f"2004-{number:02}", "day_mwh": 2000, "night_mwh": mwh, "peak_mw": 9}
        for number, mwh in enumerate(night_mwh, first)
    ]


def changes(site):
    return {(line.period, line.code): line.change for line in site.lines if line.change}


def resettled(original, revised, folder=None):
    (site,) = resettle(priced(original, folder=folder), priced(revised, folder=folder).quote.sites)
    return site


def test_a_corrected_month_differs_by_its_energy_charges_alone():
    site = resettled(WORKS | {"months": months(900, 900)}, WORKS | {"months": months(900, 1000)})
    assert changes(site) == {
        ("2004-02", "network_transfer"): 100 * Decimal("2.3665"),
        ("2004-02", "system_services"): 100 * Decimal("2.3927"),
    }
    assert statement([site]).headline == "The customer owes €475.92, before tax."


def test_months_that_the_revised_usage_lacks_are_no_refund_and_new_ones_no_charge():
    original = WORKS | {"months": months(900, 900)}
    site = resettled(original, WORKS | {"months": months(1000, 500, first=2)})
    assert {period for period, _ in changes(site)} == {"2004-02"}
    assert sums_of(site.lines).before == priced(original).bills[0].total
    assert site.notes == [
        "Left as charged, having no revised usage: January 2004.",
        "Left out, not having been charged: March 2004.",
    ]


def test_an_earlier_disconnection_is_a_refund_and_undoing_it_a_charge():
    whole = WORKS | {"months": months(900, 900)}
    cut = whole | {"connected_to": "2004-01-31"}
    february = priced(WORKS | {"months": months(900, first=2)}).bills[0].total
    assert sums_of(resettled(whole, cut).lines).change == -february
    assert sums_of(resettled(cut, whole).lines).change == february


def test_a_file_of_corrected_days_is_laid_over_the_original(tmp_path):
    write_meter(tmp_path / "first.csv", "2004-01-01", 60, 3000)
    write_meter(tmp_path / "fix.csv", "2004-02-10", 2, 3100)
    write_meter(
        tmp_path / "whole.csv",
        "2004-01-01",
        60,
        lambda t: 3100 if f"{t:%m%d}" in ("0210", "0211") else 3000,
    )
    first, fix, whole = (WORKS | {"meter_file": f"{n}.csv"} for n in ("first", "fix", "whole"))
    site = resettled(first, fix, tmp_path)
    assert sums_of(site.lines).after == priced(whole, folder=tmp_path).bills[0].total
    assert {period for period, _ in changes(site)} == {"2004-02"}
    assert "changes or fills 96 of the half-hourly readings" in site.notes[0]


def test_a_longer_file_does_not_move_the_months(tmp_path):
    write_meter(tmp_path / "first.csv", "2004-01-01", 31, 3000)
    write_meter(tmp_path / "later.csv", "2004-01-01", 430, 3000)
    site = resettled(
        WORKS | {"meter_file": "first.csv"}, WORKS | {"meter_file": "later.csv"}, tmp_path
    )
    assert ({line.period for line in site.lines}, changes(site)) == ({"2004-01"}, {})


def test_actual_readings_replace_a_typed_estimate(tmp_path):
    write_meter(tmp_path / "actual.csv", "2004-02-01", 29, 3000)
    actual = priced(WORKS | {"meter_file": "actual.csv"}, folder=tmp_path)
    original = priced(WORKS | {"annual_mwh": 40000, "day_percent": 60, "peak_mw": 9})
    revised = with_revised_meter(original.quote.sites[0], actual.quote.sites[0].meter)
    (site,) = resettle(original, [revised])
    february = [line for line in site.lines if line.period == "2004-02"]
    assert sums_of(february).after == actual.bills[0].total
    assert sums_of(february).change == sums_of(site.lines).change != 0


@pytest.mark.parametrize("original", [{"meter_file": "first.csv"}, {"months": months(900)}])
def test_data_for_other_months_is_refused(tmp_path, original):
    write_meter(tmp_path / "first.csv", "2004-01-01", 31, 3000)
    write_meter(tmp_path / "other.csv", "2004-02-01", 29, 3000)
    with pytest.raises(InputError, match="that were charged"):
        resettled(WORKS | original, WORKS | {"meter_file": "other.csv"}, tmp_path)


def test_the_revised_site_stays_on_the_originals_table():
    old = BOILER | {"tariff": "2007/08"}
    assert changes(resettled(old, old | {"tariff": None})) == {}


def test_sites_are_matched_by_name_and_currencies_kept_apart():
    original = priced(BOILER, FARM, WORKS | {"months": months(900)})
    sites = resettle(original, priced(FARM | {"kva": 40}, BOILER | {"aq_mwh": 11000}).quote.sites)
    assert [site.original.name for site in sites] == ["Boiler", "Farm"]
    assert statement(sites).headline.startswith("The customer owes €1,678.07 and is credited NZ$")
    with pytest.raises(InputError, match="Revised Barn: The original has no site of that name"):
        resettle(original, priced(FARM | {"name": "Barn"}).quote.sites)


def request(path, *sites):
    path.write_text(json.dumps({"sites": sites}), encoding="utf-8")
    return str(path)


def test_the_command_prints_json_and_saves_a_workbook(tmp_path, capsys):
    site = WORKS | {"name": "=1+1"}
    original = request(tmp_path / "a.json", site | {"months": months(900, 900)})
    revised = request(tmp_path / "b.json", site | {"months": months(900, 1000)})
    assert main(["resettle", original, revised, "--json", "--xlsx", str(tmp_path / "r.xlsx")]) == 0
    assert json.loads(capsys.readouterr().out)["totals"]["EUR"]["difference"] == "475.92"
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert 475.92 in [cell.value for cell in cells]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


def test_the_command_takes_a_bare_meter_file(tmp_path, capsys):
    write_meter(tmp_path / "first.csv", "2004-01-01", 31, 3000)
    revised = str(write_meter(tmp_path / "fix.csv", "2004-01-05", 1, 2000))
    site = WORKS | {"meter_file": "first.csv"}
    assert main(["resettle", request(tmp_path / "a.json", site), revised]) == 0
    assert "The customer is credited €" in capsys.readouterr().out
    assert main(["resettle", request(tmp_path / "b.json", site, BOILER), revised]) == 2
    assert "has several sites" in capsys.readouterr().err


def test_gas_days_are_laid_over_the_original_too(tmp_path):
    def write(name, days, kwh):
        rows = [f"{date(2012, 10, 1) + timedelta(day)},{kwh}" for day in days]
        (tmp_path / name).write_text("\n".join(["date,kWh", *rows]), encoding="utf-8")
        return {"name": "Boiler", "operator": "bgn", "tariff": "2012/13", "meter_file": name}

    site = resettled(
        write("a.csv", range(365), 20000), write("b.csv", range(40, 60), 30000), tmp_path
    )
    assert (
        sums_of(site.lines).after == priced(BOILER | {"aq_mwh": 7500, "mdq_mwh": 30}).bills[0].total
    )
