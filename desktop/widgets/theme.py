"""The window's colours, spacing and type, light and dark. No widget has colours of its own.

A widget asks for its look by a property, such as `restyle(button, look="primary")`.
"""

from importlib.resources import files
from string import Template
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette
from PySide6.QtWidgets import QApplication, QWidget

Tone = Literal["error", "warning", "good", "muted", "info"]

# Between the parts of a card, between cards, and inside a card's edge.
TIGHT, GAP, INSET = 6, 12, 16
RADIUS = 6
# Type sizes, as multiples of the body's.
SMALL, LARGE, TITLE, FIGURE = 0.88, 1.15, 1.6, 2.1

# Each is (light, dark). A tone has an ink for text and a wash to stand on.
COLOURS = {
    "page": ("#f4f6f9", "#14181e"),
    "card": ("#ffffff", "#1e242c"),
    "stripe": ("#f9fafc", "#232a33"),
    "line": ("#dce1e8", "#333c48"),
    "edge": ("#c0c8d2", "#4d5866"),
    "text": ("#16202c", "#e8ecf1"),
    "disabled": ("#9099a5", "#6c7683"),
    "accent": ("#1f4e79", "#8fc1f2"),
    "button": ("#1f4e79", "#2f6dab"),
    "button_hover": ("#2a6399", "#285e94"),
    "on_button": ("#ffffff", "#ffffff"),
    "error": ("#b3261e", "#ff9a91"),
    "error_wash": ("#fdeceb", "#452422"),
    "warning": ("#7a4b00", "#f5c469"),
    "warning_wash": ("#fff5dc", "#3b3119"),
    "good": ("#1b6e3c", "#7fd6a0"),
    "good_wash": ("#e6f5ec", "#1c3627"),
    "muted": ("#586474", "#a6b0bd"),
    "muted_wash": ("#eef1f5", "#2a323c"),
    "info": ("#1f4e79", "#8fc1f2"),
    "info_wash": ("#e7f0f9", "#22364a"),
    "usage": ("#9db8d6", "#4f7196"),
    "heat_low": ("#f2f7fc", "#1b2c3f"),
    "heat_middle": ("#5fa3d6", "#3f8fc7"),
    "heat_high": ("#08306b", "#e3f1fc"),
}
# Navy, blue, green, grey, amber, red, purple, olive. Neighbours differ in lightness too.
_SERIES = (
    ("#1f4e79", "#3f8fc7", "#2a9d7c", "#9aa3b0", "#e69f00", "#d55e00", "#9b6bb3", "#b5a900"),
    ("#3f74b0", "#7bbde8", "#36b08c", "#8a94a2", "#e6a935", "#e8743b", "#b48ac9", "#c4b93a"),
)
NAVY, BLUE, GREEN, GREY, AMBER, RED, PURPLE, OLIVE = range(8)

# Carlito has Calibri's measurements. Both are small for their size, and so are set larger.
_FAMILIES, _ENLARGED = ("Calibri", "Carlito"), 11 / 9

