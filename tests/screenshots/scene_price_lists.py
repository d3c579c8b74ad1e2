from datetime import date, timedelta
from pathlib import Path

from desktop.features.price_lists.preview import ListPreview
from tariffs.documents.price_list.reading import PriceFile
from tariffs.lists.layouts import Layout

SAMPLE = Path(__file__).parents[1] / "samples" / "supplier-prices.csv"


def shots(window, folder):
    window.go_to("Price lists")
    yield "price-lists-empty", window
    path = folder / "Spring matrix.csv"
    rows = [f"{dno},{months},48.5,22.{months},16.1,A" for dno in (12, 22) for months in (12, 24)]
    path.write_text("\n".join(["DNO,Term,SC (p/day),Day (p/kWh),Night (p/kWh),Tier", *rows]))
    preview = ListPreview(window, PriceFile(path), path.stem)
    preview.refresh()
    yield "price-list-question", preview
    preview.picker.chosen.emit("Tier", "")
    preview.for_all.load({"fuel": "electricity"})
    preview.refresh()
    yield "price-list-preview", preview
    preview.reject()
    for name, days in (("Winter fixed", -9), ("Autumn fixed", 30)):
        until = date.today() - timedelta(days)
        lists = PriceFile(SAMPLE).read(Layout(), name=name, valid_until=until).lists
        window.session.price_lists.add(*lists)
    window.session.reload_price_lists()
    yield "price-lists", window
