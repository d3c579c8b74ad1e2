"""The smaller dialogs, which the manual has no picture of."""

from PySide6.QtWidgets import QCalendarWidget

from desktop.features.editing.details import DetailsDialog
from desktop.features.editing.totals import TotalsDialog
from desktop.features.library.seller_dialog import SellerDialog
from desktop.features.manual.viewer import ManualWindow
from desktop.features.tariff_tables.escalating import EscalateDialog
from tariffs.documents.screen_totals import quote_totals


def shots(window, folder):
    window.action("Open the example quote").trigger()
    session, bar = window.session, window.quote_page.bar
    bar.length.setCurrentText("24 months")
    for name, dialog in (
        ("details", DetailsDialog(window, ["EUR", "GBP", "NZD"])),
        ("company", SellerDialog(window, ["EUR", "GBP", "NZD"])),
        ("totals", TotalsDialog(window, quote_totals(session.priced), "")),
        ("escalate", EscalateDialog(window, session.outcome.table, session.catalogue)),
        ("manual", ManualWindow(window)),
    ):
        yield name, dialog
        dialog.close()
    bar.start.calendar.trigger()
    menu = bar.findChild(QCalendarWidget).parentWidget()
    yield "calendar", menu
    menu.close()
