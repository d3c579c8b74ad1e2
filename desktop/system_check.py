"""What a Linux machine lacks for a window. Qt itself would abort with a misleading message."""

import os
import sys

# Each library that Qt loads, with the Debian and Ubuntu package that has it.
_FOR_QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_FOR_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_NO_DISPLAY = (
    "Gridquote's window needs a display, and {fault}. Start it from a desktop session, or price "
    "a quote without the window:\n    gridquote-cli price FILE --xlsx quote.xlsx"
)


def lacks_display() -> bool:
    return _uses_x11() and not os.environ.get("DISPLAY")


def advice(otherwise: str = "") -> str:
    """Why no window could open, and what to do about it."""
    found = [_NO_DISPLAY.format(fault="this machine shows none")] if lacks_display() else []
    libraries = _FOR_QT | _FOR_X11 if _uses_x11() else _FOR_QT if sys.platform == "linux" else {}
    if missing := [package for name, package in libraries.items() if not _loads(name)]:
        found.append(
            "The window needs system libraries that are not installed. On Debian or Ubuntu, run:\n"
            f"    sudo apt-get install {' '.join(missing)}"
        )
    return "\n".join(found) or otherwise or _NO_DISPLAY.format(fault="Qt could not open this one")


def _uses_x11() -> bool:
    platform = os.environ.get("QT_QPA_PLATFORM") or os.environ.get("WAYLAND_DISPLAY") or "xcb"
    return sys.platform == "linux" and platform == "xcb"


def _loads(name: str) -> bool:
    import ctypes

    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True
