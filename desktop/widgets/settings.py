"""What the window remembers between runs. Losing it loses no work."""

from PySide6.QtCore import QSettings

from tariffs.files.home import data_folder


def settings() -> QSettings:
    return QSettings(str(data_folder() / "window.ini"), QSettings.Format.IniFormat)
