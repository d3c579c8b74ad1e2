"""Reading tables from JSON. One damaged table never hides the others."""

from collections.abc import Iterator
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from tariffs.catalogue.choosing import Catalogue, clashes
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.files.home import data_folder
from tariffs.files.loading import check_version, read_json
from tariffs.operators import operator_named
from tariffs.operators.tables import TABLE_FORMAT_VERSION, Table

TABLE_LIMIT_MB = 5


def table_from_record(record: Any, name: str) -> Table:
    check_version(record, TABLE_FORMAT_VERSION, name)
    try:
        operator = operator_named(record.get("operator"))
        return validate(operator.table_model, record | {"operator": operator.id})
    except InputError as error:
        raise error.at(name) from None


def table_record(table: Table) -> dict[str, Any]:
    return table.model_dump(mode="json", exclude_none=True)


def user_tables_folder() -> Path:
    return data_folder() / "tariffs"


def load_catalogue() -> Catalogue:
    """The bundled tables and the user's."""
    with as_file(files("resources")) as resources:
        return load_folders(resources / "tariffs", user_tables_folder())


def load_folders(*folders: Path) -> Catalogue:
    tables: list[Table] = []
    problems = []
    for path in _table_files(folders):
        try:
            table = table_from_record(read_json(path, TABLE_LIMIT_MB), path.name)
        except InputError as error:
            problems.append(f"The table file {path} is left out. {error}")
            continue
        if other := next((each for each in tables if clashes(table, each)), None):
            problems.append(
                f"The table file {path} is left out: its name or its dates overlap those of "
                f"“{other.tariff}”. Correct it or remove it."
            )
        else:
            tables.append(table)
    return Catalogue(tables, problems)


def _table_files(folders: tuple[Path, ...]) -> Iterator[Path]:
    for folder in folders:
        yield from sorted(folder.rglob("*.json"))
