"""Appendix 1 and Schedule 1 of the Statement of Charges, from the base rates."""

from decimal import ROUND_HALF_UP, Decimal

import pytest

from tests.operators.esbng.sites import month, site
from tests.pricing import amounts, bill, bundled

VOLTAGES = ("110kV", "38kV", "MV", "LV")
TABLE_1 = {
    ("network_transfer", "day"): "2.3665 2.4044 2.4683 2.5913",
    ("network_transfer", "night"): "2.3665 2.3996 2.4517 2.5558",
    ("system_services", "day"): "2.3927 2.4310 2.4956 2.6200",
    ("system_services", "night"): "2.3927 2.4262 2.4788 2.5841",
    ("capacity_margin", "day"): "1.6 1.6256 1.6688 1.7520",
}
TABLE_2 = {**TABLE_1, ("network_capacity", "day"): "- 5.2928 5.4334 5.7043"}
UNAUTHORISED = {"day": "600 609.60 625.80 657.00", "night": "600 608.40 621.60 648.00"}
EURO_PER_KW_YEAR = """
    7.7982 -0.3556 0.1108 4.8312 0.9098 1.3033 3.9704 2.9689 3.9488 6.8762 9.2840 3.3465 5.0324
    5.9593 6.7881 4.8215 13.3814 6.0579 15.1244 12.4907 9.4607 0.1240 1.6806 8.5972 9.5310 10.5992
    0.0000 3.2209 2.9078 4.3361 1.8128 1.8128 0.8372 3.8821 0.0000 0.0000 0.4928 2.1305 2.1305
    0.8372 7.8261 0.3143
"""
TABLE = bundled().get("esbng", "2004")


def to_four_places(value):
    return value.quantize(Decimal("0.0001"), ROUND_HALF_UP)


@pytest.mark.parametrize(
    ("schedule", "code", "hours", "voltage", "printed"),
    [
        (schedule, code, hours, voltage, printed)
        for schedule, table in (("DTS-D1", TABLE_1), ("DTS-D2", TABLE_2))
        for (code, hours), row in table.items()
        for voltage, printed in zip(VOLTAGES, row.split(), strict=True)
        if (schedule, voltage) != ("DTS-D2", "110kV")
    ],
)
def test_appendix_1(schedule, code, hours, voltage, printed):
    months = [month(**{f"{hours}_mwh": 100_000}, peak_mw=500)]
    charged = amounts(bill(site(schedule, voltage=voltage, mic_mw=500, months=months)))[code]
    assert to_four_places(charged / 100_000) == Decimal(printed)


@pytest.mark.parametrize("hours", UNAUTHORISED)
def test_appendix_1_unauthorised_usage_follows_too_though_it_is_not_charged(hours):
    factors = {row.voltage: getattr(row, hours) for row in TABLE.loss_factors}
    rates = [TABLE.unauthorised_usage_rate * factors[voltage] for voltage in VOLTAGES]
    assert rates == [*map(Decimal, UNAUTHORISED[hours].split())]
    over = site("DTS-D1", voltage="MV", mic_mw=1, months=[month(peak_mw=2, excess_mwh=5)])
    assert "unauthorised_usage" not in amounts(bill(over))


@pytest.mark.parametrize(
    ("station", "printed"), list(zip(TABLE.stations, EURO_PER_KW_YEAR.split(), strict=True))
)
def test_schedule_1(station, printed):
    year = bill(site("GTS-T", station=station.name, station_unit=station.units or None))
    assert to_four_places(year.total / (station.mec_mw * 1000)) == Decimal(printed)
