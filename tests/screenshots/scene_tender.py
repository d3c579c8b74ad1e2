from desktop.features.tender.preview import TenderPreview
from tariffs.documents.opening import open_file
from tests.desktop.journeys.tender import write_tender


def shots(window, folder):
    sites = open_file(write_tender(folder / "Northwind tender.xlsx"), window.session.catalogue)
    preview = TenderPreview(window, sites)
    preview.resize(1240, 640)
    preview.refresh()
    yield "tender", preview
