"""The Tariffs menu's way into the tariff manager, and word of any table that cannot be used."""

from typing import TYPE_CHECKING

from desktop.features.tariff_tables import open_manager

if TYPE_CHECKING:
    from desktop.window import MainWindow


def install(window: "MainWindow") -> None:
    window.add_action("Tariffs", "Tariff &manager…", lambda: open_manager(window), "Ctrl+Shift+T")
    window.add_action("Tariffs", "&Import tables…", lambda: open_manager(window).import_file())

    def tell_of_damage() -> None:
        window.banners.dismiss("tables")
        if damaged := window.session.catalogue.damaged:
            more = f" So are {len(damaged) - 1} more." if len(damaged) > 1 else ""
            text = f"The table file “{damaged[0].path.name}” cannot be used, and is left out.{more}"
            window.banners.say("tables", text, "warning", {"Show why…": show_why})

    def show_why() -> None:
        open_manager(window).list.choose(window.session.catalogue.damaged[:1])

    window.session.catalogue_changed.connect(tell_of_damage)
    window.started.connect(tell_of_damage)
