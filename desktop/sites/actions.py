"""The menu items that act on the sites of the open quote."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from desktop.shell.frame import Shell
from desktop.shell.session import Session

if TYPE_CHECKING:
    from desktop.sites.quote_page import QuotePage


def install_site_actions(window: Shell, page: "Callable[[], QuotePage]") -> None:
    session, add = window.session, window.add_action
    add("Edit", "&Next operator", lambda: page().tabs.step(1), "Ctrl+Tab", group=8)
    add("Edit", "&Previous operator", lambda: page().tabs.step(-1), "Ctrl+Shift+Tab", group=8)
    shown = window.menus.add_menu("View", "&Operators' tabs", group=4)
    shown.aboutToShow.connect(lambda: page().tabs.list_tabs(shown))
    new = add("Quote", "&Add site", lambda: page().tabs.add_site(), "Ctrl+Shift+N", group=1)
    duplicate = add("Quote", "&Duplicate site", lambda: _duplicate(session), "Ctrl+D", group=1)
    remove = add("Quote", "Re&move site", lambda: _remove(window), group=1)
    window.site_actions["Add site"] = new

    def take_meter(paths: Sequence[Path]) -> bool:
        if len(paths) == 1:
            page().tabs.take_meter(paths[0])
        return len(paths) == 1

    def follow() -> None:
        for action in (duplicate, remove):
            action.setEnabled(not session.is_new_site)

    window.add_drop_handler(take_meter, order=90)
    session.changed.connect(follow)
    follow()


def _duplicate(session: Session) -> None:
    entry, after = session.entry, session.current + 1
    fields = {**entry.fields, "name": f"{session.outcome.name} (copy)"}
    session.replace_sites(after, after, [replace(entry, fields=fields, place="")], "Duplicate site")


def _remove(window: Shell) -> None:
    session = window.session
    name = session.outcome.name
    session.replace_sites(session.current, session.current + 1, [], "Remove site")
    window.status(f"Removed “{name}”. Ctrl+Z brings it back.")
