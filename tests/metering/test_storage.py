import json
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.errors import InputError
from tariffs.metering.profile import BilledUse, BillsFile, GasDays, Profile, RowGroup, Source
from tariffs.metering.storage import from_record, to_record

SAMPLE = Path(__file__).parents[1] / "samples" / "meter-data-v1.json"
SOURCE = Source("A row for each reading", "kWh", meters=("007",), readings=5, notes=("Née",))
PROFILE = Profile(
    "mill.csv",
    "Europe/Dublin",
    596_064,
    np.array([1.5, np.nan, 0.125]),
    np.array([0, 1 / 3, 2]),
    15,
    SOURCE,
)
GAS = GasDays("boiler.csv", date(2012, 10, 1), np.array([54_790, np.nan, 12.25]), SOURCE)
SOURCE_2 = replace(
    SOURCE,
    warnings=(("total_differs", "It differs."),),
    rows=(RowGroup("used", 5, "2 to 6"),),
    columns=(("Start", "time"),),
)
REACTIVE = replace(PROFILE, source=SOURCE_2, import_kvarh=np.array([0.5, 2, np.nan]))
BILL = BilledUse(2, date(2025, 1, 14), date(2025, 3, 12), Decimal("22900.5"), Decimal(17100))
BILLS = BillsFile("bills.csv", (BILL, BILL._replace(row=3, day_kwh=None)), SOURCE_2)


def assert_same(one, other):
    assert type(one) is type(other)
    np.testing.assert_equal(vars(one), vars(other))


def test_the_kept_sample_still_opens():
    for record, meter in zip(json.loads(SAMPLE.read_text("utf-8")), (PROFILE, GAS), strict=True):
        assert_same(from_record(record), meter)


def test_the_sample_of_version_2_opens_and_is_what_is_written():
    records = json.loads(SAMPLE.with_name("meter-data-v2.json").read_text("utf-8"))
    for record, meter in zip(records, (REACTIVE, GAS, BILLS), strict=True):
        assert_same(from_record(record), meter)
        assert_same(from_record(to_record(meter)), meter)


def test_a_warning_of_version_1_is_kept():
    record = json.loads(SAMPLE.read_text("utf-8"))[0]
    record["source"]["short_runs"] = ["“Store” stops."]
    ((code, text),) = from_record(record).source.warnings
    assert (code, text) == ("part_of_sum", "“Store” stops.")


@given(
    st.lists(st.floats(0, 1e12) | st.integers(0, 10**7).map(lambda n: n / 1000) | st.just(np.nan))
)
def test_every_digit_and_gap_comes_back(readings):
    kwh = np.array([1.0, *readings])
    for meter in (replace(PROFILE, import_kwh=None, export_kwh=kwh), replace(GAS, daily_kwh=kwh)):
        assert_same(from_record(json.loads(json.dumps(to_record(meter)))), meter)


@pytest.mark.parametrize("zone", ["UTC", "GB", "CET", "Singapore", "Etc/GMT-12"])
def test_readings_come_back_on_any_clock_that_a_card_may_keep(zone):
    assert from_record(to_record(replace(PROFILE, zone=zone))).zone == zone


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"format_version": 3}, "newer Gridquote"),
        ({"zone": "Mars/Base"}, "damaged"),
        ({"zone": "local"}, "damaged"),
        ({"start": 10**15}, "damaged"),
        ({"import_kwh": {"places": 3, "data": "AAAA"}}, "damaged"),
        ({"import_kwh": None, "export_kwh": None}, "damaged"),
        ({"export_kwh": to_record(replace(GAS, daily_kwh=np.ones(9)))["daily_kwh"]}, "damaged"),
    ],
)
def test_a_newer_or_damaged_record_is_refused(change, said):
    with pytest.raises(InputError, match=said):
        from_record(to_record(PROFILE) | change)
