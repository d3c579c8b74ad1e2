"""Opening any file that holds a quote: a request, a site list or a quote workbook."""

from pathlib import Path

from tariffs.catalogue import Catalogue
from tariffs.errors import InputError
from tariffs.files.grid_sheets import is_workbook
from tariffs.files.loading import decode, parse_json, read_bytes
from tariffs.quotes.priced import Progress
from tariffs.quotes.quote import Quote
from tariffs.quotes.requests import quote_from_request
from tariffs.spreadsheets.workbook.stored import read_workbook

REQUEST_LIMIT_MB = 100
# Above the size of a workbook with as many lines as Excel has rows.
WORKBOOK_LIMIT_MB = 250


class NoQuoteError(InputError):
    """A file that reads well but is no request, site list or quote. It may be meter data."""


def open_quote(path: Path, catalogue: Catalogue, progress: Progress | None = None) -> Quote:
    is_xlsx = path.suffix.lower() == ".xlsx"
    content = read_bytes(path, WORKBOOK_LIMIT_MB if is_xlsx else REQUEST_LIMIT_MB)
    if quote := read_workbook(content, path.name):
        return quote
    if is_workbook(content):
        raise NoQuoteError(f"“{path.name}” holds no quote. Choose a workbook saved by Gridquote.")
    text = decode(content, path.name)
    if path.suffix.lower() != ".json" and not text.lstrip().startswith(("{", "[")):
        raise NoQuoteError(f"“{path.name}” is no request or site list. Choose another file.")
    request = parse_json(text, path.name)
    return quote_from_request(request, path.parent, catalogue)
