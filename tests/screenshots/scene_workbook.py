"""The first page, as the print preview shows it."""

from desktop.features.printing.pages import lay_out
from desktop.features.printing.preview import Preview
from tariffs.documents.content import Document
from tests.documents.offers import three_options


def shots(window, folder):
    Preview(window, lay_out(Document(three_options()))).open()
    yield "print-preview", window
