"""Transmission sites and meter data for tests."""

from datetime import UTC, datetime

import numpy as np

from tariffs.metering.profile import Profile

START = datetime(2004, 1, 1, tzinfo=UTC)
HALF_HOURS = 366 * 48


def site(schedule, **fields):
    return {"operator": "esbng", "tariff": "2004", "schedule": schedule, **fields}


def month(name="2004-03", day_mwh=0, night_mwh=0, peak_mw=0, **more):
    return {"month": name, "day_mwh": day_mwh, "night_mwh": night_mwh, "peak_mw": peak_mw, **more}


def year(kwh=0.0, at=()):
    """The half-hours of 2004 at one level, but for those that start `at` some times in UTC."""
    readings = np.full(HALF_HOURS, float(kwh))
    for stamp, value in dict(at).items():
        moment = datetime.fromisoformat(stamp).replace(tzinfo=UTC)
        readings[int((moment - START).total_seconds()) // 1800] = value
    return readings


def meter(import_kwh, export_kwh=None):
    start = int(START.timestamp()) // 1800
    return Profile("test.csv", "Europe/Dublin", start, import_kwh, export_kwh)
