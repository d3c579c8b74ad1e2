"""The look of an xlsx file's sheets. openpyxl would take seven times as long as reading them."""

import io
import re
from collections.abc import Collection, Iterator
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from tariffs.files.cells import column_number
from tariffs.files.shown.looks import NO_VALUE, Look, Place, is_telling

INDEX, LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_STYLES = "xl/styles.xml"
_BUILT_IN = {"9": "0%", "10": "0.00%"}
_YES = ("1", "true")
_WORTH_PARSING = re.compile(rb"""t=["']e["']|[<:]f[ >]|mergeCell |hidden=["'][1t]""")
_REFERENCE = re.compile(r"\$?([A-Za-z]+)\$?(\d+)")


def matches(content: bytes) -> bool:
    with ZipFile(io.BytesIO(content)) as archive:
        return INDEX in archive.namelist()


def sheet_files(index: bytes, links: bytes) -> dict[str, str]:
    """Each sheet's title, by the name of the part that holds it."""
    files = {
        link.get("Id"): PurePosixPath(link.get("Target", "")).name for link in fromstring(links)
    }
    return {
        files[link]: sheet.get("name", "")
        for sheet in fromstring(index).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id")
    }


def looks(content: bytes, titles: Collection[str]) -> Iterator[tuple[str, Look]]:
    with ZipFile(io.BytesIO(content)) as archive:
        parts, index = archive.namelist(), archive.read(INDEX)
        files = sheet_files(index, archive.read(LINKS))
        codes, struck = _styles(archive.read(_STYLES) if _STYLES in parts else b"<none/>")
        for part in parts:
            if (title := files.get(PurePosixPath(part).name, "")) in titles:
                xml = archive.read(part)
                if codes or struck or _WORTH_PARSING.search(xml):
                    yield title, _look(xml, codes, struck, b"fullCalcOnLoad" in index)


def _styles(xml: bytes) -> tuple[dict[str, str], set[str]]:
    """By a style's number: the telling number formats, and the styles that strike text out."""
    root = fromstring(xml)
    formats = _BUILT_IN | {
        each.get("numFmtId", ""): each.get("formatCode", "")
        for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    fonts = {
        str(number)
        for number, font in enumerate(root.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val", "1") in _YES for strike in font.iterfind("{*}strike"))
    }
    styles = {str(n): style for n, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))}
    codes = {n: formats.get(style.get("numFmtId", ""), "") for n, style in styles.items()}
    return (
        {number: code for number, code in codes.items() if is_telling(code)},
        {number for number, style in styles.items() if style.get("fontId") in fonts},
    )


def _look(xml: bytes, codes: dict[str, str], struck: set[str], never_worked: bool) -> Look:
    look, results, down = Look(), {}, -1
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.endswith("mergeCell"):
            ends = element.get("ref", "").split(":")
            look.merged.append((_place(ends[0]), _place(ends[-1])))
        if element.tag.rpartition("}")[2] != "row":
            continue
        down = int(element.get("r", down + 2)) - 1
        if element.get("hidden") in _YES:
            look.hidden_rows.add(down)
        for place, cell in _cells(element, down):
            if (style := cell.get("s", "0")) in codes:
                look.formats[place] = codes[style]
            if style in struck:
                look.struck.add(place)
            if cell.get("t") == "e":
                look.unreadable[place] = cell.findtext("{*}v") or "#N/A"
            elif cell[0].tag.rpartition("}")[2] == "f":
                results[place] = cell.findtext("{*}v") or ("text" if cell.get("t") == "str" else "")
        element.clear()
    # Some programs store 0 for every formula, and ask Excel to work them out on opening.
    all_stand_in = never_worked and set(results.values()) == {"0"}
    look.unreadable |= {
        at: NO_VALUE for at, result in results.items() if all_stand_in or not result
    }
    return look


def _cells(row: Element, down: int) -> Iterator[tuple[Place, Element]]:
    across = -1
    for cell in row:
        across = _place(reference)[1] if (reference := cell.get("r")) else across + 1
        if len(cell):
            yield (down, across), cell


def _place(reference: str) -> Place:
    ((letters, number),) = _REFERENCE.findall(reference)
    return int(number) - 1, column_number(letters.encode()) - 1
