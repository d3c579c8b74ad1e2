"""Rules of Excel's file format that openpyxl leaves to us."""

import io
import re
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.worksheet.header_footer import HeaderFooterItem
from openpyxl.xml.constants import ARC_STYLE

from tariffs.display import printable

LONGEST_TEXT = 32_767
_LONGEST_FOOTER = 255
_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_FONT_ORDER = (
    *(b"b", b"i", b"strike", b"condense", b"extend", b"outline", b"shadow", b"u", b"vertAlign"),
    *(b"sz", b"color", b"name", b"family", b"charset", b"scheme"),
)


def cut_to(text: str, units: int) -> str:
    """Excel counts a text's length in UTF-16 units, of which an emoji has two."""
    if 2 * len(text) <= units:
        return text
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore")


def literal(text: str, units: int = LONGEST_TEXT) -> str:
    """Excel would read `_x0041_` as `A`, so that underscore is itself escaped."""
    return _ESCAPE.sub("_x005F_", cut_to(printable(text), units))


class Footer(HeaderFooterItem):
    """The user's words on the left; the sheet's name and the page number on the right."""

    _CODES = "&L&10 {}&R&10 &A · Page &P of &N"

    def __init__(self, words: str) -> None:
        super().__init__()
        # An ampersand starts a code unless it is doubled, so a cut must not part a pair.
        doubled = cut_to(literal(words).replace("&", "&&"), _LONGEST_FOOTER - len(self._CODES))
        self._words = doubled[:-1] if doubled.count("&") % 2 else doubled

    def __bool__(self) -> bool:
        return True

    def __str__(self) -> str:
        return self._CODES.format(self._words)


def parts_of(book: Workbook) -> dict[str, bytes]:
    """The files inside the xlsx, with each font's settings in the order that the schema asks."""
    book.save(saved := io.BytesIO())
    with ZipFile(saved) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[ARC_STYLE] = re.sub(rb"(?<=<font>).*?(?=</font>)", _in_order, parts[ARC_STYLE])
    return parts


def write_plain(book: Workbook, file: IO[bytes]) -> None:
    """In place of `book.save`, for a workbook whose cells openpyxl holds."""
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, xml in parts_of(book).items():
            archive.writestr(name, xml)


def _in_order(font: re.Match[bytes]) -> bytes:
    settings = {found[1]: found[0] for found in re.finditer(rb"<(\w+)[^>]*/>", font[0])}
    return b"".join(settings.get(name, b"") for name in _FONT_ORDER)
