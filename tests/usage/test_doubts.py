"""A slip of a thousand is named, with its mend."""

import pytest

from tests.pricing import bill

BAKERY = {"operator": "bgn", "tariff": "2012/13"}
FACTORY = {"operator": "esbng", "schedule": "DTS-D1", "voltage": "MV", "day_percent": 70}
SHOP = {"operator": "esbng", "schedule": "DTS-D2", "voltage": "LV", "day_percent": 70}


def doubts(site):
    return [notice for notice in bill(site).notices if notice.code == "implausible"]


@pytest.mark.parametrize(
    ("site", "meant"),
    [
        (BAKERY | {"aq_mwh": 850_000, "mdq_mwh": 4000}, "850,000 kWh"),
        (BAKERY | {"aq_kwh": 85, "load_factor_percent": 40}, "85 MWh"),
        (SHOP | {"annual_mwh": 120_000}, "120,000 kWh"),
        (SHOP | {"annual_kwh": 120}, "120 MWh"),
        (SHOP | {"voltage": "MV", "annual_mwh": 12_000, "load_shape": "shop"}, "12,000 kWh"),
        (FACTORY | {"mic_mw": 2500, "annual_mwh": 8000, "peak_mw": 2}, "2,500 kW"),
        (FACTORY | {"mic_mw": 2, "annual_mwh": 8_000_000, "peak_mw": 2}, "8,000,000 kWh"),
        (FACTORY | {"mic_mw": 1, "annual_mwh": 3000, "peak_mw": 800}, "800 kW"),
        (FACTORY | {"mic_mw": 1, "annual_mwh": 3000, "peak_kw": "0.8"}, "0.8 MW"),
    ],
)
def test_the_mend_settles_the_doubt(site, meant):
    (doubt,) = doubts(site)
    assert doubt.warning
    assert doubt.remedy.endswith(f"Did you mean {meant}?")
    assert not doubts(site | dict(doubt.mend.fields))


@pytest.mark.parametrize(
    "site",
    [
        BAKERY | {"aq_mwh": 80_000, "mdq_mwh": 313},
        BAKERY | {"aq_kwh": 5000, "load_factor_percent": 30},
        SHOP | {"annual_kwh": 900},
        FACTORY | {"mic_mw": 2, "annual_mwh": 40, "peak_mw": 1.5},
    ],
    ids=["large plant", "flat", "kiosk", "standby supply"],
)
def test_unusual_but_real_sites_raise_none(site):
    assert not doubts(site)


def test_with_no_capacity_either_the_peak_or_the_energy_may_have_slipped():
    (doubt,) = doubts({"operator": "gb_gas", "exit_zone": "NW1", "aq_kwh": 1500, "mdq_kwh": 9000})
    assert doubt.remedy.startswith("The peak is far too large for 1,500 kWh a year. A figure may")
    assert doubt.mend is None
