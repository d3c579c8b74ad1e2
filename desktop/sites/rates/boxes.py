"""A standing charge and a unit rate, or day and night rates, in cents or pence."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from desktop.widgets.editors import LineEditor
from desktop.widgets.labels import caption
from desktop.widgets.theme import GAP
from tariffs.display import symbol
from tariffs.fields import Record, describe
from tariffs.quotes.plain_rates import USUAL_NIGHT, PlainRates

_HOURS = ("night_start", "night_end")


class RateBoxes(QWidget):
    """The fields of `PlainRates`. The night's hours appear once it has a rate."""

    edited = Signal()

    def __init__(self, whose: str) -> None:
        super().__init__()
        self.editors = {name: LineEditor([spec]) for name, spec in describe(PlainRates).items()}
        self._captions = {name: caption(e.spec.label, e) for name, e in self.editors.items()}
        self._night: tuple[str, str] | None = USUAL_NIGHT
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(GAP)
        grid.setVerticalSpacing(2)
        places = ((0, 0), (0, 1), (0, 2), (2, 1), (2, 2))
        for (name, editor), (down, across) in zip(self.editors.items(), places, strict=True):
            grid.addWidget(self._captions[name], down, across)
            grid.addWidget(editor, down + 1, across)
            grid.setColumnStretch(across, 1)
            editor.box.setAccessibleName(f"{whose}: {editor.spec.label}")
            editor.edited.connect(self._edited)
        self.setFocusProxy(self.editors["standing"])
        self._fit()

    def suit(self, currency: str, night: tuple[str, str] | None) -> None:
        """`night` gives its usual hours. Gas has none."""
        self._night = night
        for editor in self.editors.values():
            if unit := editor.spec.unit:
                editor.name_units(symbol(currency, in_cents=True) + unit[1:])
        self._fit()

    def load(self, figures: Record) -> None:
        for editor in self.editors.values():
            editor.load(figures)
        self._fit()

    def figures(self) -> dict[str, Any]:
        typed = {n: v for editor in self.editors.values() for n, v in editor.values().items()}
        if "night_rate" in typed:
            return dict(zip(_HOURS, self._night or USUAL_NIGHT, strict=True)) | typed
        return {name: value for name, value in typed.items() if name not in _HOURS}

    def _edited(self) -> None:
        self._fit()
        self.edited.emit()

    def _fit(self) -> None:
        has_night = bool(self.editors["night_rate"].values())
        self._captions["unit_rate"].setText("Day rate" if has_night else "Unit rate")
        shown = dict.fromkeys(_HOURS, has_night) | {"night_rate": has_night or bool(self._night)}
        for name, is_shown in shown.items():
            if self.editors[name].isHidden() == is_shown or not is_shown:
                self.editors[name].setVisible(is_shown)
                self._captions[name].setVisible(is_shown)
        for name, usual in zip(_HOURS, self._night or USUAL_NIGHT, strict=True):
            self.editors[name].line.setPlaceholderText(usual)
