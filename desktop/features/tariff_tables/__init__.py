"""The Tariffs place: every table, its editor, and word of any that cannot be used."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from desktop.shell.frame import Shell
from desktop.shell.site_edits import operator_of
from tariffs.quotes.priced_site import Bill

if TYPE_CHECKING:
    from desktop.features.tariff_tables.manager import TariffManager

PLACE = "Tariffs"


def install(window: Shell) -> None:
    window.add_place(PLACE, lambda: _build(window))
    window.add_action("Tariffs", "Tariff &manager", lambda: open_manager(window), "Ctrl+Shift+T")
    window.add_action("Tariffs", "&Import tables…", lambda: open_manager(window).import_files())
    window.add_drop_handler(lambda paths: _take(window, paths), order=10)
    window.mends["new_table"] = partial(_new_table, window)
    window.session.catalogue_changed.connect(lambda: _tell_of_damage(window))
    window.started.connect(lambda: _tell_of_damage(window))


def open_manager(window: Shell, operator_id: str | None = None) -> "TariffManager":
    """On the newest table of an operator, by default that of the site in view and its network."""
    manager = cast("TariffManager", window.go_to(PLACE))
    manager.reload()
    manager.select_newest(operator_id or operator_of(window.session.entry) or "")
    if not operator_id and isinstance(bill := window.session.outcome, Bill):
        manager.list.choose(window.session.catalogue.in_series(bill.table)[-1:])
    return manager


def _build(window: Shell) -> "TariffManager":
    from desktop.features.tariff_tables.manager import TariffManager

    return TariffManager(window.session)


def _new_table(window: Shell, operator_id: str = "", name: str = "") -> None:
    from desktop.features.tariff_tables.this_year import start_this_year, use_this_year

    old = window.session.priced.conditions.catalogue.find(operator_id, name)
    if old is None:
        open_manager(window)
    elif not use_this_year(window, old):
        start_this_year(window, open_manager(window), old)


def _take(window: Shell, paths: Sequence[Path]) -> bool:
    from tariffs.catalogue.exchange import holds_tables

    if is_ours := all(map(holds_tables, paths)):
        open_manager(window).import_files(paths)
    return is_ours


def _tell_of_damage(window: Shell) -> None:
    window.banners.dismiss("tables")
    if damaged := window.session.catalogue.damaged:
        more = f" So are {len(damaged) - 1} more." if len(damaged) > 1 else ""
        text = f"The table file “{damaged[0].path.name}” cannot be used, and is left out.{more}"
        show = {"Show why": lambda: open_manager(window).list.choose(damaged[:1])}
        window.banners.say("tables", text, "warning", show)
