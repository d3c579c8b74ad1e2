"""The look of an ods file's sheets. Each cell stores the text that it shows beside its value."""

import io
import re
from collections.abc import Iterator, Mapping
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from tariffs.files.grid import Grid
from tariffs.files.shown.looks import NO_VALUE, Look, Place

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_WITH_UNIT = re.compile(r"\D*(.*\d)\s*(\D*(?:[^\W\d_]|%)\D*)")
# Empty rows and cells repeat to the edge of the sheet, far beyond anything that is filled.
_MARGIN = 100


def looks(content: bytes, grids: Mapping[str, Grid]) -> Iterator[tuple[str, Look]]:
    struck: set[str] = set()
    look, down, size = Look(), 0, (0, 0)
    with ZipFile(io.BytesIO(content)) as archive, archive.open("content.xml") as file:
        for event, element in iterparse(file, ("start", "end")):
            if element.tag == f"{_TABLE}table":
                title = element.get(f"{_TABLE}name", "")
                if event == "start":
                    look, down, size = Look(), 0, _size(grids.get(title))
                elif title in grids:
                    yield title, look
            elif event == "end" and element.tag == f"{_STYLE}style" and _strikes(element):
                struck.add(element.get(f"{_STYLE}name", ""))
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                count = _count(element, "number-rows-repeated")
                _add_row(look, element, range(down, min(down + count, size[0])), size[1], struck)
                down += count
                element.clear()


def _size(grid: Grid | None) -> Place:
    if grid is None:
        return 0, 0
    return len(grid.rows) + _MARGIN, max(map(len, grid.rows), default=0) + _MARGIN


def _strikes(style: Element) -> bool:
    return any(each.get(f"{_STYLE}text-line-through-style", "none") != "none" for each in style)


def _count(element: Element, name: str) -> int:
    return int(element.get(_TABLE + name, 1))


def _add_row(look: Look, row: Element, downs: range, width: int, struck: set[str]) -> None:
    if row.get(f"{_TABLE}visibility", "visible") != "visible":
        look.hidden_rows.update(downs)
    end = 0
    for cell in row:
        start, end = end, end + _count(cell, "number-columns-repeated")
        text = "".join("".join(line.itertext()) for line in cell.iterfind("{*}p"))
        is_formula = f"{_TABLE}formula" in cell.attrib
        if not (text or is_formula):
            continue
        tall, wide = (_count(cell, f"number-{way}-spanned") for way in ("rows", "columns"))
        for place in product(downs, range(start, min(end, width))):
            if is_formula and _ERROR.fullmatch(text):
                look.unreadable[place] = text
            elif is_formula and not len(cell) and f"{_OFFICE}value-type" not in cell.attrib:
                look.unreadable[place] = NO_VALUE
            elif code := _format(cell, text):
                look.formats[place] = code
            if tall * wide > 1:
                look.merged.append((place, (place[0] + tall - 1, place[1] + wide - 1)))
            if cell.get(f"{_TABLE}style-name") in struck:
                look.struck.add(place)


def _format(cell: Element, text: str) -> str:
    """An Excel number format that would add the same to the cell's value."""
    kind = cell.get(f"{_OFFICE}value-type")
    if kind != "float":
        return "0%" if kind == "percentage" else ""
    if found := _WITH_UNIT.fullmatch(text):
        whole = f"{abs(float(cell.get(f'{_OFFICE}value', 0))):.0f}"
        missing = len(whole) - len(re.sub(r"\D", "", found[1]))
        return f'0{"," * -(-missing // 3)}"{found[2]}"'
    return "0" * len(text) if re.fullmatch(r"0\d+", text) else ""
