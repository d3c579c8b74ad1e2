"""The Quotes place and its library: drafts that save themselves, revisions, and the seller."""

from functools import partial
from importlib import import_module
from types import ModuleType
from typing import cast

from desktop.features.library.controller import Controller
from desktop.features.library.home import Home
from desktop.features.library.recovery import recover_abandoned
from desktop.shell.frame import Shell
from desktop.shell.places import QUOTES


def install(window: Shell) -> None:
    controller, add = Controller(window), window.add_action
    window.savers.append(controller.keep)
    window.open_from_file = controller.open_from_file
    window.before_export.append(controller.number_for_export)
    window.add_place(QUOTES, lambda: Home(controller))
    add("File", "&Library", lambda: cast(Home, window.go_to(QUOTES)).refresh(), "Ctrl+L", group=1)
    add("File", "Duplicate this &quote", lambda: _duplicate(controller), group=1)
    seller = add(
        "File", "Your &company…", lambda: _part("seller_dialog").edit_seller(controller), group=8
    )
    add(
        "File",
        "&Back up the library…",
        lambda: _part("backups").back_up(controller, window),
        group=8,
    )
    add("File", "Restore the librar&y…", lambda: _restore(controller), group=8)
    add("Quote", "Mark as s&ent", lambda: _send(controller), group=6)
    prices = partial(_part, "prices")
    add(
        "Quote",
        "&Reprice on current tables…",
        lambda: prices().reprice(controller),
        "Ctrl+R",
        group=6,
    )
    add("Quote", "Compare revisi&ons…", lambda: prices().compare_revisions(controller), group=6)
    add("Quote", "Prices as &quoted…", lambda: prices().show_as_quoted(controller), group=6)
    window.mends["seller"] = seller.trigger
    controller.autosave.failed.connect(lambda error: _part("backups").tell_of(controller, error))
    controller.daily_copy.ended.connect(lambda e: _part("backups").tell_of_copy(controller, e))
    window.started.connect(controller.start)
    window.started.connect(lambda: recover_abandoned(controller))


def _duplicate(controller: Controller) -> None:
    controller.open_duplicate(controller.session.priced.pinned())


def _send(controller: Controller) -> None:
    if controller.window.is_complete():
        controller.send()


def _restore(controller: Controller) -> None:
    _part("backups").restore(controller, controller.window)
    cast(Home, controller.window.places.page(QUOTES)).refresh()


def _part(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")
