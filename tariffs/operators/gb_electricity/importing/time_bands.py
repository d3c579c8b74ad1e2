"""The red, amber and green hours at the head of a schedule's Annex 1."""

import re

from tariffs.display import shortened
from tariffs.fields import folded
from tariffs.files.labelled import Place, Sheet
from tariffs.operators.gb_electricity.importing.common import Rows
from tariffs.operators.gb_electricity.table import COLOURS

_TIME = r"(\d\d?)[:.]?([03]0)"
_HOURS = re.compile(rf"{_TIME} ?(?:-|–|—|to) ?{_TIME}", re.IGNORECASE)
# Anything else, such as a season or other rates on bank holidays, would change the price.
_DAYS = {
    "Mon-Fri": r"(mon(day)?(to)?fri(day)?|weekdays?)(incl(uding)?bankholidays)?(allyear)?",
    "Sat-Sun": r"(sat(urday)?(and|to)?sun(day)?|weekends?)(allyear)?",
}


def read_time_bands(sheet: Sheet, heading: Place, end_row: int) -> Rows:
    """`heading` is the cell “Time periods”; the bands end at “Notes” or before `end_row`."""
    columns = _colour_columns(sheet, heading)
    bands: Rows = []
    for row in range(heading.row + 1, end_row):
        label = Place(row, heading.column)
        if folded(sheet.text(label)).startswith("note"):
            _check_clock(sheet, Place(row, min(columns)))
            break
        for column, colour in columns.items():
            for start, end in _hours(sheet, Place(row, column)):
                days = _days(sheet, label, heading)
                bands.append({"window": colour, "days": days, "start": start, "end": end})
    return sorted(bands, key=lambda band: (band["days"], band["start"]))


def _colour_columns(sheet: Sheet, heading: Place) -> dict[int, str]:
    """The first of each colour. Unmetered supplies have their own bands further right."""
    columns: dict[int, str] = {}
    for column in range(heading.column + 1, len(sheet.rows[heading.row])):
        word = sheet.text(Place(heading.row, column)).lower().partition(" ")[0]
        if word in COLOURS:
            columns[column] = word
        elif word:
            break
        if len(set(columns.values())) == len(COLOURS):
            return columns
    raise sheet.refusal(heading, "the red, amber and green time bands do not follow this heading")


def _hours(sheet: Sheet, place: Place) -> list[tuple[str, str]]:
    text = sheet.text(place)
    if folded(_HOURS.sub("", text)).replace("and", "") not in ("", "0", "na", "none"):
        raise sheet.refusal(place, f"“{shortened(text)}” is not hours such as 16:00 to 19:00")
    return [
        (f"{int(hour):02}:{minute}", f"{int(to_hour):02}:{to_minute}".replace("00:00", "24:00"))
        for hour, minute, to_hour, to_minute in _HOURS.findall(text)
    ]


def _days(sheet: Sheet, label: Place, heading: Place) -> str:
    while not sheet.text(label) and label.row > heading.row + 1:  # Merged with the cell above.
        label = label.down(-1)
    text = sheet.text(label)
    for days, words in _DAYS.items():
        if re.fullmatch(words, folded(text)):
            return days
    raise sheet.refusal(
        label, f"“{shortened(text, 90)}” is not Monday to Friday, or Saturday and Sunday, all year"
    )


def _check_clock(sheet: Sheet, note: Place) -> None:
    text = sheet.text(note)
    if re.search(r"\b(GMT|UTC)\b", text) and "clock" not in text.lower():
        raise sheet.refusal(note, "the time bands are not in UK clock time")
