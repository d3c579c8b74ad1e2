"""What a single cell says as a number."""

import math
import re
from functools import lru_cache

from tariffs.files.grid import Cell, decimal_mark
from tariffs.text_parsing import LARGEST, parse_number

NOT_A_NUMBER = -math.inf
_NO_READING = re.compile(
    r"[-–—?*.]*|null|none|nan|#?n[/.]?[ad]\.?|missing|invalid|offline|\(?blank\)?|"
    r"(no|not|un) ?(data|read(ing)?|value|available|recorded)"
)
_PLAIN = re.compile(r"\d{1,11}(\.\d{1,20})?", re.ASCII)


def number_in(cell: Cell, mark: str) -> float:
    if isinstance(cell, str):
        if mark == "." and _PLAIN.fullmatch(cell):
            return float(cell)
        cell = cell.strip().lstrip("'").removeprefix('="').removesuffix('"')
        if _NO_READING.fullmatch(cell.casefold()):
            return math.nan
        if mark == "," and "." in cell and "," not in cell and decimal_mark([cell], ";") == ".":
            return NOT_A_NUMBER
    elif type(cell) is float and abs(cell) < float(LARGEST):
        return cell
    try:
        return float(parse_number(cell, mark))
    except ValueError:
        return NOT_A_NUMBER


@lru_cache(maxsize=1024)
def number_either_way(text: str) -> tuple[float, float]:
    """A lone figure, read with a decimal point and with a decimal comma."""
    return number_in(text, "."), number_in(text, ",")


def holds_numbers(texts: list[str]) -> bool:
    read = [0 if _PLAIN.fullmatch(text) else max(number_either_way(text)) for text in texts]
    return sum(map(math.isfinite, read)) > read.count(NOT_A_NUMBER) / 2
