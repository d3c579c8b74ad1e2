"""Bills and shares are inputs of the workbook, and its formulas follow them."""

from tariffs.documents.workbook import save_workbook
from tests.documents.workbook.quotes import priced
from tests.documents.workbook.sheets import assert_equals_core, converted, edited

TERM = {"start": "2012-11-15", "months": 7, "escalation_percent": 0}
SUPPLY = {"own_charges": [{"label": "Supply", "per": "kwh", "rate": "0.05"}]}


def sites(first_bill_kwh, winter_percent, day_kwh):
    bills = [
        {"from": "2011-01-01", "to": "2011-04-20", "kwh": first_bill_kwh},
        {"from": "2011-06-01", "to": "2011-12-31", "kwh": 61_000},
    ]
    shop = {"operator": "esbng", "schedule": "DTS-D2", "voltage": "LV"} | SUPPLY
    gas = {"operator": "bgn", "aq_kwh": 850_000, "mdq_kwh": 6000} | SUPPLY
    return [
        shop | {"name": "Shop", "bills": bills, "load_shape": "shop"},
        shop | {"name": "Dairy", "annual_day_kwh": day_kwh, "annual_night_kwh": 30_000},
        gas | {"name": "School", "winter_percent": winter_percent},
    ]


def test_changed_bills_and_shares_give_the_cores_new_price(tmp_path):
    path, before = tmp_path / "quote.xlsx", priced(sites(40_000, 75, 50_000), term=TERM)
    save_workbook(before, path)
    changes = {
        ("Inputs", "Shop", "Bill 1"): 47_500,
        ("Inputs", "School", "Used in winter"): 62,
        ("Inputs", "Dairy", "Annual day energy"): 55_000,
    }
    recalculated = converted([edited(path, "changed", changes)])["changed"]
    after = priced(sites(47_500, 62, 55_000), term=TERM)
    assert all(a.total != b.total for a, b in zip(before.bills, after.bills, strict=True))
    assert_equals_core(recalculated, after, with_charts=False)
