"""Running the outside programs that a build needs."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from environment import SetUpError

INSTALL_TOOLS = (
    "Installers are built on Debian 12. Install what they need with\n"
    "    sudo apt-get install $(grep -v '^#' packaging/debian-packages.txt)"
)
_TIME_LIMIT_S = 1200


def require(*programs: str) -> None:
    if missing := [name for name in programs if not shutil.which(name)]:
        raise SetUpError(f"Not found: {', '.join(missing)}. {INSTALL_TOOLS}")


def run(*command: str | Path, folder: Path | None = None) -> str:
    """The command's standard output. Its messages are shown only if it fails."""
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_TIME_LIMIT_S,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise SetUpError(f"{command[0]} did not finish in {_TIME_LIMIT_S} s.") from error
    if done.returncode:
        raise SetUpError(f"{' '.join(map(str, command))}\nfailed:\n{done.stdout}{done.stderr}")
    return done.stdout


def pip(*arguments: str | Path) -> None:
    run(sys.executable, "-m", "pip", "--disable-pip-version-check", *arguments)


def binaries(folder: Path) -> list[Path]:
    """The Linux and Windows programs and libraries under a folder."""
    return [path for path in sorted(folder.rglob("*")) if path.is_file() and _is_binary(path)]


def linked_libraries(binary: Path) -> list[str]:
    """The names, in lower case, of the libraries without which a binary does not load."""
    listing = run("objdump", "--private-headers", binary)
    return [name.lower() for name in re.findall(r"(?:NEEDED|DLL Name:)\s+(\S+)", listing)]


def _is_binary(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4).startswith((b"\x7fELF", b"MZ\x90", b"MZx"))
