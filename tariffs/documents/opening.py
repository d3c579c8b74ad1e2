"""Opening any file that holds a quote: a request, a site list or a quote workbook."""

from pathlib import Path

from tariffs.catalogue import Catalogue
from tariffs.documents.site_list.reading import SiteList
from tariffs.documents.workbook.stored import read_workbook
from tariffs.errors import InputError
from tariffs.files.grid_limits import LARGEST_FILE_MB
from tariffs.files.grid_sheets import is_workbook
from tariffs.files.loading import MEGABYTE, decode, parse_json, read_bytes
from tariffs.quotes.quote import Quote
from tariffs.quotes.requests import quote_from_request

# Above the size of a workbook with as many lines as Excel has rows.
WORKBOOK_LIMIT_MB = 250


class NoQuoteError(InputError):
    """A file that reads well but is no request, site list or quote. It may be meter data."""


def open_quote(path: Path, catalogue: Catalogue) -> Quote:
    """A site list must need no answers."""
    opened = open_file(path, catalogue)
    return opened.quote() if isinstance(opened, SiteList) else opened


def open_file(path: Path, catalogue: Catalogue, *, guess: bool = False) -> Quote | SiteList:
    """With `guess`, any table is taken for a site list, whatever its headings."""
    suffix = path.suffix.lower()
    content = read_bytes(path, WORKBOOK_LIMIT_MB if suffix == ".xlsx" else LARGEST_FILE_MB)
    if quote := read_workbook(content, path.name):
        return quote
    if not content.strip():
        raise InputError(f"“{path.name}” is empty. Choose another file.")
    # In any encoding, JSON has only a byte-order mark and spaces before its brace.
    starts_as_json = content[:200].lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"{")
    if not is_workbook(content) and (suffix == ".json" or starts_as_json):
        request = parse_json(decode(content, path.name), path.name)
        return quote_from_request(request, path.parent, catalogue)
    if len(content) <= LARGEST_FILE_MB * MEGABYTE and (
        sites := SiteList.from_file(content, path, catalogue, guess=guess)
    ):
        return sites
    raise NoQuoteError(
        f"“{path.name}” is no request, site list or quote workbook. A site list needs a row of "
        "headings, such as Site name, Operator and Annual quantity (kWh)."
    )
