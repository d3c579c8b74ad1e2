"""Build the Linux installer, a .deb that carries its own Python and Qt."""

import argparse
import hashlib
import os
import shutil
import sys
from pathlib import Path

import icons
import payload
from environment import ROOT, SetUpError
from licences import debian_licence, refuse_gpl, write_licences
from programs import INSTALL_TOOLS, binaries, require, run

# Debian's Python is one optimised file, which needs only libraries that every later release has.
_PYTHON = Path("/usr/bin/python3")
_HOME = Path("usr/lib/gridquote")
_TEMPLATES = ROOT / "packaging" / "linux"
_PLATFORMS = [*(f"manylinux_2_{glibc}_x86_64" for glibc in range(17, 37)), "manylinux2014_x86_64"]
_UNUSED_LIBRARY = (
    *("__pycache__", "config-*", "sitecustomize.py", "EXTERNALLY-MANAGED", "test", "venv"),
    *("curses", "dbm", "distutils", "ensurepip", "idlelib", "lib2to3", "pydoc_data", "tkinter"),
    *("turtle*", "xx*.so", "_xx*.so", "*test*.so", "ossaudiodev.*", "_tkinter.*", "nis.*"),
    # These link to GPL libraries, or to ones whose names change between releases.
    *("readline.*", "_gdbm.*", "_dbm.*", "_curses*", "_crypt.*", "_ssl.*", "_hashlib.*"),
)


def build(work: Path, output: Path, maintainer: str) -> Path:
    require("dpkg-deb", "dpkg-shlibdeps", "objdump", str(_PYTHON))
    os.umask(0o022)
    # dpkg-shlibdeps expects a source package's layout.
    tree = payload.fresh_folder(work / "debian") / "gridquote"
    runtime = tree / _HOME / "runtime"
    python_version = _copy_python(runtime)
    payload.install_packages(runtime / "packages", python_version, _PLATFORMS)
    payload.compile_sources(_PYTHON, runtime)
    python_licence = debian_licence(f"python{python_version}")
    write_licences(tree / _HOME / "licences", runtime / "packages", {"Python": python_licence})
    refuse_gpl(tree, runtime / "packages")
    _add_desktop_files(tree)
    _add_control_files(tree, maintainer)
    output.mkdir(parents=True, exist_ok=True)
    installer = output / f"gridquote_{payload.VERSION}_amd64.deb"
    run("dpkg-deb", "--root-owner-group", "-Zzstd", "-z12", "--build", tree, installer)
    return installer


def _copy_python(runtime: Path) -> str:
    """Copy the interpreter and its library, and return its version, such as 3.11."""
    python = _PYTHON.resolve()
    shutil.copytree(
        Path("/usr/lib", python.name),
        runtime / "library",
        ignore=shutil.ignore_patterns(*_UNUSED_LIBRARY),
    )
    shutil.copy(python, runtime / "python3")
    # With this file Python ignores the user's own packages and PYTHON variables.
    _write(runtime / "python3._pth", b"library\nlibrary/lib-dynload\npackages\n")
    return python.name.removeprefix("python")


def _add_desktop_files(tree: Path) -> None:
    for program in payload.PROGRAMS:
        script = tree / "usr" / "bin" / program
        _write(script, f"#!/{_HOME}/runtime/python3\n{payload.start_code(program)}\n".encode())
        script.chmod(0o755)
    share = tree / "usr" / "share"
    entry = _TEMPLATES / "gridquote.desktop"
    _write(share / "applications" / entry.name, entry.read_bytes())
    theme = share / "icons" / "hicolor"
    _write(theme / "scalable" / "apps" / "gridquote.svg", icons.SVG.read_bytes())
    for size_px in icons.SIZES_PX:
        _write(theme / f"{size_px}x{size_px}" / "apps" / "gridquote.png", icons.png(size_px))
    pointer = f"The licences of the software that Gridquote carries are in /{_HOME}/licences.\n"
    _write(share / "doc" / "gridquote" / "copyright", pointer.encode())


def _add_control_files(tree: Path, maintainer: str) -> None:
    sums = "".join(
        f"{hashlib.md5(path.read_bytes()).hexdigest()}  {path.relative_to(tree)}\n"
        for path in sorted(tree.rglob("*"))
        if path.is_file()
    )
    _write(tree / "DEBIAN" / "md5sums", sums.encode())
    control = (_TEMPLATES / "control").read_text(encoding="utf-8")
    control = control.format(
        version=payload.VERSION,
        summary=payload.SUMMARY,
        maintainer=maintainer,
        size_kib=payload.size_kib(tree),
        libraries=_system_libraries(tree),
    )
    _write(tree / "DEBIAN" / "control", control.encode())


def _system_libraries(tree: Path) -> str:
    """The packages, with their oldest versions, that hold the libraries our binaries link to."""
    _write(
        tree.with_name("control"), b"Source: gridquote\n\nPackage: gridquote\nArchitecture: any\n"
    )
    ours = binaries(tree)
    folders = sorted({f"-l{binary.parent}" for binary in ours})
    try:
        answer = run("dpkg-shlibdeps", "-O", *folders, *ours, folder=tree.parent.parent)
    except SetUpError as error:
        reasons = [line for line in str(error).splitlines() if ": error: " in line]
        raise SetUpError("\n".join([*reasons, INSTALL_TOOLS])) from error
    return answer.strip().removeprefix("shlibs:Depends=")


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py deb", description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "dist", metavar="FOLDER")
    parser.add_argument(
        "--maintainer",
        default="Gridquote <root@localhost>",
        metavar="'NAME <ADDRESS>'",
        help="whom the package names as its contact",
    )
    chosen = parser.parse_args()
    try:
        print(build(ROOT / "build" / "deb", chosen.output.resolve(), chosen.maintainer))
    except SetUpError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
