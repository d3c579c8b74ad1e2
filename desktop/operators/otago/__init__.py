"""Otago Power's pricing model, from the Tariffs menu and from the button on its tab."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from desktop.window import MainWindow


def install(window: "MainWindow") -> None:
    text = "Otago Power &pricing model…"
    window.add_action("Tariffs", text, lambda: show_pricing_model(window), group=7)


def show_pricing_model(window: QWidget) -> None:
    from desktop.operators.otago.pricing_model.view import PricingModelView
    from desktop.window import MainWindow

    assert isinstance(window, MainWindow)
    view = PricingModelView(window)
    view.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    view.setModal(True)
    view.show()
