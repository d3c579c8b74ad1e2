"""Reading tables from JSON. One damaged table never hides the others.

Checking a table is slow, so each folder has an index of the headings of those that have passed.
A file that the index does not know, by its stamp, is checked at once; the others when wanted.
"""

import json
import os
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from importlib.resources import files
from pathlib import Path
from typing import Any

from tariffs import __version__
from tariffs.catalogue.choosing import Catalogue, Damaged
from tariffs.catalogue.index import Entry, Heading, Taken
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.files.home import data_folder
from tariffs.files.loading import check_version, decode, parse_json, read_bytes
from tariffs.files.saving import save_bytes
from tariffs.operators import LISTINGS, operator_named
from tariffs.operators.tables import TABLE_FORMAT_VERSION, Table

TABLE_LIMIT_MB = 5
# Not a .json file, which would be taken for a table.
INDEX_FILE = "index"
# Only Gridquote's own tables are bundled, and only a quote's assumed years are projected.
_USERS_ORIGINS = {"bundled": "entered", "projected": "escalated"}


def read_table_file(path: Path) -> Any:
    return _parsed(read_bytes(path, TABLE_LIMIT_MB), path.name)


def _parsed(content: bytes, name: str) -> Any:
    text = decode(content, name)
    # JSON is Unicode. A guessed code page would put garbled names on a customer's quote.
    if b"\0" not in content and not content.endswith(text.encode()):
        raise InputError(f"“{name}” is not UTF-8 text. Save it as UTF-8, or export it afresh.")
    return parse_json(text, name)


def table_from_record(record: Any, name: str) -> Table:
    check_version(record, TABLE_FORMAT_VERSION, name)
    try:
        operator = operator_named(record.get("operator"))
        return validate(operator.table_model_for(record), record | {"operator": operator.id})
    except InputError as error:
        raise error.at(name) from None


def table_record(table: Table) -> dict[str, Any]:
    """In the oldest format that holds it, so that a colleague's older release can read it."""
    version = table.oldest_version
    unknown = set(table.lists_since_version_2 if version == 1 else ())
    record = table.model_dump(mode="json", exclude_none=True, exclude=unknown)
    return record | {"format_version": version}


def as_users(table: Table) -> Table:
    """With an origin that a user's table may claim."""
    origin = _USERS_ORIGINS.get(table.origin)
    return table.model_copy(update={"origin": origin}) if origin else table


def user_tables_folder() -> Path:
    return data_folder() / "tariffs"


def load_catalogue() -> Catalogue:
    """The bundled tables and the user's."""
    return load_folders(Path(str(files("resources"))) / "tariffs", user_tables_folder())


def load_folders(bundled: Path, users: Path | None = None) -> Catalogue:
    taken, entries, damaged = Taken(), [], []
    for each in (*_bundled(bundled), *(_users(users) if users else ())):
        if isinstance(each, Damaged):
            damaged.append(each)
            continue
        try:
            taken.refuse_clash(each.heading)
        except InputError as error:
            damaged.append(Damaged(each.file or bundled, str(error)))
        else:
            taken.add(each.heading)
            entries.append(each)
    return Catalogue(entries, sorted(damaged))


@cache
def _bundled(folder: Path) -> list[Entry | Damaged]:
    """These never change, so a file's name is its stamp, and it is not opened until wanted."""
    index = _read_index(folder, "")
    found: list[Entry | Damaged] = []
    for path in _table_files(folder, found):
        try:
            heading = index.get(path.relative_to(folder).as_posix())
            read = partial(_bundled_table, path)
            found.append(Entry(heading, read) if heading else Entry.of(read()))
        except InputError as error:
            found.append(Damaged(path, str(error)))
    return found


def _bundled_table(path: Path) -> Table:
    return table_from_record(read_table_file(path), path.name)


def bundled_index(folder: Path) -> bytes:
    """What the index of a folder of bundled tables should hold."""
    paths = {path.relative_to(folder).as_posix(): path for path in _table_files(folder, [])}
    return _index_bytes({name: Heading.of(_bundled_table(p)) for name, p in paths.items()}, "")


def _users(folder: Path) -> list[Entry | Damaged]:
    """Each file's bytes are taken now, since another window may change or delete it."""
    index, passed = _read_index(folder, __version__), {}
    found: list[Entry | Damaged] = []
    for path in _table_files(folder, found):
        try:
            content = read_bytes(path, TABLE_LIMIT_MB)
            heading, read = index.get(stamp(content)), partial(_users_table, content, path.name)
            entry = Entry(heading, read, path) if heading else Entry.of(read(), path)
        except InputError as error:
            found.append(Damaged(path, str(error)))
        else:
            found.append(entry)
            passed[stamp(content)] = entry.heading
    if passed != index:
        _write_users_index(folder, passed)
    return found


def _users_table(content: bytes, name: str) -> Table:
    return as_users(table_from_record(_parsed(content, name), name))


def stamp(content: bytes) -> str:
    return f"{len(content)}-{zlib.crc32(content):x}-{zlib.adler32(content):x}"


def add_to_index(headings: Mapping[str, Heading]) -> None:
    """For tables that have just been checked and saved, by their stamps."""
    folder = user_tables_folder()
    _write_users_index(folder, {**_read_index(folder, __version__), **headings})


def _write_users_index(folder: Path, headings: Mapping[str, Heading]) -> None:
    # Without its index a folder is only slower.
    with suppress(InputError):
        save_bytes(folder / INDEX_FILE, _index_bytes(headings, __version__))


def _index_bytes(headings: Mapping[str, Heading], release: str) -> bytes:
    rows = [[release, *Heading._fields], *([key, *each] for key, each in headings.items())]
    return "".join(json.dumps(row) + "\n" for row in rows).encode()


def _read_index(folder: Path, release: str) -> dict[str, Heading]:
    """Empty if it is missing or damaged, or if another release did the checking."""
    with suppress(OSError, ValueError, TypeError, RecursionError):
        top, *rows = map(json.loads, (folder / INDEX_FILE).read_bytes().splitlines())
        if top == [release, *Heading._fields]:
            headings = {key: Heading(*map(str, rest)) for key, *rest in rows}
            return {k: h for k, h in headings.items() if h.operator in LISTINGS and h.in_force}
    return {}


def _table_files(folder: Path, found: list[Entry | Damaged]) -> Iterator[Path]:
    def unreadable(error: OSError) -> None:
        if not isinstance(error, FileNotFoundError | NotADirectoryError):
            reason = f"It could not be read ({error.strerror}). Check that you may read it."
            found.append(Damaged(Path(error.filename), reason))

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders.sort()
        yield from (Path(parent, name) for name in sorted(names) if name.lower().endswith(".json"))
