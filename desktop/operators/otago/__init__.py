"""Otago Power: its form, its groups in the tariff editor, and its pricing model."""

from PySide6.QtCore import Qt

from desktop.shell.frame import Shell


def install(window: Shell) -> None:
    window.add_action("Tariffs", "Otago Power &pricing model…", lambda: _show(window), group=7)


def _show(window: Shell) -> None:
    from desktop.operators.otago.pricing_model.view import PricingModelView

    view = PricingModelView(window)
    view.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    view.setModal(True)
    view.show()
