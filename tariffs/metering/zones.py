"""The clocks that a meter file may keep."""

import re
from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from tariffs.display import shortened

IRELAND, BRITAIN, NEW_ZEALAND = "Europe/Dublin", "Europe/London", "Pacific/Auckland"
COUNTRIES = {IRELAND: "Ireland", BRITAIN: "Britain", NEW_ZEALAND: "New Zealand"}
LOCAL, STANDARD, CLOCK = "local", "standard", "clock"
_WORDS = {"utc": "UTC", "gmt": "UTC", "z": "UTC", "nzst": "UTC+12:00"}
_OFFSET = re.compile(r"(?:utc|gmt)? ?([+-])(0?\d|1[0-4])(?::?([03]0))?", re.ASCII)
_SITE_ZONES = {
    **dict.fromkeys(("utc", "gmt", "etc/utc", "etc/gmt", "eire", IRELAND.casefold()), IRELAND),
    **dict.fromkeys(("nz", NEW_ZEALAND.casefold()), NEW_ZEALAND),
}


def known_zone(name: str) -> str:
    """The name of a zone in the time zone database, such as a table keeps."""
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(
            f"“{shortened(name)}” is not a time zone. Use a name such as {IRELAND}."
        ) from None
    return name


def site_zone_of(table_zone: str) -> str:
    """The clock on the site's wall. A tariff may keep GMT all year, but its customers do not."""
    return _SITE_ZONES.get(table_zone.casefold(), table_zone)


def zone_name(typed: str) -> str:
    """The proper spelling of a `meter_zone`.

    Besides zones and offsets there are `local` (the site's clock), `standard` (its winter time
    all year) and `clock` (its clock, in a file that gives every day 24 hours).
    """
    word = typed.casefold()
    if word in (LOCAL, STANDARD, CLOCK):
        return word
    if offset := _OFFSET.fullmatch(word):
        return f"UTC{offset[1]}{int(offset[2]):02}:{offset[3] or '00'}"
    if name := _WORDS.get(word) or _zones().get(word):
        return name
    raise ValueError(
        f"“{shortened(typed, 30)}” is not a time zone. Use UTC, {IRELAND} or {NEW_ZEALAND}."
    )


@cache
def _zones() -> dict[str, str]:
    return {name.casefold(): name for name in available_timezones()}


def clock_of(name: str, site_zone: str) -> tzinfo:
    """The clock that a result of `zone_name` stands for."""
    if name in (LOCAL, CLOCK):
        return ZoneInfo(site_zone)
    if name == STANDARD:
        seasons = (datetime(2020, month, 1, tzinfo=ZoneInfo(site_zone)) for month in (1, 7))
        return timezone(min(moment.utcoffset() or timedelta() for moment in seasons))
    if offset := _OFFSET.fullmatch(name.casefold()):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3]))
        return timezone(ahead if offset[1] == "+" else -ahead)
    return ZoneInfo(name)


def clock_text(name: str, site_zone: str) -> str:
    return {
        LOCAL: f"Local time ({site_zone})",
        site_zone: f"Local time ({site_zone})",
        STANDARD: f"Winter time all year ({clock_of(STANDARD, site_zone)})",
        CLOCK: f"Local time ({site_zone}), ignoring the days when the clocks change",
    }.get(name, name)
