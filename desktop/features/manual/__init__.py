"""The Help menu."""

from desktop.shell.frame import Shell
from desktop.widgets.messages import tell
from tariffs import __version__
from tariffs.files.home import data_folder


def install(window: Shell) -> None:
    window.add_action("Help", "&Manual", lambda: _show_manual(window), "F1", group=0)
    window.add_action("Help", "&About Gridquote", lambda: _about(window), group=9)


def _show_manual(window: Shell) -> None:
    from desktop.features.manual.viewer import ManualWindow

    manual = window.findChild(ManualWindow) or ManualWindow(window)
    manual.show()
    manual.raise_()
    manual.activateWindow()


def _about(window: Shell) -> None:
    text = (
        f"Gridquote {__version__} quotes energy supply and network charges. It works offline.\n\n"
        f"Your library and tariff tables are in {data_folder()}\n\n"
        "It uses Qt and PySide6 under the GNU Lesser General Public License, version 3. The "
        "installed program has every third-party licence in its folder."
    )
    tell(window, "About Gridquote", text)
