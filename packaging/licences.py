"""Third-party licences: the texts an installer carries, and the check that none is the GPL."""

import json
import re
import shutil
from collections.abc import Iterator, Mapping
from importlib.metadata import Distribution, distributions
from pathlib import Path

from environment import ROOT, SetUpError
from programs import INSTALL_TOOLS, binaries, linked_libraries

# The Qt libraries known to be offered under the LGPL. Several others in the same wheel are not.
_LGPL_QT = {
    *("core", "dbus", "gui", "opengl", "openglwidgets"),
    *("printsupport", "svg", "test", "widgets", "xcbqpa"),
}
# GPL libraries, and Berkeley DB, that a build of Python may link to.
_COPYLEFT_LIBRARY = re.compile(r"(lib)?(readline|history|gdbm|db-?\d)")
_GPL = re.compile(r"\bA?GPL|(?<!Lesser )(?<!Library )General Public License", re.IGNORECASE)
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_COMMON = Path("/usr/share/common-licenses")
_INSIDE_QT = {
    "BLAKE2": "libb2-1",
    "double-conversion": "libdouble-conversion3",
    "FreeType": "libfreetype6",
    "HarfBuzz": "libharfbuzz0b",
    "ICU": "libicu72",
    "libjpeg-turbo": "libjpeg62-turbo",
    "libpng": "libpng16-16",
    "MD4C": "libmd4c0",
    "PCRE2": "libpcre2-8-0",
    "zlib": "zlib1g",
}


def debian_licence(package: str) -> Path:
    path = Path("/usr/share/doc", package, "copyright")
    if not path.is_file():
        raise SetUpError(f"The licence text {path} is missing. {INSTALL_TOOLS}")
    return path


def write_licences(folder: Path, packages: Path, others: Mapping[str, Path]) -> None:
    """Gather the licences of `packages` and Qt. `others` names further parts and their texts."""
    texts = {f"{name}.txt": _COMMON / name for name in ("Apache-2.0", "GPL-3", "LGPL-3")}
    texts |= {f"{name}.txt": text for name, text in others.items()}
    texts |= {f"Qt/{name}.txt": debian_licence(package) for name, package in _INSIDE_QT.items()}
    libraries = _libraries(packages)
    for library in libraries:
        own = dict(_licence_files(library))
        if not own and "LGPL-3" not in _licence(library):
            raise SetUpError(f"{library.name} comes without the text of its licence.")
        texts |= own
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(text, folder / name)
    notice = (ROOT / "packaging" / "licence-notice.txt").read_text(encoding="utf-8")
    notice = notice.format(
        qt_version=next(each.version for each in libraries if each.name == "shiboken6"),
        others=", ".join(others),
        libraries="\n".join(line for library in libraries for line in _listing(library)),
    )
    (folder / "README.txt").write_text(notice, encoding="utf-8")


def refuse_gpl(folder: Path, packages: Path) -> None:
    """Stop the build if anything under `folder` would put Gridquote under the GPL."""
    faults = [
        f"{name} is licensed as “{licence}”"
        for library in _libraries(packages)
        for name, licence in [(library.name, _licence(library)), *_compiled_in(library)]
        if not _usable(licence)
    ]
    for binary in binaries(folder):
        faults += [
            f"{binary.relative_to(folder)} is or needs {name}"
            for name in (binary.name.lower(), *linked_libraries(binary))
            if _is_copyleft(name)
        ]
    if faults:
        raise SetUpError("\n  ".join(["These may not be shipped with Gridquote:", *faults]))


def _usable(licence: str) -> bool:
    """Whether a licence is stated, and each of its conditions offers a choice besides the GPL."""
    return bool(licence) and not any(
        all(_GPL.search(choice) for choice in condition.split(" OR "))
        for condition in licence.split(" AND ")
    )


def _is_copyleft(library: str) -> bool:
    if qt := re.match(r"(?:lib)?qt6(\w+)", library):
        return qt[1] not in _LGPL_QT
    return bool(_COPYLEFT_LIBRARY.match(library))


def _libraries(packages: Path) -> list[Distribution]:
    return sorted(distributions(path=[str(packages)]), key=lambda library: library.name.lower())


def _licence(library: Distribution) -> str:
    stated = [
        *library.metadata.get_all("License-Expression", []),
        *library.metadata.get_all("License", []),
    ]
    classified = [
        line.rpartition(" :: ")[2]
        for line in library.metadata.get_all("Classifier", [])
        if line.startswith("License ::")
    ]
    return stated[0] if stated else " AND ".join(classified)


def _licence_files(library: Distribution) -> Iterator[tuple[str, Path]]:
    for file in library.files or ():
        top, *inside = file.parts
        # Qt's wheels hold only the commercial terms, which are not the ones we use.
        ours = _LICENCE_FILE.search(file.name) and "Commercial" not in file.name
        if top.endswith(".dist-info") and ours:
            parts = [part for part in inside if part != "licenses"]
            yield "/".join([library.name, *parts]), Path(file.locate())


def _compiled_in(library: Distribution) -> Iterator[tuple[str, str]]:
    """The Rust crates built into a library, with their licences, from its bill of materials."""
    for file in library.files or ():
        if file.name.endswith(".cyclonedx.json"):
            for crate in json.loads(file.read_text(encoding="utf-8"))["components"]:
                licences = (each["expression"] for each in crate.get("licenses", ()))
                yield f"{crate['name']} {crate['version']}", " AND ".join(licences)


def _listing(library: Distribution) -> Iterator[str]:
    yield f"{library.name} {library.version}: {_licence(library)}"
    for crate, licence in _compiled_in(library):
        yield f"    with {crate}: {licence}"