_STYLE = Template("""
QMainWindow { background: $page; }
QDialog { background: $card; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QToolTip { background: $card; color: $text; border: 1px solid $edge; padding: 4px; }
QMenuBar { background: $card; padding-left: 8px; }
QMenuBar::item { padding: 3px 9px; background: transparent; }
QMenuBar::item:selected, QMenu::item:selected { background: $info_wash; color: $text; }
QMenuBar::item:disabled, QMenu::item:disabled { color: $disabled; }
QMenu { background: $card; border: 1px solid $edge; padding: 4px; }
QMenu::item { padding: 5px 24px 5px 12px; border-radius: 4px; }
QMenu::separator { height: 1px; background: $line; margin: 4px 8px; }

[look="header"] { background: $card; border-bottom: 1px solid $line; }
[look="card"] { background: $card; border: 1px solid $line; border-radius: 8px; }
[look="inset"] { background: $stripe; border: 1px solid $line; border-radius: 8px; }
[look="rule"] { background: $line; border: none; min-height: 1px; max-height: 1px; }
QScrollArea { background: transparent; border: none; }
#qt_scrollarea_viewport > [look="clear"], #qt_scrollarea_viewport > .QWidget {
    background: transparent; }
QSplitter::handle { background: transparent; }

QLineEdit, QComboBox, QPlainTextEdit, [look="field"] {
    background: $card; border: 1px solid $edge; border-radius: 6px;
    selection-background-color: $button; selection-color: $on_button;
}
QLineEdit, QComboBox { padding: 5px 8px; min-height: 18px; }
QLineEdit:focus, QComboBox:focus, QPlainTextEdit:focus { border-color: $accent; }
QLineEdit:read-only, QComboBox:disabled { background: $stripe; }
QComboBox { combobox-popup: 0; padding: 4px 8px 5px 10px; }
QComboBox::drop-down { border: none; width: 24px; }
QComboBox::down-arrow { image: url("$icons/down.svg"); width: 14px; height: 14px; }
QComboBox QAbstractItemView { border-radius: 0; border-color: $edge; }
QComboBox[look="unit"] { border: 1px solid transparent; background: transparent; color: $muted;
    padding: 2px 0 2px 4px; }
QComboBox[look="caption"] { border: 1px solid transparent; background: transparent; color: $accent;
    padding: 0 0 0 4px; min-height: 0; }
QComboBox[look="unit"]::drop-down, QComboBox[look="caption"]::drop-down { width: 18px; }
QComboBox[look="unit"]:focus, QComboBox[look="caption"]:focus { border-color: $accent; }
QAbstractItemView QLineEdit, QAbstractItemView QComboBox, QComboBox QLineEdit {
    border-radius: 0; padding: 0 3px; min-height: 0; }
QComboBox QLineEdit { border: none; background: transparent; padding: 0; }
QLineEdit[look="title"] { background: transparent; border-color: transparent; padding: 0 2px; }
QLineEdit[look="title"]:hover { border-color: $edge; }
QLineEdit[look="title"]:focus { background: $card; border-color: $accent; }
QLineEdit[mark="error"], QComboBox[mark="error"] { background: $error_wash; border-color: $error; }
QLineEdit[mark="warning"], QComboBox[mark="warning"] { border: 1px dashed $warning;
    background: $warning_wash; }
QLineEdit[mark="warning"]:focus, QComboBox[mark="warning"]:focus { border-style: solid; }

QPushButton, QToolButton { background: $card; border: 1px solid $line; border-radius: 6px; }
QPushButton { padding: 5px 14px; min-height: 18px; outline: none; }
QToolButton { padding: 4px; outline: none; }
QPushButton:hover, QToolButton:hover { background: $muted_wash; border-color: $edge; }
QPushButton:pressed, QPushButton:checked { background: $info_wash; }
QPushButton:focus, QToolButton:focus { border-color: $accent; }
QPushButton::menu-indicator { image: url("$icons/down.svg"); width: 12px; height: 12px;
    subcontrol-position: right center; right: 4px; }
QToolButton::menu-indicator { image: none; }
QPushButton[look="primary"], QPushButton:default {
    background: $button; border-color: $button; color: $on_button; }
QPushButton[look="primary"] { font-weight: bold; }
QPushButton[look="primary"]:hover, QPushButton:default:hover { background: $button_hover; }
QPushButton[look="primary"]:focus, QPushButton:default:focus { border: 1px dotted $on_button; }
QPushButton:disabled { background: $stripe; border-color: $line; color: $disabled; }
QPushButton[look="link"], QToolButton[look="flat"], QToolButton[look="fold"] {
    background: transparent; border-color: transparent; }
QPushButton[look="link"] { color: $accent; padding: 1px 3px; }
QPushButton[look="link"]:hover { text-decoration: underline; }
QToolButton[look="flat"]:hover { background: $muted_wash; }
QToolButton[look="fold"] { padding: 4px 4px 4px 0; }
QToolButton[look="fold"]:hover { color: $accent; }
QPushButton[look="link"]:focus, QToolButton[look="flat"]:focus, QToolButton[look="fold"]:focus {
    border-color: $accent; }
QPushButton[look="tile"] { border-radius: 8px; padding: 0; background: $card; }
QPushButton[look="tile"]:focus { border: 1px solid $accent; background: $info_wash; }
QPushButton[look="tile"]:checked, QPushButton[look="tile"]:hover {
    background: $info_wash; border-color: $accent; }

QCheckBox, QRadioButton { spacing: 8px; }
QCheckBox::indicator, QAbstractItemView::indicator, QMenu::indicator {
    width: 14px; height: 14px; border: 1px solid $muted; border-radius: 4px; background: $card; }
QMenu::indicator { left: 6px; }
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked, QMenu::indicator:checked {
    background: $button; border-color: $button; image: url("$icons/tick.svg"); }
QRadioButton::indicator { width: 14px; height: 14px; border: 1px solid $muted;
    border-radius: 8px; background: $card; }
QRadioButton::indicator:checked { width: 6px; height: 6px; border: 5px solid $button; }
QCheckBox::indicator:disabled { border-color: $line; }

QTabWidget::pane { border: none; }
QTabBar { qproperty-drawBase: 0; outline: none; }
QTabBar::tab { background: transparent; color: $muted; border-bottom: 3px solid transparent;
    padding: 6px 2px; margin-right: 22px; }
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $accent; border-bottom-color: $accent; }
QTabBar::tab:selected:focus { background: $info_wash; }
QTabBar[look="places"]::tab { padding: 11px 2px 9px; margin-right: 26px; }
QTabBar[look="segments"] { background: $page; border-radius: 8px; }
QTabBar[look="segments"]::tab { border: 1px solid transparent; border-radius: 6px; margin: 2px;
    padding: 4px 10px; }
QTabBar[look="segments"]::tab:selected { background: $card; border-color: $line; color: $text; }
QTabBar[look="segments"]::tab:selected:focus { border-color: $accent; }

QAbstractItemView, QTextBrowser { background: $card; border: 1px solid $line; border-radius: 6px; }
QAbstractItemView { gridline-color: $line; selection-background-color: $info_wash;
    selection-color: $text; }
QAbstractItemView:focus { border-color: $accent; }
QListWidget::item { padding: 3px; }
ReadingTable::item { padding: 0 4px; }
ReadingTable::item:selected { background: $info_wash; color: $text; }
ReadingTable QHeaderView::section { padding: 4px 7px; }
QAbstractItemView[look="bare"], QTextBrowser[look="bare"] { border: none; border-radius: 0; }
QHeaderView { border: none; border-radius: 0; background: transparent; }
QHeaderView::section, QTableCornerButton::section { background: transparent; color: $muted;
    border: none; border-bottom: 1px solid $line; padding: 4px; }
QCalendarWidget QAbstractItemView { border: none; selection-background-color: $button;
    selection-color: $on_button; }
#qt_calendar_navigationbar { background: $card; }
#qt_calendar_navigationbar QToolButton { border-color: transparent; color: $text; }

QScrollBar { background: transparent; border: none; }
QScrollBar:vertical { width: 12px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar::handle { background: $edge; border-radius: 3px; margin: 3px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::handle:vertical { min-height: 32px; }
QScrollBar::handle:horizontal { min-width: 32px; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }
QAbstractScrollArea::corner { background: transparent; }
QProgressBar { background: $line; border: none; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: $button; border-radius: 3px; }
""")
_TONED = Template("""
QLabel[tone="$tone"] { color: $ink; }
QFrame[wash="$tone"] { background: $wash; border-radius: 6px; }
""")
_Role = QPalette.ColorRole
_PALETTE = {
    "page": (_Role.Window,),
    "card": (_Role.Base, _Role.Button, _Role.ToolTipBase, _Role.Light),
    "stripe": (_Role.AlternateBase,),
    "line": (_Role.Mid, _Role.Midlight),
    "edge": (_Role.Dark,),
    "text": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText),
    "muted": (_Role.PlaceholderText,),
    "accent": (_Role.Link, _Role.LinkVisited),
    "button": (_Role.Highlight, _Role.Accent),
    "on_button": (_Role.HighlightedText,),
}

