"""Meter data as a JSON record, so that a saved quote opens without its meter file."""

import json
import zlib
from base64 import b64decode, b64encode
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator, Field

from tariffs.errors import InputError
from tariffs.fields import Model
from tariffs.files.loading import check_version
from tariffs.metering.calendar import PER_DAY, midnight
from tariffs.metering.profile import (
    MOST_YEARS,
    BilledUse,
    BillsFile,
    Energy,
    GasDays,
    MeterData,
    Profile,
    Source,
)
from tariffs.metering.zones import known_zone
from tariffs.text_parsing import FIRST_YEAR, LARGEST, LAST_YEAR

FORMAT_VERSION = 2
_MOST_BYTES = (MOST_YEARS + 1) * 366 * PER_DAY * 8
_EARLIEST, _LATEST = date(FIRST_YEAR - 1, 1, 1), date(LAST_YEAR + 1, 12, 31)
_GAP = -1
_PROFILE_SERIES = ("import_kwh", "export_kwh", "import_kvarh", "export_kvarh")
_Day = Annotated[date, Field(ge=_EARLIEST, le=_LATEST)]
_Kwh = Annotated[Decimal, Field(ge=0, le=LARGEST**2)]


class _Series(Model):
    """Eight-byte numbers, regrouped by byte so that they compress well, then zlib and base64.

    With `places` they are whole numbers of that decimal place and -1 is a gap; else floats.
    """

    places: Annotated[int, Field(ge=0, le=9)] | None
    data: str


class _Record(Model):
    format_version: int
    file_name: str
    source: Source


class _Electricity(_Record):
    fuel: Literal["electricity"]
    zone: Annotated[str, AfterValidator(known_zone)]
    start: Annotated[int, Field(ge=midnight(_EARLIEST, "UTC"), le=midnight(_LATEST, "UTC"))]
    interval_minutes: Annotated[int, Field(gt=0, le=1440)]
    import_kwh: _Series | None
    export_kwh: _Series | None
    import_kvarh: _Series | None = None
    export_kvarh: _Series | None = None


class _Gas(_Record):
    fuel: Literal["gas"]
    first_day: _Day
    daily_kwh: _Series


class _Bills(_Record):
    bills: Annotated[list[tuple[int, _Day, _Day, _Kwh, _Kwh | None]], Field(min_length=1)]


def to_record(meter: MeterData) -> dict[str, Any]:
    record = {"format_version": FORMAT_VERSION, "file_name": meter.file_name}
    record["source"] = _as_json(asdict(meter.source))
    if isinstance(meter, BillsFile):
        return record | {"bills": _as_json(meter.bills)}
    if isinstance(meter, GasDays):
        first_day, daily = meter.first_day.isoformat(), _packed(meter.daily_kwh)
        return record | {"fuel": "gas", "first_day": first_day, "daily_kwh": daily}
    series = {name: getattr(meter, name) for name in _PROFILE_SERIES}
    return record | {
        "fuel": "electricity",
        "zone": meter.zone,
        "start": meter.start,
        "interval_minutes": meter.interval_minutes,
        **{name: None if values is None else _packed(values) for name, values in series.items()},
    }


def _as_json(value: object) -> Any:
    return json.loads(json.dumps(value, default=str))


def from_record(record: dict[str, Any]) -> MeterData:
    check_version(record, FORMAT_VERSION, "The saved meter data")
    try:
        record = _from_version_1(record) if record["format_version"] == 1 else record
        if "bills" in record:
            saved = _Bills.model_validate(record)
            bills = tuple(BilledUse(*bill) for bill in saved.bills)
            return BillsFile(saved.file_name, bills, saved.source)
        if record.get("fuel") == "gas":
            gas = _Gas.model_validate(record)
            return GasDays(gas.file_name, gas.first_day, _unpacked(gas.daily_kwh), gas.source)
        return _profile(_Electricity.model_validate(record))
    except (ValueError, TypeError, zlib.error):
        raise InputError(
            "The saved meter data is damaged. Load the meter file again.", "meter_file"
        ) from None


def _from_version_1(record: dict[str, Any]) -> dict[str, Any]:
    """It knew one kind of warning, and kept it without its code."""
    source = dict(record.get("source", ()))
    warnings = [("part_of_sum", text) for text in source.pop("short_runs", ())]
    return record | {"source": source | {"warnings": warnings}}


def _profile(saved: _Electricity) -> Profile:
    series = [_unpacked(one) if (one := getattr(saved, name)) else None for name in _PROFILE_SERIES]
    imports, exports, lagging, leading = series
    if len({len(one) for one in series if one is not None}) != 1 or imports is exports:
        raise ValueError("no energy, or series of different lengths")
    when = saved.file_name, saved.zone, saved.start
    return Profile(*when, imports, exports, saved.interval_minutes, saved.source, lagging, leading)


def _packed(values: Energy) -> dict[str, Any]:
    known = values[~np.isnan(values)]
    fitting = (n for n in range(10) if known.max(initial=0) * 10**n < 2**53)
    places = next((n for n in fitting if (np.rint(known * 10**n) / 10**n == known).all()), None)
    if places is None:
        numbers = values.astype("<f8").view(np.uint8)
    else:
        whole = np.nan_to_num(np.rint(values * 10**places), nan=_GAP)
        numbers = whole.astype("<i8").view(np.uint8)
    data = zlib.compress(numbers.reshape(-1, 8).T.tobytes())
    return {"places": places, "data": b64encode(data).decode("ascii")}


def _unpacked(series: _Series) -> Energy:
    unzipper = zlib.decompressobj()
    data = unzipper.decompress(b64decode(series.data, validate=True), _MOST_BYTES)
    if not unzipper.eof:
        raise ValueError("cut short, or too long")
    numbers = np.frombuffer(data, np.uint8).reshape(8, -1).T.copy().ravel()
    if series.places is None:
        values = numbers.view("<f8").astype(np.float64)
    else:
        whole = numbers.view("<i8")
        values = np.where(whole == _GAP, np.nan, whole / 10**series.places)
    known = values[~np.isnan(values)]
    if not len(known) or known.min() < 0 or known.max() > float(LARGEST) ** 2:
        raise ValueError("not readings")
    values.flags.writeable = False
    return values
