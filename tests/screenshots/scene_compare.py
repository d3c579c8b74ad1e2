from desktop.features.comparing.dialog import ComparisonDialog
from tests.library.quotes import MILL, WORKS, priced, write_meter


def opened(window, action):
    window.action(action).trigger()
    return window.findChildren(ComparisonDialog)[-1]


def shots(window, folder):
    window.open_quote(priced(MILL).quote)
    dialog = opened(window, "Compare")
    dialog.rows.load([{"mic_kva": 3000}, {"voltage": "38kV"}])
    dialog.rows.edited.emit()
    yield "compare", dialog
    dialog.close()

    write_meter(folder / "estimated.csv", "2004-01-01", 182, 3400)
    window.open_quote(priced(WORKS | {"meter_file": "estimated.csv"}, folder=folder).quote)
    dialog = opened(window, "Resettle")
    actual = write_meter(folder / "actual.csv", "2004-02-01", 90, lambda t: 4500 - 320 * t.month)
    dialog.use_meter(actual)
    yield "resettle", dialog
    dialog.close()
