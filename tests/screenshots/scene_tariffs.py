from desktop.features.tariff_tables import open_manager
from desktop.features.tariff_tables.editor import TableEditor
from tariffs.catalogue import load_catalogue
from tariffs.catalogue.editing.drafts import Draft


def shots(window, folder):
    catalogue = load_catalogue()
    manager = open_manager(window, "gb_electricity")
    yield "tariff-manager", window

    draft = Draft.next_year(catalogue.get("esbng", "2004"), catalogue)
    editor = TableEditor(
        manager, Draft(catalogue, {**draft.start, "source": "Made-up figures"}, draft.base)
    )
    editor.go_to("energy_rates")
    rows = editor.pages[1].rows
    rows.paste([["2.5", "Off-peak", "19:30", "17:00"]], 3, 1)
    rows.paste([["System services charge", "32", "Peak", "17:00", "19:00"]], 6, 0)
    editor.go_to("energy_rates.6.rate")
    yield "tariff-editor", editor
    editor.accept()
