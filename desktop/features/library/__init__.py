"""The library, revisions and the seller's identity."""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from desktop.features.library.controller import Desk

if TYPE_CHECKING:
    from desktop.window import MainWindow


def install(window: "MainWindow") -> None:
    desk, add = Desk(window), window.add_action
    window.keepers.append(desk.keep)
    window.before_export.append(desk.number_for_export)
    add("File", "&Library…", lambda: _browse(desk), "Ctrl+L", group=1, toolbar="Library")
    add("File", "Duplicate this &quote", lambda: _duplicate(desk), group=1)
    add("File", "Your &company…", lambda: _edit_seller(desk), group=8)
    add("Quote", "Mark as s&ent", lambda: _send(desk), group=6)
    add("Quote", "&Reprice on current tables…", lambda: _prices().reprice(desk), "Ctrl+R", group=6)
    add("Quote", "Compare revisi&ons…", lambda: _prices().compare_revisions(desk), group=6)
    add("Quote", "Prices as &quoted…", lambda: _prices().show_as_quoted(desk), group=6)
    window.started.connect(desk.start)


def _browse(desk: Desk) -> None:
    from desktop.features.library.browser import LibraryDialog

    LibraryDialog(desk).open()


def _duplicate(desk: Desk) -> None:
    desk.open_duplicate(desk.session.priced.pinned())


def _edit_seller(desk: Desk) -> None:
    from desktop.features.library.seller_dialog import edit_seller

    edit_seller(desk)


def _send(desk: Desk) -> None:
    if desk.window.is_complete():
        desk.send()


def _prices() -> ModuleType:
    return import_module("desktop.features.library.prices")
