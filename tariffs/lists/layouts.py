"""What the user has said about a list, kept for the next one with the same headings."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from tariffs.errors import InputError
from tariffs.fields import Model, validate
from tariffs.files.home import data_folder
from tariffs.files.loading import check_version, read_json
from tariffs.files.saving import save_bytes
from tariffs.lists.tables import heading_key

FILE_NAME = "layouts.json"
FORMAT_VERSION = 1
_MOST_KEPT = 200
_LARGEST_MB = 20


class Layout(NamedTuple):
    """`columns` gives a heading its field, or "" to leave it out. `fields` go to every row that
    lacks them. `sheets` are those to read; None leaves the choice to the reader.
    """

    columns: Mapping[str, str] = MappingProxyType({})
    fields: Mapping[str, str] = MappingProxyType({})
    sheets: tuple[str, ...] | None = None


class _Kept(Model):
    kind: str
    headings: tuple[str, ...]
    columns: dict[str, str]
    left_out: tuple[str, ...]
    fields: dict[str, str]


class _File(Model):
    format_version: int
    layouts: tuple[_Kept, ...]


def remembered(kind: str, headings: Iterable[str]) -> Layout | None:
    """The answers for a list of this kind with these headings, in any order, case or spacing."""
    wanted = (kind, _keys(headings))
    try:
        found = [kept for kept in _load() if (kept.kind, kept.headings) == wanted]
    except InputError:  # Nothing is lost but a few answers, and the questions come again.
        return None
    if not found:
        return None
    return Layout(found[0].columns | dict.fromkeys(found[0].left_out, ""), found[0].fields)


def remember(kind: str, headings: Iterable[str], layout: Layout) -> None:
    """An empty layout forgets the earlier answers. A newer release's file is left alone."""
    keys = _keys(headings)
    layouts = [kept for kept in _load() if (kept.kind, kept.headings) != (kind, keys)]
    if layout.columns or layout.fields:
        used = {heading: field for heading, field in layout.columns.items() if field}
        unused = tuple(heading for heading in layout.columns if heading not in used)
        fields = dict(layout.fields)
        layouts.append(
            _Kept(kind=kind, headings=keys, columns=used, left_out=unused, fields=fields)
        )
    _save(layouts)


def layouts_json() -> str:
    """All that is remembered, for a back-up."""
    return _as_json(_load())


def add_layouts(record: object, name: str) -> None:
    """From a back-up called `name`. The answers that are here already stay."""
    own = _load()
    held = {(kept.kind, kept.headings) for kept in own}
    if new := [kept for kept in _parsed(record, name) if (kept.kind, kept.headings) not in held]:
        _save([*new, *own])


def _as_json(layouts: Sequence[_Kept]) -> str:
    stored = _File(format_version=FORMAT_VERSION, layouts=tuple(layouts[-_MOST_KEPT:]))
    return json.dumps(stored.model_dump(), indent=1)


def _save(layouts: Sequence[_Kept]) -> None:
    _path().parent.mkdir(parents=True, exist_ok=True)
    save_bytes(_path(), _as_json(layouts).encode())


def _keys(headings: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(map(heading_key, headings))))


def _path() -> Path:
    return data_folder() / FILE_NAME


def _load() -> tuple[_Kept, ...]:
    try:
        data: Any = read_json(_path(), _LARGEST_MB)
    except InputError:
        return ()
    return _parsed(data, FILE_NAME)


def _parsed(data: Any, name: str) -> tuple[_Kept, ...]:
    check_version(data, FORMAT_VERSION, name)
    return validate(_File, data).layouts
