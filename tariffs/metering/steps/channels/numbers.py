"""The numbers in a column. Their form is decided once, and the column is converted whole."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tariffs.files.grid import Cell, cell_text, decimal_mark
from tariffs.metering.profile import Energy
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.sheets.cells import Cells, TextCells
from tariffs.metering.steps.words.figures import NOT_A_NUMBER, number_in
from tariffs.text_parsing import LARGEST, parse_number

_SAMPLE, _MOST_DIGITS = 40, 15
_MOST_CODES = 4
# Every digit a nine, or every bit a one.
_ALL_SET = re.compile("|".join(["9{4,}", *(str(2**n - 1) for n in (15, 16, 23, 24, 31, 32))]))
_POWERS = 10.0 ** np.arange(_MOST_DIGITS + 2)


def read_numbers(cells: Cells, delimiter: str, job: Job) -> Energy:
    """Numbers in the shape of the cells: NaN where there is no reading, else NOT_A_NUMBER."""
    # With semicolons nothing is assumed, so the cells alone can overrule the user.
    assumed = ";" if job.options.meter_decimal_mark else delimiter
    if isinstance(cells, TextCells):
        numbers, marks = _plain_numbers(flat := cells.raveled())
        odd = np.flatnonzero(numbers == NOT_A_NUMBER)
        others = flat[odd].flat()
        if mark := _plain_mark(flat, marks, others, assumed):
            numbers[odd] = _each(others, mark)
            return numbers.reshape(cells.shape)
    values = cells.flat()
    if set(map(type, values)) <= {float, int} and np.abs(np.array(values)).max() < float(LARGEST):
        return np.array(values, dtype=float).reshape(cells.shape)
    distinct = list(dict.fromkeys(values))
    mark = decimal_mark(distinct, assumed) or _open_mark(distinct, delimiter, job)
    return _each(values, mark).reshape(cells.shape)


def _plain_numbers(cells: TextCells) -> tuple[Energy, NDArray[np.uint8]]:
    """Digits with a sign and one mark, a place at a time for all cells; and each cell's mark."""
    lengths = np.minimum(cells.ends - cells.values, _MOST_DIGITS + 2).astype(np.uint8)
    places = [row for word in cells.words(16) for row in word.view(np.uint8).reshape(-1, 8).T]
    whole: NDArray[Any] = np.zeros(len(cells), dtype=np.uint32 if len(places) == 8 else np.uint64)
    digits, after, marks = np.zeros((3, len(cells)), dtype=np.uint8)
    for code in map(np.ascontiguousarray, places[: lengths.max()]):
        is_digit = ((digit := code - np.uint8(ord("0"))) < 10).view(np.uint8)
        whole *= is_digit * np.uint8(9) + np.uint8(1)
        whole += digit * is_digit
        digits += is_digit
        after += is_digit & (marks > 0).view(np.uint8)
        marks |= code * ((code == ord(".")) | (code == ord(","))).view(np.uint8)
    numbers, is_negative = whole / _POWERS.take(after), places[0] == ord("-")
    is_plain = (digits + (marks > 0) + is_negative == lengths) & (digits > 0)
    is_plain &= (digits <= _MOST_DIGITS) & (numbers < float(LARGEST))
    if is_negative.any():
        numbers = np.where(is_negative, 0 - numbers, numbers)
    if not is_plain.all():
        numbers[~is_plain] = np.where(lengths[~is_plain], NOT_A_NUMBER, np.nan)
    return numbers, marks * is_plain


def _plain_mark(
    cells: TextCells, marks: NDArray[np.uint8], others: list[Cell], delimiter: str
) -> str:
    """The decimal mark, if the plain cells have no other and the first cells settle it."""
    found = [mark for mark in ".," if (marks == ord(mark)).any()]
    some = cells[np.flatnonzero(marks > 0)[: _SAMPLE // 4]].flat() + others[:_SAMPLE]
    has_marks = any("." in str(cell) or "," in str(cell) for cell in some)
    mark = decimal_mark(some if has_marks else others, delimiter) or ""
    return mark if found in ([], [mark]) else ""


def _each(cells: list[Cell], mark: str) -> Energy:
    numbers = {cell: number_in(cell, mark) for cell in dict.fromkeys(cells)}
    return np.fromiter(map(numbers.__getitem__, cells), float, len(cells))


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


def error_codes(numbers: Energy) -> list[float]:
    """Figures such as 16777.215 or -9999, which meters write where they have no reading."""
    codes = []
    lowest, highest = np.fmin.reduce(numbers, None), np.fmax.reduce(numbers, None)
    if lowest < 0 and re.fullmatch("9{3,}|32768", _digits(-lowest)):
        codes.append(float(lowest))
    suspects: list[float] = []
    others = numbers
    while len(suspects) < _MOST_CODES and _ALL_SET.fullmatch(_digits(highest)):
        suspects.append(float(highest))
        if not len(others := others[(others > 0) & (others < highest)]):
            break
        if highest > min(2 * (top := others.max()), 10 * np.percentile(others, 99)):
            codes += [code for code in suspects if code not in codes]
        highest = top
    return codes


def _digits(number: float) -> str:
    return f"{number:.12g}".replace(".", "")
