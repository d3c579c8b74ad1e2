from tests.library.quotes import MILL, WORKS, priced, write_meter


def opened(window, action):
    window.action(action).trigger()
    return window.places.covers[-1]


def shots(window, folder):
    window.open_quote(priced(MILL).quote)
    page = opened(window, "Compare")
    page.rows.load([{"mic_kva": 3000}, {"voltage": "38kV"}])
    page.rows.edited.emit()
    yield "compare", window

    write_meter(folder / "estimated.csv", "2004-01-01", 182, 3400)
    window.open_quote(priced(WORKS | {"meter_file": "estimated.csv"}, folder=folder).quote)
    page = opened(window, "Resettle")
    actual = write_meter(folder / "actual.csv", "2004-02-01", 90, lambda t: 4500 - 320 * t.month)
    page.use_meter(actual)
    yield "resettle", window
