"""What the menus offer. Each module has `install(window)`, and imports its dialogs on first use."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from desktop.window import MainWindow

# Their order is that of the toolbar.
FEATURES = (
    "editing",
    "printing",
    "library",
    "comparing",
    "portfolio",
    "tariff_tables",
    "pricing_model",
    "savings",
    "manual",
)


def install_features(window: "MainWindow") -> None:
    for name in FEATURES:
        import_module(f"{__name__}.{name}").install(window)