_dark: bool | None = None


def is_dark() -> bool:
    return bool(_dark)


def colour(name: str) -> QColor:
    return QColor(COLOURS[name][is_dark()])


def ink(tone: Tone) -> QColor:
    """For text and lines."""
    return colour(tone)


def wash(tone: Tone) -> QColor:
    """For a background."""
    return colour(f"{tone}_wash")


def series() -> tuple[str, ...]:
    """For the parts of a chart."""
    return _SERIES[is_dark()]


def sized(font: QFont, scale: float = 1, *, bold: bool = False) -> QFont:
    font = QFont(font)
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    return font


def restyle(widget: QWidget, **properties: str) -> None:
    """Set properties that the style sheet reads: `look`, `mark`, `tone` or `wash`."""
    changed = {name: v for name, v in properties.items() if (widget.property(name) or "") != v}
    for name, value in changed.items():
        widget.setProperty(name, value)
    if changed and widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def follow_system() -> None:
    """Put the theme on, light or dark as the system is, now and whenever that changes."""
    if _dark is None:
        hints = QApplication.styleHints()
        QApplication.setStyle("Fusion")
        if family := next(filter(QFontDatabase.hasFamily, _FAMILIES), None):
            font = sized(QApplication.font(), _ENLARGED)
            font.setFamilies([family, *font.families()])
            QApplication.setFont(font)
        hints.colorSchemeChanged.connect(lambda scheme: use(dark=scheme == Qt.ColorScheme.Dark))
        use(dark=hints.colorScheme() == Qt.ColorScheme.Dark)


def use(*, dark: bool) -> None:
    global _dark
    _dark = dark
    palette = QPalette(colour("card"), colour("page"))
    for name, roles in _PALETTE.items():
        for role in roles:
            palette.setColor(role, colour(name))
    for role in _PALETTE["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, colour("disabled"))
    QApplication.setPalette(palette)
    values = {name: pair[dark] for name, pair in COLOURS.items()}
    sheet = _STYLE.substitute(values, icons=str(files("resources") / "icons").replace("\\", "/"))
    for tone in ("error", "warning", "good", "muted", "info"):
        sheet += _TONED.substitute(tone=tone, ink=values[tone], wash=values[f"{tone}_wash"])
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    application.setStyleSheet(sheet)
