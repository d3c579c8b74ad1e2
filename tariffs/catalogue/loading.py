"""Reading tables from JSON. One damaged table never hides the others."""

from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any, NamedTuple

from tariffs.catalogue.choosing import Catalogue, Damaged, refuse_clash
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.files.home import data_folder
from tariffs.files.loading import check_version, decode, parse_json, read_bytes
from tariffs.operators import OPERATORS, listing_named
from tariffs.operators.base import Listing
from tariffs.operators.tables import TABLE_FORMAT_VERSION, Table

TABLE_LIMIT_MB = 5
# Only Gridquote's own tables are bundled, and only a quote's assumed years are projected.
_USERS_ORIGINS = {"bundled": "entered", "projected": "escalated"}


def read_table_file(path: Path) -> Any:
    content = read_bytes(path, TABLE_LIMIT_MB)
    text = decode(content, path.name)
    # JSON is Unicode. A guessed code page would put garbled names on a customer's quote.
    if b"\0" not in content and not content.endswith(text.encode()):
        raise InputError(f"“{path.name}” is not UTF-8 text. Save it as UTF-8, or export it afresh.")
    return parse_json(text, path.name)


def table_from_record(record: Any, name: str) -> Table:
    operator = OPERATORS[_operator_of(record, name).id]
    try:
        return validate(operator.table_model_for(record), record | {"operator": operator.id})
    except InputError as error:
        raise error.at(name) from None


def _operator_of(record: Any, name: str) -> Listing:
    check_version(record, TABLE_FORMAT_VERSION, name)
    try:
        return listing_named(record.get("operator"))
    except InputError as error:
        raise error.at(name) from None


def table_record(table: Table) -> dict[str, Any]:
    return table.model_dump(mode="json", exclude_none=True)


def as_users(table: Table) -> Table:
    """With an origin that a user's table may claim."""
    origin = _USERS_ORIGINS.get(table.origin)
    return table.model_copy(update={"origin": origin}) if origin else table


def user_tables_folder() -> Path:
    return data_folder() / "tariffs"


def load_catalogue() -> Catalogue:
    """The bundled tables and the user's."""
    with as_file(files("resources")) as resources:
        return load_folders(resources / "tariffs", user_tables_folder())


def load_folders(bundled: Path, users: Path | None = None) -> Catalogue:
    unreadable: list[Damaged] = []
    stored: dict[str, list[_Stored]] = {operator: [] for operator in OPERATORS}
    for folder in filter(None, (bundled, users)):
        for path in _table_files(folder, unreadable):
            try:
                record = read_table_file(path)
                operator = _operator_of(record, path.name)
            except InputError as error:
                unreadable.append(Damaged(path, str(error)))
            else:
                stored[operator.id].append(_Stored(path, record, folder is users))
    return _StoredCatalogue(stored, unreadable)


class _Stored(NamedTuple):
    path: Path
    record: Any
    is_users: bool


class _StoredCatalogue(Catalogue):
    """Validates an operator's tables when they are first asked for, so that starting is quick."""

    def __init__(self, stored: Mapping[str, list[_Stored]], unreadable: list[Damaged]) -> None:
        self._unreadable = unreadable
        self._part = cache(lambda operator: _validated(stored.get(operator, ())))

    def of(self, operator: str, series: str = "") -> list[Table]:
        return self._part(operator).of(operator, series)

    def find(self, operator: str, name: str) -> Table | None:
        return self._part(operator).find(operator, name)

    @cached_property
    def tables(self) -> tuple[Table, ...]:
        return tuple(table for operator in sorted(OPERATORS) for table in self.of(operator))

    @cached_property
    def damaged(self) -> tuple[Damaged, ...]:
        invalid = (each for operator in OPERATORS for each in self._part(operator).damaged)
        return tuple(sorted([*self._unreadable, *invalid]))

    @cached_property
    def files(self) -> Mapping[Table, Path]:
        return {t: path for each in OPERATORS for t, path in self._part(each).files.items()}


def _validated(stored: Iterable[_Stored]) -> Catalogue:
    tables: list[Table] = []
    damaged, own_files = [], {}
    for path, record, is_users in stored:
        try:
            table = table_from_record(record, path.name)
            refuse_clash(table, tables)
        except InputError as error:
            damaged.append(Damaged(path, str(error)))
            continue
        if is_users:
            table = as_users(table)
            own_files[table] = path
        tables.append(table)
    return Catalogue(tables, damaged, own_files)


def _table_files(folder: Path, damaged: list[Damaged]) -> list[Path]:
    try:
        return sorted(folder.rglob("*.json"))
    except OSError as error:
        reason = f"It could not be read ({error.strerror}). Check that you may read that folder."
        damaged.append(Damaged(folder, reason))
        return []
