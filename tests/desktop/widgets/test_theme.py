"""The theme, light and dark."""

import re
from itertools import product
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

import desktop
from desktop.widgets import theme

TONES = ("error", "warning", "good", "muted", "info")
GROUNDS = ("page", "card", "stripe", "info_wash", "muted_wash")
PAIRS = {
    *product(("text", "accent", *TONES), GROUNDS),
    *((ink, f"{tone}_wash") for tone in TONES for ink in (tone, "text", "muted")),
    ("on_button", "button"),
    ("on_button", "button_hover"),
}


def contrast(one, other):
    """As the Web Content Accessibility Guidelines define it."""

    def luminance(name):
        parts = QColor(name).getRgbF()[:3]
        red, green, blue = (
            c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts
        )
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue

    darker, lighter = sorted(map(luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


def test_the_measure_of_contrast_gives_the_known_values():
    assert contrast("black", "white") == pytest.approx(21)
    assert contrast("#777777", "white") == pytest.approx(4.48, abs=0.01)


@pytest.mark.parametrize("dark", [False, True])
def test_every_ink_can_be_read_on_every_ground_that_it_meets(dark):
    colours = {name: pair[dark] for name, pair in theme.COLOURS.items()}
    assert [pair for pair in sorted(PAIRS) if contrast(*map(colours.get, pair)) < 4.5] == []


def test_no_widget_has_colours_of_its_own():
    """Paper is always white, so the printed pages keep theirs."""
    own = re.compile(r"[\"']#[0-9a-fA-F]{3,8}[\"']|setStyleSheet|Qt\.GlobalColor")
    files = [p for p in Path(desktop.__file__).parent.rglob("*.py") if "printing" not in p.parts]
    assert [p.name for p in files if own.search(p.read_text(encoding="utf-8"))] == ["theme.py"]


def test_the_window_follows_the_system_into_the_dark_and_back(window, user):
    def seen():
        QApplication.processEvents()
        box = window.quote_page.tabs.form.editors["mdq_mwh"].box
        return window.grab().toImage().pixelColor(4, 400), box.grab().toImage().pixelColor(90, 15)

    user.fill(aq_mwh=10000, mdq_mwh="ten")
    for scheme, dark in ((Qt.ColorScheme.Dark, True), (Qt.ColorScheme.Light, False)):
        QApplication.styleHints().colorSchemeChanged.emit(scheme)
        assert seen() == tuple(QColor(theme.COLOURS[name][dark]) for name in ("page", "error_wash"))
