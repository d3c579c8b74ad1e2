from dataclasses import replace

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
    window.action("Compare 12, 24 and 36 months").trigger()
    session, now = window.session, [{"label": "Unit rate", "per": "kwh", "rate": "0.153"}]
    fields = {**session.entry.fields, "present_charges": now}
    session.set_entry(replace(session.entry, fields=fields))
    session.select(2)
    yield "notes", window
    session.select(0)
    bill.pages.turn_to("By month")
    yield "window", window
    sheet = ChecklistSheet(window)
    yield "before-sending", sheet
    sheet.close()
