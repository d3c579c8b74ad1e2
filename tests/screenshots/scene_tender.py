from pathlib import Path

from desktop.features.tender.preview import TenderPreview
from tariffs.documents.opening import open_file

TENDER = Path(__file__).parents[1] / "documents" / "site_list" / "files" / "tender.xlsx"


def shots(window, folder):
    preview = TenderPreview(window, open_file(TENDER, window.session.catalogue))
    preview.refresh()
    operator = preview.for_all.editors["operator"].combo
    operator.setCurrentIndex(operator.findData("esbng"))
    preview.resize(1240, 640)
    preview.refresh()
    yield "tender", preview
