"""Saving and deleting the user's own tables: one file each, in the data folder."""

import json
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from tariffs.catalogue.choosing import Catalogue, refuse_clash
from tariffs.catalogue.examples import check_examples
from tariffs.catalogue.loading import (
    TABLE_LIMIT_MB,
    as_users,
    load_catalogue,
    table_record,
    user_tables_folder,
)
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.files.loading import MEGABYTE
from tariffs.files.saving import SaveError, legal_file_name, save_bytes
from tariffs.operators.tables import Table


def save_table(table: Table, replacing: Table | None = None) -> Table:
    """Add a table, or put it in the place of the user's own `replacing`. Gives it as stored.

    Raises InputError if its name or dates clash, or a worked example does not come out.
    """
    # Read afresh, since another window may have saved a table meanwhile.
    catalogue, table = load_catalogue(), as_users(table)
    held = replacing and catalogue.find(replacing.operator, replacing.name)
    path = own_file(held, catalogue) if held else None
    if held and held != replacing:
        raise InputError(
            f"“{shortened(held.tariff)}” was changed in another window after you opened it. "
            "Open it again, and repeat your edits."
        )
    check_table(table, (each for each in catalogue.tables if each is not held))
    save_bytes(path or _new_file(table), json_bytes(table_record(table)))
    return table


def check_table(table: Table, others: Iterable[Table]) -> None:
    """Everything that a well-formed table must pass to be kept beside `others`."""
    check_place(table, others)
    check_examples(table)


def check_place(table: Table, others: Iterable[Table]) -> None:
    if not folded(table.tariff):
        raise InputError("The table's name needs a letter or a digit, as in 2026/27.", "tariff")
    refuse_clash(table, others)


def delete_table(table: Table) -> None:
    """Saved quotes are not touched: each holds its own copy of its tables."""
    catalogue = load_catalogue()
    if held := catalogue.find(table.operator, table.name):
        delete_file(own_file(held, catalogue))


def delete_file(path: Path) -> None:
    if not path.is_relative_to(user_tables_folder()):
        raise InputError(f"“{path.name}” is part of Gridquote. Install Gridquote again to mend it.")
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise SaveError(
            f"“{path.name}” was not deleted ({error.strerror}). Close any program that has it open."
        ) from error


def own_file(table: Table, catalogue: Catalogue) -> Path:
    if table not in catalogue.files:
        raise InputError(
            f"“{shortened(table.tariff)}” is bundled with Gridquote, and is read-only. "
            "Use a copy with its own name and dates.",
            "tariff",
        )
    return catalogue.files[table]


def json_bytes(record: object) -> bytes:
    content = (json.dumps(record, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")
    if len(content) > TABLE_LIMIT_MB * MEGABYTE:
        raise InputError(
            f"The file would be over the limit of {TABLE_LIMIT_MB} MB. Use fewer rows or tables."
        )
    return content


def file_stem(table: Table) -> str:
    return legal_file_name(table.name.replace("/", "-"), "table")


def _new_file(table: Table) -> Path:
    """A name that no file has, not even a damaged one that the user may yet mend."""
    folder, stem = user_tables_folder() / table.operator, file_stem(table)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        taken = {path.name.casefold() for path in folder.iterdir()}
    except OSError as error:
        raise SaveError(
            f"“{shortened(table.tariff)}” was not saved: the folder {folder} cannot be used "
            f"({error.strerror}). Check that you may write to it."
        ) from error
    names = (f"{stem}.json" if n == 1 else f"{stem} ({n}).json" for n in count(1))
    return folder / next(name for name in names if name.casefold() not in taken)
