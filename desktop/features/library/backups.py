"""Backing up, restoring and repairing the library, from the window."""

from collections.abc import Callable
from datetime import date

from PySide6.QtWidgets import QWidget

from desktop.features.library.controller import TROUBLE, Controller
from desktop.widgets.messages import ask, choose_file_to_open, choose_file_to_save, reporting, tell
from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.library import backups
from tariffs.library.database import DamagedLibraryError
from tariffs.periods import day_text

_KINDS = "Library back-up (*.sqlite)"
_COPY = "daily copy"


def tell_of(controller: Controller, error: InputError) -> None:
    """A save has failed."""
    buttons = {"Try again": controller.keep, **_remedies(controller, error)}
    text = f"The draft is not saved to the library. {error.plain}"
    controller.window.banners.say(TROUBLE, text, "error", buttons)


def tell_of_copy(controller: Controller, error: InputError | None) -> None:
    """The daily copy has ended, well or badly."""
    banners = controller.window.banners
    if error is None:
        banners.dismiss(_COPY)
    elif buttons := _remedies(controller, error):
        banners.say(_COPY, error.plain, "warning", buttons)
    else:
        text = f"Your quotes are saved, but the library's daily copy was not made. {error.plain}"
        banners.say(_COPY, text, "warning", {"Try again": controller.daily_copy.make})


def last_copy_text(controller: Controller) -> str:
    made = backups.last_copied(controller.library().path)
    if made is None:
        return "No daily copy yet"
    day = "today" if made.date() == date.today() else day_text(made.date())
    return f"Last daily copy: {day}, {made:%H:%M}"


def _remedies(controller: Controller, error: InputError) -> dict[str, Callable[[], object]]:
    if not isinstance(error, DamagedLibraryError):
        return {}
    return {
        "Repair": lambda: repair(controller, controller.window),
        "Restore a back-up…": lambda: restore(controller, controller.window),
    }


def back_up(controller: Controller, parent: QWidget) -> None:
    title, name = "Back up the library", f"Gridquote library {date.today()}.sqlite"
    controller.keep()
    if path := choose_file_to_save(parent, title, name, _KINDS):
        with reporting(parent, title):
            controller.run("Backing up", lambda library: backups.back_up(library.path, path))
            text = (
                f"Your quotes, price lists, tariff tables and company details are saved in {path}."
            )
            tell(parent, title, text)


def restore(controller: Controller, parent: QWidget) -> None:
    title = "Restore the library"
    if (path := choose_file_to_open(parent, title, _KINDS)) is None:
        return
    text = (
        f"Replace your library with “{path.name}”? A copy of the present library is kept, "
        "so you can go back to it."
    )
    if ask(parent, title, text, ["Restore"], careful=True):
        controller.keep()
        with reporting(parent, title):
            done = controller.run("Restoring", lambda library: backups.restore(library.path, path))
            if done.tables_added:
                controller.session.reload_catalogue()
            _go_on(controller)
            tell(parent, title, f"{_holds(done)}{_kept(done)}{_tables(done)}")


def repair(controller: Controller, parent: QWidget) -> None:
    title = "Repair the library"
    with reporting(parent, title):
        done = controller.run("Repairing", lambda library: backups.repair(library.path))
        _go_on(controller)
        text = (
            f"{_holds(done)} That is all that could be read in it and in its daily copy, so check "
            f"your latest quotes.{_kept(done)}"
        )
        tell(parent, title, text)


def _go_on(controller: Controller) -> None:
    controller.window.banners.dismiss(_COPY)
    controller.seller.reload()
    controller.session.reload_price_lists()
    controller.follow_library(replaced=True)
    controller.keep()


def _kept(done: backups.Restored) -> str:
    return f" The file that it replaced is kept as {done.kept}." if done.kept.exists() else ""


def _tables(done: backups.Restored) -> str:
    text = f"\nTariff tables brought back: {done.tables_added}." * bool(done.tables_added)
    if done.tables_left_out:
        names = listed([f"“{shortened(name)}”" for name in done.tables_left_out])
        text += (
            f"\nNot brought back: {names}. A table of yours with the same name or dates is never "
            "replaced. To take the back-up's, delete yours and restore again."
        )
    return text


def _holds(done: backups.Restored) -> str:
    count = done.revisions
    return f"The library now holds {count:,} {'quote' if count == 1 else 'quotes and revisions'}."
