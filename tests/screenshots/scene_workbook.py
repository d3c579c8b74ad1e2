"""The summary page, as the print preview shows it."""

from desktop.features.printing.pages import lay_out
from desktop.features.printing.preview import Preview
from tests.documents.workbook.quotes import three_years


def shots(window, folder):
    preview = Preview(lay_out(three_years(), (), lambda done, steps: None), window)
    yield "print-preview", preview
    preview.close()
