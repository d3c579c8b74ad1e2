"""British sites, and a year of half-hours whose charges are easy to work out."""

from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import numpy as np

from tariffs.metering.profile import Profile

LONDON = ZoneInfo("Europe/London")
SOUTH_WEST_MPAN = "2200000000014"
START = datetime(2025, 1, 1, tzinfo=UTC)


def site(**fields):
    return {"operator": "gb_electricity", "tariff": "2026/27", "region": 22} | fields


def factory(**fields):
    return site(**{"voltage": "HV", "mic_kva": 800} | fields)


@cache
def clock(days=365):
    return [(START + timedelta(minutes=30 * n)).astimezone(LONDON) for n in range(days * 48)]


def profile(kwh, lagging=None, leading=None):
    start = int(START.timestamp()) // 1800
    series = [each if each is None else np.array(each, float) for each in (kwh, lagging, leading)]
    return Profile(
        "meter.csv", LONDON.key, start, series[0], import_kvarh=series[1], export_kvarh=series[2]
    )


def steady(kwh=100, kvarh=None, days=365):
    return profile([kwh] * days * 48, kvarh and [kvarh] * days * 48)
