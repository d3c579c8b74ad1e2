"""Which months are priced, and how their gaps are estimated."""

from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.errors import InputError
from tariffs.metering.calendar import calendar_of, midnight
from tariffs.metering.options import MeterOptions
from tariffs.metering.profile import GasDays, Profile
from tariffs.metering.year import gas_year, priced_year
from tariffs.periods import Month
from tests.metering.files import AUCKLAND, DUBLIN


def weekly(first=(2004, 1), months=12):
    """A load that repeats each week on the local clock, so that an estimate has one right value."""
    calendar = calendar_of(DUBLIN, Month(*first), months)
    return calendar.start, calendar.week_slot + 1.0


def year_of(start, kwh, export=None, **options):
    return priced_year(
        Profile("m.csv", DUBLIN, start, kwh, export), DUBLIN, MeterOptions(**options)
    )


def codes(year):
    return {notice.code for notice in year.notices}


@pytest.mark.parametrize(
    ("zone", "short", "long"),
    [
        (DUBLIN, date(2024, 3, 31), date(2024, 10, 27)),
        (AUCKLAND, date(2024, 9, 29), date(2024, 4, 7)),
    ],
)
def test_a_leap_year_with_its_short_and_long_days(zone, short, long):
    calendar = calendar_of(zone, Month(2024, 1), 12)
    lengths = np.diff(calendar.day_starts)
    odd = {int(n): int(lengths[n]) for n in np.flatnonzero(lengths != 48)}
    assert len(calendar) == 366 * 48
    assert odd == {(short - date(2024, 1, 1)).days: 46, (long - date(2024, 1, 1)).days: 50}


def test_the_newest_twelve_whole_months_or_those_asked_for():
    start, kwh = weekly((2003, 1), 24)
    newest = year_of(start, kwh[:-500])
    assert (newest.months[0], len(newest.months), codes(newest)) == (Month(2003, 12), 12, set())
    assert year_of(start, kwh, meter_from="2003-04").months[-1] == Month(2004, 3)
    with pytest.raises(InputError, match="meter_from"):
        year_of(start, kwh, meter_from="2009-01")


def test_a_gap_takes_the_same_time_on_the_same_weekday_and_is_counted():
    start, whole = weekly()
    kwh = whole.copy()
    kwh[4100:4300] = np.nan  # Across the change in spring.
    year = year_of(start, kwh)
    np.testing.assert_array_equal(year.import_kwh, whole)
    assert year.notices[0].code == "estimated_data"
    assert year.notices[0].text.startswith("200 of 17,568 half-hours")


@given(
    st.integers(0, 99), st.lists(st.tuples(st.integers(1, 4000), st.integers(1, 150)), max_size=4)
)
def test_estimates_are_never_zero_never_a_peak_and_change_no_reading(seed, gaps):
    calendar = calendar_of(DUBLIN, Month(2004, 2), 3)
    kwh = np.random.default_rng(seed).uniform(1, 2, len(calendar)) * 10.0**calendar.month_index
    for first, length in gaps:
        kwh[first : first + length] = np.nan
    filled, known = year_of(calendar.start, kwh).import_kwh, ~np.isnan(kwh)
    assert filled.min() >= 1
    np.testing.assert_array_equal(filled[known], kwh[known])
    for month in range(3):
        inside = calendar.month_index == month
        assert filled[inside].max() == np.nanmax(kwh[inside])


def test_a_month_mostly_missing_is_estimated_only_on_request():
    start, whole = weekly()
    kwh = whole.copy()
    kwh[1500:2600] = np.nan
    left = year_of(start, kwh)
    assert Month(2004, 2) not in left.months
    assert codes(left) == {"part_year", "month_left_out"}
    estimated = year_of(start, kwh, meter_estimate_months=True)
    np.testing.assert_array_equal(estimated.import_kwh, whole)
    assert "month_estimated" in codes(estimated)


def test_a_part_year_is_priced_as_it_is_or_scaled_on_request():
    start, whole = weekly()
    part = whole[: 60 * 48]
    assert (len(year_of(start, part).months), codes(year_of(start, part))) == (2, {"part_year"})
    scaled = year_of(start, part, meter_scale_to_year=True)
    np.testing.assert_array_equal(scaled.import_kwh, whole)
    assert "scaled_to_year" in codes(scaled)


def test_under_a_month_is_refused_but_a_week_can_be_scaled():
    start, whole = weekly()
    with pytest.raises(InputError, match="not one whole calendar month"):
        year_of(start, whole[: 7 * 48])
    assert year_of(start, whole[: 7 * 48], meter_scale_to_year=True).import_kwh.sum() == whole.sum()
    with pytest.raises(InputError, match="a week or more"):
        year_of(start, whole[: 6 * 48], meter_scale_to_year=True)


def test_export_is_zero_before_it_begins():
    start, kwh = weekly()
    export = np.where(np.arange(len(kwh)) < midnight(date(2004, 6, 9), DUBLIN) - start, np.nan, 2)
    year = year_of(start, kwh, export)
    np.testing.assert_array_equal(year.export_kwh, np.nan_to_num(export))
    assert not year.notices


def reactive_year(kwh, lagging, leading=None):
    profile = Profile("m.csv", DUBLIN, weekly()[0], kwh, import_kvarh=lagging, export_kvarh=leading)
    return priced_year(profile, DUBLIN, MeterOptions())


def test_reactive_energy_is_the_larger_direction():
    kwh = weekly()[1]
    year = reactive_year(kwh, kwh / 2, np.full(len(kwh), 20.0))
    np.testing.assert_array_equal(year.reactive_kvarh, np.maximum(kwh / 2, 20))
    assert not year.reactive_notices


def test_missing_reactive_energy_follows_the_load_and_makes_no_peak():
    kwh = weekly()[1]
    kwh[1000], kwh[1001] = 10, 900
    lagging = kwh / 2
    lagging[1000:1100] = np.nan
    year = reactive_year(kwh, lagging, np.zeros(len(kwh)))
    assert year.reactive_kvarh[[1000, 1001, 1002]].tolist() == [5, 0, kwh[1002] / 2]
    assert "100 of 17,568" in year.reactive_notices[0].text
    assert not year.notices


def test_reactive_energy_that_is_mostly_missing_is_not_used():
    kwh = weekly()[1]
    year = reactive_year(kwh, np.where(np.arange(len(kwh)) < 5000, kwh, np.nan))
    assert (year.reactive_kvarh, year.reactive_notices[0].code) == (None, "reactive_left_out")


def test_a_missing_gas_day_is_estimated_and_sets_no_mdq():
    daily = 100.1 + np.arange(366.0) % 7
    daily[[50, 200]] = np.nan, 900
    year = gas_year(GasDays("g.csv", date(2004, 1, 1), daily), MeterOptions())
    assert (year.daily_kwh[50], year.mdq_kwh) == (101.1, 900)
    assert float(year.aq_kwh) == pytest.approx(np.nansum(daily) + 101.1)
    assert codes(year) == {"estimated_data"}
