"""The smaller dialogs, which the manual has no picture of."""

from PySide6.QtWidgets import QCalendarWidget

from desktop.features.editing.details import DetailsDialog
from desktop.features.library.seller_dialog import SellerDialog
from desktop.features.manual.viewer import ManualWindow
from desktop.features.tariff_tables.escalating import EscalateDialog


def shots(window, folder):
    window.action("Open the example quote").trigger()
    session, bar = window.session, window.quote_page.bar
    bar.length.setCurrentText("24 months")
    window.action("Totals in full").trigger()
    yield "totals", window
    window.show_quote()
    for name, dialog in (
        ("details", DetailsDialog(window, ["EUR", "GBP", "NZD"], conceals=False)),
        ("company", SellerDialog(window, ["EUR", "GBP", "NZD"])),
        (
            "escalate",
            EscalateDialog(window, session.catalogue.get("bgn", "2012/13"), session.catalogue),
        ),
        ("manual", ManualWindow(window)),
    ):
        yield name, dialog
        dialog.close()
    bar.start.calendar.trigger()
    menu = bar.findChild(QCalendarWidget).parentWidget()
    yield "calendar", menu
    menu.close()
