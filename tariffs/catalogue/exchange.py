"""Handing tables to a colleague: the shared file, and what importing it would change."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from tariffs.catalogue.choosing import Catalogue, table_key
from tariffs.catalogue.editing.changes import changes_from
from tariffs.catalogue.editing.rate_checks import likely_slips
from tariffs.catalogue.loading import as_users, read_table_file, table_from_record, table_record
from tariffs.catalogue.store import check_table, json_bytes, own_file, save_table
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.files.loading import check_version
from tariffs.files.saving import save_bytes
from tariffs.operators.tables import TABLE_FORMAT_VERSION, Table

MOST_TABLES = 200


class Incoming(NamedTuple):
    """One table of a shared file. `held` is the table of that name that the user has now."""

    title: str
    action: Literal["add", "replace", "same", "refuse"]
    table: Table | None = None
    held: Table | None = None
    error: InputError | None = None

    def changes(self, catalogue: Catalogue) -> tuple[Table | None, list[str], list[str]]:
        """The table that it replaces or follows, the changes from that, and the likely slips."""
        base = self.table and (self.held or catalogue.predecessor(self.table))
        if not (self.table and base):
            return None, [], []
        # Another year's examples are bound to differ.
        omit = set() if self.held else {"examples", "based_on", "origin"}
        found = changes_from(base, self.table.model_dump(), omit)
        return base, found.in_words(), [slip.text for slip in likely_slips(base, found.cells)]


def export_tables(tables: Sequence[Table], path: Path) -> None:
    """One table is written as it is stored; several go in a list."""
    _refuse_too_many(len(tables), path.name)
    records = [table_record(table) for table in tables]
    several = {"format_version": TABLE_FORMAT_VERSION, "tables": records}
    save_bytes(path, json_bytes(records[0] if len(records) == 1 else several))


def holds_tables(path: Path) -> bool:
    """Whether a dropped file is for the tariff manager. A request has no format version."""
    try:
        content = read_table_file(path) if path.suffix.lower() == ".json" else None
    except InputError:
        return False
    return (
        isinstance(content, dict)
        and "format_version" in content
        and not content.keys().isdisjoint(("tables", "valid_from"))
    )


def preview_import(path: Path, catalogue: Catalogue) -> list[Incoming]:
    """What would become of each table in a file, in an order in which they can be saved."""
    pending = [_read(record, name, catalogue) for name, record in _records(path)]
    kept = {table_key(table): table for table in catalogue.tables}
    settled: list[Incoming] = []
    # One table may fit only once another has been shortened, so go round until none more fits.
    while True:
        before = len(settled)
        waiting: list[Incoming] = []
        for each in pending:
            tried = _tried(each, kept, catalogue)
            (waiting if tried.action == "refuse" else settled).append(tried)
        if len(settled) == before:
            return settled + waiting
        pending = waiting


def import_tables(
    incoming: Sequence[Incoming], progress: Callable[[int, int], None] | None = None
) -> None:
    """Save the new and the changed ones of a preview. `progress` may raise to stop."""
    for done, each in enumerate(incoming):
        if progress:
            progress(done, len(incoming))
        if each.table and each.action in ("add", "replace"):
            save_table(each.table, each.held)


def _records(path: Path) -> list[tuple[str, Any]]:
    content, name = read_table_file(path), path.name
    if not isinstance(content, dict) or "sites" in content:
        raise InputError(f"“{name}” holds no tariff table. Use a file from the manager's Export.")
    check_version(content, TABLE_FORMAT_VERSION, name)
    if "tables" not in content:
        return [(name, content)]
    for field in sorted(content.keys() - {"format_version", "tables"}):
        raise InputError(f"{name}: There is no field “{shortened(field)}”. Remove it.")
    records = content["tables"]
    if not isinstance(records, list) or not records:
        raise InputError(f"“{name}” has no list of tables. Export it again.", "tables")
    _refuse_too_many(len(records), name)
    return [(f"{name}, table {n}", record) for n, record in enumerate(records, 1)]


def _refuse_too_many(count: int, name: str) -> None:
    if count > MOST_TABLES:
        raise InputError(f"“{name}” is over the limit of {MOST_TABLES} tables. Use several files.")


def _read(record: Any, name: str, catalogue: Catalogue) -> Incoming:
    try:
        table = table_from_record(record, name)
    except InputError as error:
        tariff = record.get("tariff") if isinstance(record, dict) else None
        return Incoming(shortened(str(tariff or name)), "refuse", error=error)
    held = catalogue.find(table.operator, table.name)
    return Incoming(shortened(table.tariff), "refuse", table, held)


def _tried(each: Incoming, kept: dict[tuple[str, str], Table], catalogue: Catalogue) -> Incoming:
    """With its action, given the tables `kept` so far, which it joins if it fits."""
    if each.table is None:
        return each
    table, key = as_users(each.table), table_key(each.table)
    if key in kept and as_users(kept[key]) == table:
        return each._replace(action="same", error=None)
    try:
        if each.held:
            own_file(each.held, catalogue)
        check_table(table, (other for other in kept.values() if other is not each.held))
    except InputError as error:
        return each._replace(error=error.at(f"Table {each.title}"))
    kept[key] = table
    return each._replace(action="replace" if each.held else "add", table=table, error=None)
