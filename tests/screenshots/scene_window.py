def shots(window, folder):
    window.files.open_example()
    yield "gas", window
    window.session.select(1)
    window.tabs.results.bill.pages.turn_to("Chart")
    yield "window", window
