"""The Tariffs place: every table, its editor, and word of any that cannot be used."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, cast

from desktop.shell.frame import Shell
from desktop.shell.site_edits import operator_of

if TYPE_CHECKING:
    from desktop.features.tariff_tables.manager import TariffManager

PLACE = "Tariffs"


def install(window: Shell) -> None:
    window.add_place(PLACE, lambda: _build(window))
    window.add_action("Tariffs", "Tariff &manager", lambda: open_manager(window), "Ctrl+Shift+T")
    window.add_action("Tariffs", "&Import tables…", lambda: open_manager(window).import_file())
    window.add_drop_handler(lambda paths: _take(window, paths), order=10)
    window.mends["new_table"] = lambda: open_manager(window)
    window.session.catalogue_changed.connect(lambda: _tell_of_damage(window))
    window.started.connect(lambda: _tell_of_damage(window))


def open_manager(window: Shell, operator_id: str | None = None) -> "TariffManager":
    """On the newest table of an operator, by default that of the site in view."""
    manager = cast("TariffManager", window.go_to(PLACE))
    manager.reload()
    manager.select_newest(operator_id or operator_of(window.session.entry) or "")
    return manager


def _build(window: Shell) -> "TariffManager":
    from desktop.features.tariff_tables.manager import TariffManager

    return TariffManager(window.session)


def _take(window: Shell, paths: Sequence[Path]) -> bool:
    from tariffs.catalogue.exchange import holds_tables

    if is_ours := len(paths) == 1 and holds_tables(paths[0]):
        open_manager(window).import_file(paths[0])
    return is_ours


def _tell_of_damage(window: Shell) -> None:
    window.banners.dismiss("tables")
    if damaged := window.session.catalogue.damaged:
        more = f" So are {len(damaged) - 1} more." if len(damaged) > 1 else ""
        text = f"The table file “{damaged[0].path.name}” cannot be used, and is left out.{more}"
        show = {"Show why": lambda: open_manager(window).list.choose(damaged[:1])}
        window.banners.say("tables", text, "warning", show)
