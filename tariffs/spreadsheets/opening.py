"""Opening any file that holds a quote: a request, a site list or a quote workbook."""

from pathlib import Path

from tariffs.catalogue import Catalogue
from tariffs.files.loading import read_json
from tariffs.quotes.priced import Progress
from tariffs.quotes.quote import Quote
from tariffs.quotes.requests import quote_from_request

REQUEST_LIMIT_MB = 100


def open_quote(path: Path, catalogue: Catalogue, progress: Progress | None = None) -> Quote:
    return quote_from_request(read_json(path, REQUEST_LIMIT_MB), path.parent, catalogue)
