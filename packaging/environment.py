"""The checkout's virtual environment, `.venv`, brought up to date with the pinned requirements.

Each step leaves a stamp when it has finished, so a second run does nothing and an interrupted
run is picked up where it stopped.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")

RUN = ("requirements.txt",)
DEVELOP = (*RUN, "requirements-dev.txt")
EVERYTHING = (*DEVELOP, "requirements-compare.txt")

_STAMPS = VENV / "gridquote-stamps"
_LOCK = VENV / "gridquote.lock"
_UNFINISHED = "unfinished"


class SetUpError(Exception):
    """A step failed. The message says what to do about it."""


def prepare(requirements: Sequence[str]) -> None:
    """Create the environment if need be, and install the named files and Gridquote itself."""
    # An environment that somebody made by hand is added to, never emptied.
    made_by_hand = PYTHON.exists() and not _LOCK.exists()
    try:
        VENV.mkdir(exist_ok=True)
        with _one_at_a_time():
            if made_by_hand:
                _stamp("place", str(ROOT))
            if not PYTHON.exists() or _stamped("place") != str(ROOT):
                _create()
            for name in requirements:
                _install(name, "--requirement", name)
            _install("pyproject.toml", "--no-deps", "--editable", ".")
    except OSError as error:
        raise SetUpError(
            f"Gridquote could not be set up in {VENV}: {error}\n"
            "Close any Gridquote window, or copy the project to a folder you can write to."
        ) from error


def _create() -> None:
    print(f"Setting up {VENV}. This happens once.", file=sys.stderr)
    for entry in VENV.iterdir():
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        elif entry != _LOCK:
            entry.unlink()
    _step(
        [sys.executable, "-m", "venv", str(VENV)],
        "Python could not create a virtual environment. On Debian or Ubuntu, run\n"
        "    sudo apt-get install python3-venv\nand then this command again.",
    )
    _stamp("place", str(ROOT))


def _install(source: str, *arguments: str) -> None:
    """Run pip, unless the file `source` is as it was when pip last finished."""
    fingerprint = hashlib.sha256((ROOT / source).read_bytes()).hexdigest()
    before = _stamped(source)
    if before == fingerprint:
        return
    print(f"Installing from {source} ...", file=sys.stderr)
    # pip would take a half-written package for a whole one.
    again = ["--ignore-installed"] if before == _UNFINISHED else []
    _stamp(source, _UNFINISHED)
    pip = [str(PYTHON), "-m", "pip", "install", "-qq", "--disable-pip-version-check"]
    _step(
        [*pip, "--only-binary=:all:", *again, *arguments],
        f"What {source} names could not be installed; pip's reason is above. Setting up needs "
        "the internet and a 64-bit Python. Run this command again to carry on.",
    )
    _stamp(source, fingerprint)


def _step(command: list[str], remedy: str) -> None:
    # Standard output is kept for the program, whose JSON may be piped onwards.
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=False).returncode:
        raise SetUpError(remedy)


def _stamped(name: str) -> str | None:
    stamp = _STAMPS / name
    return stamp.read_text(encoding="utf-8") if stamp.exists() else None


def _stamp(name: str, text: str) -> None:
    _STAMPS.mkdir(exist_ok=True)
    (_STAMPS / name).write_text(text, encoding="utf-8")


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Wait for a set-up in another terminal. The system frees the lock if that one is killed."""
    with _LOCK.open("ab") as file:
        while not _locked(file.fileno()):
            time.sleep(0.2)
        yield


def _locked(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
