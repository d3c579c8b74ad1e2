"""A calendar that drops from a date's box."""

from collections.abc import Callable
from datetime import date

from PySide6.QtCore import QDate, Qt
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import (
    QCalendarWidget,
    QMenu,
    QTableView,
    QToolButton,
    QWidget,
    QWidgetAction,
)

from desktop.widgets.icons import set_icon


def drop_calendar(box: QWidget, shown: date, choose: Callable[[date], None]) -> None:
    menu, calendar = QMenu(box), QCalendarWidget()
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
    calendar.setSelectedDate(QDate(shown.year, shown.month, shown.day))
    for weekend in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
        calendar.setWeekdayTextFormat(weekend, QTextCharFormat())
    for name, icon in (("prevmonth", "left"), ("nextmonth", "right")):
        if arrow := calendar.findChild(QToolButton, f"qt_calendar_{name}"):
            set_icon(arrow, icon)

    if days := calendar.findChild(QTableView):
        days.setAccessibleName("Days")

    def chosen(day: QDate) -> None:
        menu.close()
        choose(date(day.year(), day.month(), day.day()))

    calendar.clicked.connect(chosen)
    calendar.activated.connect(chosen)
    holder = QWidgetAction(menu)
    holder.setDefaultWidget(calendar)
    menu.addAction(holder)
    menu.popup(box.mapToGlobal(box.rect().bottomLeft()))
    calendar.setFocus()
