from desktop.features.before_sending.sheet import ChecklistSheet
from tests.pricing import HISTORIC


def shots(window, folder):
    yield "first-run", window
    window.action("New quote").trigger()
    yield "new-quote", window
    window.take([HISTORIC])
    bill = window.quote_page.price.bill
    bill.pages.turn_to("Working")
    yield "gas", window
    window.session.select(2)
    bill.pages.turn_to("Notes")
    yield "otago", window
    window.action("Open the example quote").trigger()
    bill.pages.turn_to("By month")
    yield "window", window
    sheet = ChecklistSheet(window)
    yield "before-sending", sheet
    sheet.close()
