"""What an eye would notice on a screen."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QLineEdit, QTabBar, QWidget

from desktop.widgets.labels import LineLabel

_ARROW_AND_PADDING_PX = 40


def cut_off(screen):
    """The texts in view that lack room, and have no tooltip to give them in full."""
    shown = (each for each in screen.findChildren(QWidget) if each.isVisibleTo(screen))
    return [
        text for each in shown if each.window() is screen.window() and (text := _lacks_room(each))
    ]


def tab_stops(screen):
    """The widgets that Tab visits, in order, from the screen's first."""
    stops, widget = [], screen.nextInFocusChain()
    while widget is not screen:
        takes_tab = widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
        if takes_tab and screen.isAncestorOf(widget) and widget.isVisible() and widget.isEnabled():
            stops.append(widget)
        widget = widget.nextInFocusChain()
    return stops


def unnamed(screen):
    """The controls for which a screen reader has no name."""
    return [
        f"{type(each).__name__} in {type(each.parent()).__name__}"
        for each in tab_stops(screen)
        if not (each.accessibleName() or _is_named_by_its_words(each))
    ]


def _is_named_by_its_words(widget):
    if isinstance(widget, QAbstractButton):
        return bool(widget.text())
    labels = widget.window().findChildren(QLabel)
    return isinstance(widget, QTabBar) or any(label.buddy() is widget for label in labels)


def _lacks_room(widget):
    if isinstance(widget, QComboBox) and not widget.isEditable():
        needed = widget.fontMetrics().horizontalAdvance(widget.currentText())
        is_cut = (
            widget.property("look") != "unit" and needed + _ARROW_AND_PADDING_PX > widget.width()
        )
        return is_cut and not widget.toolTip() and widget.currentText()
    if isinstance(widget, QLineEdit) and widget.property("look") == "title":
        is_cut = widget.fontMetrics().horizontalAdvance(widget.text()) > widget.width()
        return is_cut and not widget.toolTip() and widget.text()
    is_in_a_box = isinstance(widget.parent(), QLineEdit)
    if is_in_a_box or not isinstance(widget, QLabel | QAbstractButton):
        return None
    if isinstance(widget, QLabel) and widget.wordWrap():
        return widget.heightForWidth(widget.width()) > widget.height() + 1 and widget.text()
    is_told = isinstance(widget, LineLabel) and widget.text() in widget.toolTip()
    return widget.sizeHint().width() > widget.width() + 1 and not is_told and widget.text()
