"""The numbers in a column. Their form is decided once, and the column is converted whole."""

import math
import re
from contextlib import suppress
from functools import lru_cache

import numpy as np

from tariffs.files.grid import Cell, cell_text, decimal_mark
from tariffs.metering.parsing.channel import Job
from tariffs.metering.parsing.sheets import Cells
from tariffs.metering.profile import Energy
from tariffs.metering.questions import MeterQuestion
from tariffs.text_parsing import LARGEST, parse_number

NOT_A_NUMBER = -math.inf
_NO_READING = re.compile(r"[-–—?*]*|null|none|nan|#?n[/.]?a\.?|missing|no (data|read(ing)?)")
_PLAIN = re.compile(r"\d{1,11}(\.\d{1,20})?", re.ASCII)
_SAMPLE = 40


def read_numbers(cells: Cells, delimiter: str, job: Job) -> Energy:
    """Numbers in the shape of the cells: NaN where there is no reading, else NOT_A_NUMBER."""
    flat = cells.ravel().tolist()
    given = job.options.meter_decimal_mark
    # With semicolons nothing is assumed, so the cells alone can overrule the user.
    assumed = ";" if given else delimiter
    numbers = _plain_text(flat, assumed) if delimiter else _plain_cells(flat)
    if numbers is None or (np.abs(numbers) >= float(LARGEST)).any():
        distinct = list(dict.fromkeys(flat))
        mark = decimal_mark(distinct, assumed) or _open_mark(distinct, delimiter, job)
        values = {cell: _number(cell, mark) for cell in distinct}
        numbers = np.fromiter(map(values.__getitem__, flat), float, len(flat))
    return numbers.reshape(cells.shape)


def _plain_text(texts: list[str], delimiter: str) -> Energy | None:
    """Digits with one kind of mark, which the first of them show to be decimal."""
    joined = "\n".join(texts)
    marks = [mark for mark in ".," if mark in joined]
    if len(marks) > 1 or joined.encode().translate(None, b"0123456789.,- \n"):
        return None
    for mark in marks:
        first = joined.rfind("\n", 0, joined.find(mark)) + 1
        if decimal_mark(joined[first : first + _SAMPLE * 10].split("\n")[:-1], delimiter) != mark:
            return None
        if mark not in joined[first : first + _SAMPLE * 10].rpartition("\n")[0]:
            return None
    parts = joined.replace(",", ".").split("\n") if marks == [","] else texts
    if "\n\n" in joined or not (texts[0] and texts[-1]):
        parts = [part or "nan" for part in parts]
    with suppress(ValueError):
        return np.array(parts, dtype=float) if len(parts) == len(texts) else None
    return None


def _plain_cells(cells: list[Cell]) -> Energy | None:
    cells = [math.nan if cell == "" else cell for cell in cells] if "" in cells else cells
    return np.array(cells, dtype=float) if set(map(type, cells)) <= {float, int} else None


def _open_mark(cells: list[Cell], delimiter: str, job: Job) -> str:
    """The decimal mark, where every figure such as `1,234` reads either way."""
    if given := job.options.meter_decimal_mark:
        return "," if given == "comma" else "."
    # Semicolons go with decimal commas, and three places filled up with zeros bear that out.
    texts = [text for text in map(cell_text, cells) if text]
    are_padded = sum(text.endswith("0") for text in texts) * 4 >= len(texts) >= _SAMPLE // 2
    if delimiter == ";" and are_padded and all("," in text for text in texts):
        job.notes.append("The commas in the readings are taken as decimal marks.")
        return ","
    example = next(cell_text(cell) for cell in cells if decimal_mark([cell], ";") is None)
    point, comma = (f"{parse_number(example, mark).normalize():f}" for mark in ".,")
    raise MeterQuestion(
        f"Does the reading {example} mean {point} or {comma}?",
        "meter_decimal_mark",
        {"point": f"Decimal point: it is {point}", "comma": f"Decimal comma: it is {comma}"},
    )


def _number(cell: Cell, mark: str) -> float:
    if isinstance(cell, str):
        if mark == "." and _PLAIN.fullmatch(cell):
            return float(cell)
        cell = cell.strip().lstrip("'").removeprefix('="').removesuffix('"')
        if _NO_READING.fullmatch(cell.casefold()):
            return math.nan
        if mark == "," and "." in cell and "," not in cell and decimal_mark([cell], ";") == ".":
            return NOT_A_NUMBER
    try:
        return float(parse_number(cell, mark))
    except ValueError:
        return NOT_A_NUMBER


@lru_cache(maxsize=1024)
def number_either_way(text: str) -> tuple[float, float]:
    """A lone figure, read with a decimal point and with a decimal comma."""
    return _number(text, "."), _number(text, ",")


def holds_numbers(texts: list[str]) -> bool:
    read = [0 if _PLAIN.fullmatch(text) else max(number_either_way(text)) for text in texts]
    return sum(map(math.isfinite, read)) > read.count(NOT_A_NUMBER) / 2


def error_codes(numbers: Energy) -> list[float]:
    """Figures such as 16777.215 or -9999, which meters write where they have no reading."""
    codes = []
    lowest, highest = np.fmin.reduce(numbers, None), np.fmax.reduce(numbers, None)
    if lowest < 0 and re.fullmatch("9{3,}|32768", _digits(-lowest)):
        codes.append(float(lowest))
    all_ones = "|".join(str(2**bits - 1) for bits in (15, 16, 23, 24, 31, 32))
    if re.fullmatch(f"9{{4,}}|{all_ones}", _digits(highest)):
        others = numbers[(numbers > 0) & (numbers < highest)]
        if len(others) and highest > 10 * np.percentile(others, 99):
            codes.append(float(highest))
    return codes


def _digits(number: float) -> str:
    return f"{number:.12g}".replace(".", "")
