"""Colours that stay legible in the system's light or dark palette."""

from typing import Literal

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

Tone = Literal["error", "warning", "good", "muted", "info"]
_INK = {
    "error": ("#b3261e", "#ff9a91"),
    "warning": ("#7a4b00", "#f5c469"),
    "good": ("#1b6e3c", "#7fd6a0"),
    "muted": ("#5b626b", "#aab1ba"),
    "info": ("#1d5a96", "#8fc1f2"),
}
_WASH = {
    "error": ("#fdeceb", "#4d2523"),
    "warning": ("#fff4d9", "#45381a"),
    "good": ("#e6f5ec", "#1f3d2b"),
    "muted": ("#f0f1f3", "#35383c"),
    "info": ("#e7f0fa", "#22364a"),
}
# Told apart by colour-blind readers too.
SERIES = ("#2f78b7", "#e69f00", "#2a9d7c", "#cc79a7", "#7bbde8", "#d55e00", "#8a8f98", "#b5a900")


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def ink(tone: Tone) -> QColor:
    """For text and lines."""
    return QColor(_INK[tone][is_dark()])


def wash(tone: Tone) -> QColor:
    """For a background."""
    return QColor(_WASH[tone][is_dark()])
