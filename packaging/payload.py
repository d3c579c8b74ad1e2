"""What both installers carry beside a Python: Gridquote and its pinned libraries, pruned."""

import runpy
import shutil
import sys
import tomllib
from collections.abc import Iterable, Sequence
from pathlib import Path

from environment import ROOT
from programs import binaries, linked_libraries, pip, run

_PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION: str = runpy.run_path(str(ROOT / "tariffs" / "__init__.py"))["__version__"]
SUMMARY: str = _PROJECT["description"]
WINDOWED_PROGRAMS: dict[str, str] = _PROJECT["gui-scripts"]
PROGRAMS: dict[str, str] = WINDOWED_PROGRAMS | _PROJECT["scripts"]

# The last three are for pyqtgraph, which imports them.
_QT_MODULES = ("Core", "Gui", "Widgets", "Svg", "PrintSupport", "OpenGL", "OpenGLWidgets", "Test")
_QT_PLUGINS = (
    "iconengines/*",
    "imageformats/*qgif.*",
    "imageformats/*qico.*",
    "imageformats/*qjpeg.*",
    "imageformats/*qsvg.*",
    "platforminputcontexts/*compose*",
    "platforminputcontexts/*ibus*",
    "platforms/*qoffscreen.*",
    "platforms/*qwindows.*",
    "platforms/*qxcb.*",
    "platformthemes/*portal*",
    "printsupport/*",
    "styles/*",
)
_UNUSED = (
    "bin",
    "numpy/**/tests",
    "numpy/_core/include",
    "numpy/_core/lib",
    "numpy/_pyinstaller",
    "numpy/distutils",
    "numpy/f2py",
    "numpy/random/_examples",
    "numpy/random/lib",
    "pyqtgraph/examples",
    "**/*.pyi",
    # It would record the folder in which the installer was built.
    "gridquote-*.dist-info",
)


def install_packages(packages: Path, python_version: str, platforms: Sequence[str]) -> None:
    """Fill the folder `packages` for the Python and the wheel platforms named."""
    wheels = packages.with_name("wheels")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", wheels, folder=ROOT)
    pip(
        "install",
        *("--target", packages, "--python-version", python_version),
        *(f"--platform={platform}" for platform in platforms),
        *("--only-binary=:all:", "--no-deps", "--no-compile"),
        f"--requirement={ROOT / 'requirements.txt'}",
        *wheels.glob("*.whl"),
    )
    shutil.rmtree(wheels)
    remove(packages, _UNUSED)
    _prune_qt(packages)


def start_code(program: str) -> str:
    """One line of Python that runs a program named in pyproject.toml."""
    module, function = PROGRAMS[program].split(":")
    return f"import sys; from {module} import {function}; sys.exit({function}())"


def compile_sources(python: str | Path, folder: Path) -> None:
    """Compile now what would otherwise be compiled, slowly, at the user's first start."""
    # Unchecked, because an installer need not keep the times of files.
    options = ("-qf", "--invalidation-mode=unchecked-hash", "-s", folder)
    run(python, "-I", "-m", "compileall", *options, folder)


def fresh_folder(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def remove(folder: Path, patterns: Iterable[str]) -> None:
    for pattern in patterns:
        for path in sorted(folder.glob(pattern), reverse=True):
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink()


def size_kib(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) // 1024


def _prune_qt(packages: Path) -> None:
    """Keep the modules and plug-ins listed above, and whatever they link to."""
    pyside, shiboken = packages / "PySide6", packages / "shiboken6"
    wanted = [
        *(path for name in _QT_MODULES for path in pyside.glob(f"Qt{name}.*")),
        *(path for pattern in _QT_PLUGINS for path in pyside.glob(f"**/plugins/{pattern}")),
    ]
    keep = {
        *_with_libraries(wanted, pyside),
        *_with_libraries(list(shiboken.glob("Shiboken.*")), shiboken),
        *pyside.glob("*.py"),
        *pyside.glob("support/*.py"),
        *shiboken.glob("*.py"),
    }
    for path in sorted([*pyside.rglob("*"), *shiboken.rglob("*")], reverse=True):
        if not path.is_dir():
            if path not in keep:
                path.unlink()
        elif not any(path.iterdir()):
            path.rmdir()


def _with_libraries(wanted: list[Path], folder: Path) -> set[Path]:
    bundled = {path.name.lower(): path for path in binaries(folder)}
    found: set[Path] = set()
    while wanted:
        binary = wanted.pop()
        if binary not in found:
            found.add(binary)
            wanted += [bundled[name] for name in linked_libraries(binary) if name in bundled]
    return found
