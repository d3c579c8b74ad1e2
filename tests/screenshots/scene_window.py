def shots(window, folder):
    window.action("Open the example quote").trigger()
    yield "gas", window
    window.session.select(1)
    window.quote_page.price.bill.pages.turn_to("Chart")
    yield "window", window
