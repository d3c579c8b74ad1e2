"""Set Gridquote up in .venv, if that is not done yet, and then do one thing with it.

Usage: python3 packaging/run.py COMMAND [ARGUMENTS]
       py packaging\\run.py COMMAND [ARGUMENTS]        (Windows)

  window [FILE]   open the window
  cli ...         run gridquote-cli
  test [...]      run the tests; arguments go to pytest
  lint            check style, types and the direction of imports
  setup           only set up, with the programs that some tests compare against
  deb [...]       build the Linux installer
  windows [...]   build the Windows installer (on Linux)
"""

from __future__ import annotations

import os
import subprocess
import sys

from environment import (
    DEVELOP,
    EVERYTHING,
    PYTHON,
    ROOT,
    RUN,
    SCRIPTS,
    SetUpError,
    prepare,
)

OLDEST_PYTHON = (3, 11)
_TRY_QT = "from PySide6.QtWidgets import QApplication; QApplication(['', '-platform', 'offscreen'])"
_QT_LIBRARIES = (
    "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libxkbcommon0 libfontconfig1 fonts-dejavu-core"
)


def window(arguments: list[str]) -> int:
    return _python("-m", "desktop", *arguments)


def cli(arguments: list[str]) -> int:
    return _python("-m", "tariffs.cli", *arguments)


def test(arguments: list[str]) -> int:
    if sys.platform == "win32":
        # Without a display, Qt finds no fonts on Windows unless it is told where they are.
        os.environ.setdefault("QT_QPA_FONTDIR", rf"{os.environ['WINDIR']}\Fonts")
    _require_qt()
    os.chdir(ROOT)
    return _python("-m", "pytest", *arguments)


def lint(_arguments: list[str]) -> int:
    os.chdir(ROOT)
    statuses = [
        _python("-m", "ruff", "check", "."),
        _python("-m", "ruff", "format", "--check", "."),
        _python("-m", "mypy"),
        _python("-m", "mypy", *map(str, sorted(ROOT.glob("packaging/*.py")))),
        _run(str(SCRIPTS / "lint-imports")),
    ]
    return int(any(statuses))


def setup(_arguments: list[str]) -> int:
    print(f"Gridquote is set up. Its programs are in {SCRIPTS}.")
    return 0


def deb(arguments: list[str]) -> int:
    return _run(str(PYTHON), str(ROOT / "packaging" / "build_deb.py"), *arguments)


def windows(arguments: list[str]) -> int:
    return _run(str(PYTHON), str(ROOT / "packaging" / "build_windows.py"), *arguments)


_COMMANDS = {
    "window": (RUN, window),
    "cli": (RUN, cli),
    "test": (DEVELOP, test),
    "lint": (DEVELOP, lint),
    "setup": (EVERYTHING, setup),
    "deb": (DEVELOP, deb),
    "windows": (DEVELOP, windows),
}


def _require_qt() -> None:
    """The tests need no display, but pytest-qt aborts if Qt itself cannot load."""
    trial = subprocess.run(
        [str(PYTHON), "-c", _TRY_QT], capture_output=True, text=True, errors="replace", check=False
    )
    if not trial.returncode:
        return
    reason = (trial.stderr.strip().splitlines() or ["no reason given"])[-1]
    remedy = (
        f"On Debian or Ubuntu, run\n    sudo apt-get install {_QT_LIBRARIES}\n"
        if sys.platform == "linux"
        else f"Delete the folder {SCRIPTS.parent}\n"
    )
    raise SetUpError(
        f"The tests need Qt, which cannot start ({reason}).\n{remedy}and then run this again."
    )


def _python(*arguments: str) -> int:
    # -P: a folder called "resources" or "desktop" where the user stands is not ours.
    return _run(str(PYTHON), "-P", *arguments)


def _run(*command: str) -> int:
    path = os.pathsep.join([str(SCRIPTS), os.environ.get("PATH", os.defpath)])
    return subprocess.run(command, env={**os.environ, "PATH": path}, check=False).returncode


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        print(
            f"Gridquote needs Python 3.11 or newer, and this is {sys.version.split()[0]}. "
            "Install a newer one from python.org and run this command with it.",
            file=sys.stderr,
        )
        return 1
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if not arguments or arguments[0] not in _COMMANDS:
        print(__doc__, file=sys.stderr)
        return 2
    requirements, command = _COMMANDS[arguments[0]]
    try:
        prepare(requirements)
        return command(arguments[1:])
    except SetUpError as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
