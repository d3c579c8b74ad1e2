"""The meter files in folders and zips, and which of them are parts of one."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.files.archives import is_archive, is_litter, members
from tariffs.files.grid_limits import LARGEST_FILE_MB
from tariffs.files.grid_sheets import is_workbook
from tariffs.files.loading import read_bytes

MOST_FILES = 5000
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".zip", ".dat", ".df2", "")
_MOST_HEADING_LINES = 40


class Source(NamedTuple):
    """A file that can be read again, so that a large folder need not be held in memory."""

    path: Path
    load: Callable[[], bytes]


def files_in(paths: Sequence[Path]) -> list[Path]:
    files: dict[Path, None] = {}
    for path in paths:
        if not path.exists():
            raise InputError(f"There is no file or folder “{path}”. Check the name.")
        for each in path.rglob("*") if path.is_dir() else [path]:
            if each.is_file() and not is_litter(each.name):
                files[each] = None
            if len(files) > MOST_FILES:
                raise InputError(f"There are over {MOST_FILES:,} files. Choose a smaller folder.")
    return sorted(files)


def about(path: Path, error: InputError) -> str:
    return error.plain if path.name in error.plain else f"“{path.name}”: {error.plain}"


def sources_in(paths: Sequence[Path], left_over: list[str]) -> Iterator[Source]:
    """One zip at a time is unpacked. What cannot be read is told in `left_over`."""
    for path in paths:
        yield from _unpacked(Source(path, partial(read_bytes, path, LARGEST_FILE_MB)), left_over, 2)


def _unpacked(source: Source, left_over: list[str], depth: int) -> Iterator[Source]:
    path, load = source
    try:
        if path.suffix.lower() not in _TABLES:
            left_over.append(f"“{shortened(path.name)}” is no table, and is not read.")
        elif depth and path.suffix.lower() == ".zip" and is_archive(content := load()):
            for name, inner in members(content, path.name, folders=True):
                # Kept packed, since a folder may hold any number of zips.
                again = partial(zlib.decompress, zlib.compress(inner, 1))
                yield from _unpacked(Source(path / name, again), left_over, depth - 1)
        else:
            yield source
    except InputError as error:
        left_over.append(about(path, error))


def joined(contents: Sequence[bytes]) -> bytes:
    """Text files that start with the same titles and headings as one file; else empty."""
    if len(contents) == 1:
        return contents[0]
    if any(is_workbook(content) or b"\0" in content[:100] for content in contents):
        return b""
    tops = zip(
        *(content.split(b"\n", _MOST_HEADING_LINES)[:-1] for content in contents), strict=False
    )
    shared = [lines[0] for lines in takewhile(lambda lines: len(set(lines)) == 1, tops)]
    rests = [content.split(b"\n", len(shared))[-1].rstrip(b"\r\n") for content in contents]
    # Where they part at a title, and not under the headings, the rows differ in width.
    width = _width(shared[-1]) if shared else 0
    ends = (rest[rest.rfind(b"\n") + 1 :] for rest in rests)
    if not width or any(_width(line) > width for line in ends):
        return b""
    return b"\n".join([*shared, *rests])


def _width(line: bytes) -> int:
    return next(filter(None, map(line.count, b"\t;|,")), 0)
