"""Saving and deleting the user's own tables: one file each, in the data folder."""

import json
import os
from collections.abc import Callable, Iterable
from itertools import count
from pathlib import Path

from tariffs.catalogue.choosing import Catalogue
from tariffs.catalogue.examples import check_examples
from tariffs.catalogue.index import Entry, Heading
from tariffs.catalogue.loading import (
    TABLE_LIMIT_MB,
    add_to_index,
    as_users,
    load_catalogue,
    stamp,
    table_record,
    user_tables_folder,
)
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.files.loading import MEGABYTE
from tariffs.files.saving import SaveError, legal_file_name, save_bytes
from tariffs.operators.tables import Table


class Additions:
    """Checks tables one after another, each against a catalogue and those admitted before it."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue, self._taken = catalogue, catalogue.taken()

    def admit(self, table: Table, replacing: Table | None = None) -> Path | None:
        """The file that it would overwrite.

        Raises InputError if its name or dates clash, or a worked example does not come out.
        """
        heading = Heading.of(table)
        held = self._catalogue.entry(replacing.operator, replacing.name) if replacing else None
        if held and heading.stands_in_for(held.heading):
            held = None
        path = _own_file(held) if held else None
        if held and held.table != replacing:
            raise InputError(
                f"“{shortened(held.heading.name)}” was changed in another window after you "
                "opened it. Open it again, and repeat your edits."
            )
        self._taken.refuse_clash(heading, held.heading if held else None)
        check_examples(table)
        if held:
            self._taken.remove(held.heading)
        self._taken.add(heading)
        return path


def save_table(table: Table, replacing: Table | None = None) -> Table:
    """Add a table, or put it in the place of the user's own `replacing`. Gives it as stored."""
    save_tables([(table, replacing)])
    return as_users(table)


def save_tables(
    tables: Iterable[tuple[Table, Table | None]],
    refused: Callable[[Table], None] | None = None,
) -> None:
    """Each table with the one that it replaces. Without `refused`, the first refusal is raised."""
    # Read afresh, since another window may have saved a table meanwhile.
    additions, saved = Additions(load_catalogue()), {}
    for given, replacing in tables:
        table = as_users(given)
        try:
            content = json_bytes(table_record(table))
            save_bytes(additions.admit(table, replacing) or _new_file(table), content)
            saved[stamp(content)] = Heading.of(table)
        except InputError:
            if refused is None:
                raise
            refused(table)
    add_to_index(saved)


def delete_table(table: Table) -> None:
    """Saved quotes are not touched: each holds its own copy of its tables."""
    if held := load_catalogue().entry(table.operator, table.name):
        delete_file(_own_file(held))


def delete_file(path: Path) -> None:
    if not path.is_relative_to(user_tables_folder()):
        raise InputError(f"“{path.name}” is part of Gridquote. Install Gridquote again to mend it.")
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise SaveError(
            f"“{path.name}” was not deleted ({error.strerror}). Close any program that has it open."
        ) from error


def _own_file(entry: Entry) -> Path:
    if entry.file is None:
        raise InputError(
            f"“{shortened(entry.heading.name)}” is bundled with Gridquote, and is read-only. "
            "Use a copy with its own name and dates.",
            "tariff",
        )
    return entry.file


def json_bytes(record: object) -> bytes:
    content = (json.dumps(record, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")
    if len(content) > TABLE_LIMIT_MB * MEGABYTE:
        raise InputError(
            f"The file would be over the limit of {TABLE_LIMIT_MB} MB. Use fewer rows or tables."
        )
    return content


def file_stem(table: Table) -> str:
    return legal_file_name(table.name.replace("/", "-"), "table")


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SaveError(
            f"The table was not saved: the folder {folder} cannot be used ({error.strerror}). "
            "Check that you may write to it."
        ) from error


def _new_file(table: Table) -> Path:
    """A name that no file has, not even a damaged one that the user may yet mend."""
    folder, stem = user_tables_folder() / table.operator, file_stem(table)
    make_folder(folder)
    paths = (folder / (f"{stem}.json" if n == 1 else f"{stem} ({n}).json") for n in count(1))
    return next(path for path in paths if not os.path.lexists(path))
