"""The usual supply prices as a few figures, and as the rows of own charges that they stand for.

Figures and rows are as typed, in the words of a request, so a wrong one is kept for the refusal.
"""

import re
from collections.abc import Sequence
from typing import Any

from tariffs.fields import Model, Number, Record, field, is_blank
from tariffs.hours import ClockTime, Hours
from tariffs.operators.sites import OwnCharge

USUAL_NIGHT = ("23:00", "08:00")
_IN_CENTS = {"label": "Supply", "per": "kwh", "rate_in": "cents"}
_SHAPES: dict[str, Record] = {
    "unit_rate": _IN_CENTS,
    "day_rate": _IN_CENTS | {"window": "Day", "other_hours": True},
    "night_rate": _IN_CENTS | {"window": "Night"},
    "standing": _IN_CENTS | {"label": "Standing charge", "per": "day"},
}


class PlainRates(Model):
    standing: Number | None = field("Standing charge", "c/day", default=None)
    unit_rate: Number | None = field(
        "Unit rate", "c/kWh", hint="With a night rate, this is the day rate.", default=None
    )
    night_rate: Number | None = field(
        "Night rate", "c/kWh", hint="Leave it empty for one rate at all hours.", default=None
    )
    night_start: ClockTime = field("Night from", default=USUAL_NIGHT[0])
    night_end: ClockTime = field("Night to", default=USUAL_NIGHT[1])


def night_of(day_hours: Hours) -> tuple[str, str]:
    found = re.fullmatch(r"(\d\d:\d\d)-(\d\d:\d\d)", day_hours.others.words)
    return (found[1], found[2]) if found else USUAL_NIGHT


def record_of(own: OwnCharge, *apart_from: str) -> dict[str, Any]:
    return own.model_dump(mode="json", exclude_defaults=True, exclude=set(apart_from))


def rows_of(figures: Record) -> dict[str, dict[str, Any]]:
    """Each figure's row, by its field of `PlainRates`."""
    rows = {}
    for name in ("unit_rate", "night_rate", "standing"):
        if name in figures:
            shape = "day_rate" if name == "unit_rate" and "night_rate" in figures else name
            rows[name] = {**_SHAPES[shape], "rate": figures[name]}
    if night := rows.get("night_rate"):
        night["start"] = figures.get("night_start", USUAL_NIGHT[0])
        night["end"] = figures.get("night_end", USUAL_NIGHT[1])
    return rows


def figures_in(rows: Sequence[Record]) -> tuple[dict[str, Any], list[str]]:
    """The figures, and for each row its field; none for a row that figures cannot stand for."""
    shapes = [_shape(row) for row in rows]
    by_time = [s for s, row in zip(shapes, rows, strict=True) if row.get("window")]
    # Day and night go together, and not with a peak rate or with a rate for all hours.
    is_plain = sorted(by_time) in (["day_rate", "night_rate"], ["night_rate"])
    is_plain &= "unit_rate" not in shapes
    figures: dict[str, Any] = {}
    names = []
    for shape, row in zip(shapes, rows, strict=True):
        name = "unit_rate" if shape == "day_rate" else shape
        if not name or name in figures or (row.get("window") and not is_plain):
            name = ""
        else:
            figures[name] = row["rate"]
        if name == "night_rate":
            figures |= {
                "night_start": row.get("start", "00:00"),
                "night_end": row.get("end", "24:00"),
            }
        names.append(name)
    return figures, names


def _shape(row: Record) -> str:
    if is_blank(row.get("rate")):
        return ""
    free = ("rate", "start", "end") if row.get("window") == "Night" else ("rate",)
    rest = {name: value for name, value in row.items() if name not in free}
    return next((name for name, shape in _SHAPES.items() if shape == rest), "")
