from desktop.features.before_sending.sheet import ChecklistSheet


def shots(window, folder):
    yield "first-run", window
    window.action("New quote").trigger()
    yield "new-quote", window
    window.action("Open the example quote").trigger()
    bill = window.quote_page.price.bill
    bill.pages.turn_to("Working")
    yield "gas", window
    window.session.select(2)
    bill.pages.turn_to("Notes")
    yield "otago", window
    window.session.select(1)
    bill.pages.turn_to("By month")
    yield "window", window
    sheet = ChecklistSheet(window)
    yield "before-sending", sheet
    sheet.close()
