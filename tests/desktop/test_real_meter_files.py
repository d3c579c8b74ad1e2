"""Real meter files over a term, from the window and the command line to a recalculated workbook."""

import json
from decimal import Decimal

from tariffs.cli import main
from tests.documents.workbook.sheets import converted, exact, records

TERM = {"start": "2027-02-17", "months": 20, "escalation_percent": 2}
ESB, OTAGO = {"operator": "esbng"}, {"operator": "otago"}
SITES = {
    "hdf-kwh.csv": ESB | {"schedule": "DTS-D2", "voltage": "LV"},
    "hdf-kw.csv": ESB | {"schedule": "DTS-D2", "voltage": "LV", "meter_scale_to_year": True},
    "plant-2004.csv": ESB | {"schedule": "ATS-T", "mic_mw": 20, "mec_mw": 17, "location_rate": 400},
    "nz-load-ASY0111.csv": OTAGO | {"group": "max_demand", "kva": 30_000, "km": 7},
    "nz-load-BDE0111.csv": OTAGO | {"group": "commercial", "kva": 30_000, "km": 2},
    "nz-wind-te-uku.csv": OTAGO | {"group": "generator", "kva": 70_000},
    "steel-2025.csv": {"operator": "gb_electricity", "region": 22, "voltage": "HV", "mic_kva": 500},
}


def test_both_programs_come_to_the_same_cents_as_libreoffice(
    real_meter_files, window, user, tmp_path, capsys
):
    def request(name, sites):
        (tmp_path / name).write_text(json.dumps({"term": TERM, "sites": sites}), encoding="utf-8")
        return tmp_path / name

    metered = [site | {"meter_file": str(real_meter_files / name)} for name, site in SITES.items()]
    command = ["price", str(request("metered.json", metered)), "--json"]
    assert main([*command, "--xlsx", str(tmp_path / "command.xlsx")]) == 0
    sites = json.loads(capsys.readouterr().out)["sites"]
    amounts = [Decimal(line["amount"]) for site in sites for line in site["lines"]]
    assert len(amounts) > 20 * len(SITES)

    user.drop(request("bare.json", list(SITES.values())))
    for index, name in enumerate(SITES):
        window.session.select(index)
        form = window.quote_page.tabs.form
        user.drop(real_meter_files / name, on=form.meter_box)
        if "meter_scale_to_year" in SITES[name]:
            form.editors["meter_scale_to_year"].box.click()
    user.do("Save to Excel", file=tmp_path / "window.xlsx")

    for path in converted([tmp_path / "command.xlsx", tmp_path / "window.xlsx"]).values():
        assert [exact(row["Amount"]) for row in records(path, "Charges")] == amounts
