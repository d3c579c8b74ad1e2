"""One package for each feature. It has `install(window)`, and imports its screens on first use."""

from importlib import import_module

from desktop.shell.frame import Shell

# Their order is that of the places, the header's buttons and the pages under the price.
FEATURES = (
    "before_sending",
    "printing",
    "files",
    "editing",
    "library",
    "offer",
    "price_lists",
    "comparing",
    "tender",
    "all_sites",
    "tariff_tables",
    "savings",
    "manual",
)


def install_features(window: Shell) -> None:
    for name in FEATURES:
        import_module(f"{__name__}.{name}").install(window)
