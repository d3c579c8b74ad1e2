"""The Price lists place: suppliers' price matrices, imported into the library."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from desktop.shell.frame import Shell

PLACE = "Price lists"


def install(window: Shell) -> None:
    def run(name: str, *arguments: object) -> Any:
        return getattr(import_module(f"{__name__}.actions"), name)(window, *arguments)

    def build() -> QWidget:
        from desktop.features.price_lists.place import PriceListsPlace

        return PriceListsPlace(window)

    def take(paths: Sequence[Path]) -> bool:
        if is_here := window.places.current == PLACE:
            for path in paths:
                run("import_list", path)
        return is_here

    window.add_place(PLACE, build)
    choose = window.add_action(
        "Offer", "Import a price &list…", lambda: run("choose_list"), group=0
    )
    window.mends["price_lists"] = choose.trigger
    window.mends["new_prices"] = lambda: run("take_new_prices")
    window.add_drop_handler(take, order=10)
    window.add_drop_handler(lambda paths: bool(run("take_if_list", paths)), order=60)
