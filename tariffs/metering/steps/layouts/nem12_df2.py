"""NEM12 and DF2 files, whose records say what the ones after them hold, as plain tables."""

import re
from dataclasses import replace

import numpy as np

from tariffs.errors import InputError
from tariffs.files.grid import Cell
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.job import refuse_rows
from tariffs.metering.steps.sheets.splitting import Sheet, cells_of
from tariffs.metering.steps.tables.table import Aside, Table

NEM12, DF2 = "NEM12", "DF2"
_NEM_STREAMS = {"E": "import", "B": "export", "Q": "reactive import", "K": "reactive export"}
_NEM_QUALITY = {"A": "A", "V": "A", "N": "Missing"}
_DF2_SENSORS = {"1": "Import kWh", "2": "Export kWh", "3": "Import kVArh", "4": "Export kVArh"}


def table_of(sheet: Sheet) -> Table | None:
    first = [cell.upper() for cell in sheet.top[0][1][:2]] if sheet.top else []
    if first == ["100", "NEM13"]:
        raise InputError("A NEM13 file has no interval readings. Ask for NEM12.", "meter_file")
    return (
        _nem12(sheet) if first == ["100", NEM12] else _df2(sheet) if first[:1] == ["#F2"] else None
    )


def _nem12(sheet: Sheet) -> Table:
    """Record 200 names a stream, 300 gives a day of it, and 400 the quality of part of that day."""
    rows: dict[int, list[Cell]] = {}
    stream: list[Cell] = []
    day: list[Cell] = []
    count = 0
    for index, number in enumerate(sheet.numbers.tolist()):
        kind, *fields = sheet.texts(sheet.cells[index]) + [""] * 9
        if kind == "200":
            nmi, suffix, unit, minutes = (fields[n] for n in (0, 3, 6, 7))
            is_usual = minutes in ("5", "15", "30") and count in (0, DAILY // int(minutes))
            _refuse(not is_usual, number, "A NEM12 file needs one interval of 5, 15 or 30 minutes.")
            flow, count = _NEM_STREAMS.get(suffix[:1].upper()), DAILY // int(minutes)
            stream = [nmi, suffix[1:], f"{flow} {unit}" if flow else "kVA"]
        elif kind == "300":
            is_whole = bool(stream) and "".join(fields[count + 1 :][:1])[:1].isalpha()
            _refuse(not is_whole, number, "This NEM12 record lacks its stream or some readings.")
            rows[number] = day = [
                *stream,
                *fields[: count + 1],
                *[_quality(fields[count + 1])] * count,
            ]
        elif kind == "400" and day and (fields[0] + fields[1]).isdecimal():
            for period in range(max(int(fields[0] or 1), 1), min(int(fields[1] or 0), count) + 1):
                day[3 + count + period] = _quality(fields[2])
    periods = range(1, count + 1)
    names = [
        "NMI",
        "Element",
        "Channel",
        "Date",
        *map(str, periods),
        *(f"Flag {n}" for n in periods),
    ]
    return _table(sheet, NEM12, names, rows, "Times are in AEST")


def _quality(method: str) -> str:
    return _NEM_QUALITY.get(method[:1].upper(), "Estimated")


def _df2(sheet: Sheet) -> Table:
    """`#O` names a meter and `#S` a sensor. Each reading has the time of its end, in UTC."""
    rows: dict[int, list[Cell]] = {}
    meter = channel = ""
    for index, number in enumerate(sheet.numbers.tolist()):
        texts = sheet.texts(sheet.cells[index]) + [""] * 3
        if mark := re.fullmatch(r"#([A-Z]) *(.*)", texts[0].upper()):
            meter = mark[2].partition("-")[0] if mark[1] == "O" else meter
            channel = _DF2_SENSORS.get(mark[2], "") if mark[1] == "S" else channel
        elif any(texts):
            _refuse(not channel, number, "A DF2 reading needs a sensor from #S 1 to #S 4 above it.")
            rows[number] = [meter, channel, *texts[:3], texts[3][-1:]]
    names = ["MPAN", "Channel", "Date", "End time", "Value", "Status"]
    return _table(sheet, DF2, names, rows, "Times are in UTC")


def _refuse(is_wrong: bool, number: int, why: str) -> None:
    if is_wrong:
        refuse_rows(True, np.array([number]), f"{why} Ask the sender for another file.")


def _table(
    sheet: Sheet, name: str, names: list[str], rows: dict[int, list[Cell]], zone: str
) -> Table:
    if not rows:
        raise InputError(f"This {name} file has no readings. Ask for another.", "meter_file")
    cells, text = cells_of(list(rows.values()))[0], replace(sheet, delimiter=sheet.delimiter or ",")
    return Table(text, names, cells, np.array(list(rows)), (Aside(0, "text", [zone]),), name)
