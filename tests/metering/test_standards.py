"""Files with fixed records: EIEP13A, NEM12 and DF2."""

from datetime import timedelta

import numpy as np
import pytest

from tariffs.errors import InputError
from tests.metering.files import (
    AUCKLAND,
    HALF_HOUR,
    LONDON,
    assert_holds,
    by_day,
    load,
    read_asking,
)

# It holds the end of New Zealand's summer time.
APRIL = load("2025-04-01", "2025-05-01", AUCKLAND)
HEADER, STAMP = ["HDR", "ICPCONS", "1.4"], "%d/%m/%Y %H:%M:%S"
REJECTED = ["DET", "", "0009999999AB123", "002"]


def record(start, end, kwh, register=("UN", 24), clock=""):
    times = f"{start + timedelta(seconds=1):{STAMP}}", f"{end:{STAMP}}"
    return ["DET", "", "0001234567AB123", "000", clock, "M1", "X", *register, *times, "RD", kwh, ""]


def test_each_eiep_row_may_state_its_own_clock():
    winter = [r.utc + timedelta(hours=12) for r in APRIL]
    rows = [record(r.start, r.end, r.kwh) for r in APRIL[:96]]
    rows += (
        record(start, start + HALF_HOUR, r.kwh, clock="NZST")
        for start, r in zip(winter[96:], APRIL[96:], strict=True)
    )
    assert_holds(read_asking([HEADER, *rows], zone=AUCKLAND), APRIL)


def test_a_rejected_icp_is_named_with_its_code():
    rows = [HEADER, REJECTED, *(record(r.start, r.end, r.kwh) for r in APRIL)]
    ((_, warning),) = read_asking(rows, zone=AUCKLAND).source.warnings
    assert "0009999999AB123 (response code 002)" in warning
    with pytest.raises(InputError, match="response code 002"):
        read_asking(rows[:2], zone=AUCKLAND)


def test_eiep_day_and_night_registers_keep_their_hours():
    midnights = [day[0].start for day in by_day(APRIL).values()]
    rows = [
        record(midnight, midnight + timedelta(1), kwh, register)
        for midnight in midnights
        for register, kwh in ((("D", 16), 64), (("N", 8), 16))
    ]
    first_day = read_asking([HEADER, *rows], zone=AUCKLAND).import_kwh[:48]
    assert first_day.tolist() == [1] * 14 + [2] * 32 + [1] * 2


def test_df2_with_reactive_energy():
    june = load("2025-06-01", "2025-07-01", LONDON)
    rows = [["#F2"], ["#O 1200012345678"]]
    for sensor, share in ((1, 1), (3, 0.25)):
        rows.append([f"#S {sensor}"])
        rows += ([*f"{r.utc + HALF_HOUR:%d/%m/%Y %H:%M}".split(), r.kwh * share] for r in june)
    meter = read_asking(rows)
    assert_holds(meter, june)
    np.testing.assert_array_equal(meter.import_kvarh, meter.import_kwh / 4)


def test_nem12_is_read_in_australia_and_refused_by_name_elsewhere():
    june = load("2025-06-01", "2025-07-01", "Australia/Brisbane")
    rows = [[100, "NEM12"], [200, "4100000001", "E1", 1, "E1", "N1", "7001", "kWh", 30]]
    rows += (
        [300, f"{day:%Y%m%d}", *(r.kwh for r in its), "A"] for day, its in by_day(june).items()
    )
    assert_holds(read_asking([*rows, [900]], zone="Australia/Brisbane"), june)
    with pytest.raises(InputError, match="NEM12"):
        read_asking(rows)
