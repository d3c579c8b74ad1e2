"""Tables from a colleague or from an operator, and what importing them would change."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from tariffs.catalogue.choosing import Catalogue
from tariffs.catalogue.editing.changes import YEARLY_FIELDS, changes_from, outline, percent_text
from tariffs.catalogue.editing.rate_checks import likely_slips
from tariffs.catalogue.editing.typical_customers import effects
from tariffs.catalogue.index import Heading
from tariffs.catalogue.loading import as_users, read_table_file, table_from_record, table_record
from tariffs.catalogue.names import network_name
from tariffs.catalogue.publications import PUBLICATION_LIMIT_MB, is_publication, published_tables
from tariffs.catalogue.store import Additions, json_bytes, save_tables
from tariffs.display import money, shortened
from tariffs.errors import InputError
from tariffs.files.grid_sheets import is_workbook
from tariffs.files.loading import check_version, read_bytes
from tariffs.files.saving import save_bytes
from tariffs.operators.tables import TABLE_FORMAT_VERSION, Table

MOST_TABLES = 200


class Changes(NamedTuple):
    """From `base`, the table that one replaces or follows. `bills` are typical customers'."""

    base: Table | None = None
    figures: Sequence[str] = ()
    slips: Sequence[str] = ()
    bills: Sequence[str] = ()


class Incoming(NamedTuple):
    """One table of a file. `held` is the table of that name that the user has now."""

    title: str
    action: Literal["add", "replace", "same", "refuse"]
    table: Table | None = None
    held: Table | None = None
    error: InputError | None = None
    from_workbook: bool = False

    @property
    def hides_bundled(self) -> bool:
        return self.action == "replace" and bool(self.held and self.held.origin == "bundled")

    def facts(self) -> list[str]:
        """Its network or region, its dates and source, and what it has rates for."""
        if not (table := self.table):
            return []
        facts = [f"For: {shortened(network_name(table), 200)}", f"In force: {table.in_force}"]
        return [*facts, f"Source: {shortened(table.source, 400)}", *outline(table)]

    def changes(self, catalogue: Catalogue) -> Changes:
        base = self.table and (self.held or catalogue.predecessor(self.table))
        if not (self.table and base) or type(base) is not type(self.table):
            return Changes()
        found = changes_from(base, self.table.model_dump(), () if self.held else YEARLY_FIELDS)
        # Nobody typed an operator's own figures.
        slips = [] if self.table.origin == "imported" else likely_slips(base, found.cells)
        bills = [
            f"{each.customer}: {money(each.before, base.currency)} → "
            f"{money(each.after, base.currency)} ({percent_text(each.after / each.before)})"
            for each in effects(base, self.table)
            if each.before and each.after is not None
        ]
        return Changes(base, found.in_words(), [slip.text for slip in slips], bills)


def export_tables(tables: Sequence[Table], path: Path) -> None:
    """One table is written as it is stored; several go in a list."""
    _refuse_too_many(len(tables), path.name)
    records = [table_record(table) for table in tables]
    several = {"format_version": max(table.oldest_version for table in tables), "tables": records}
    save_bytes(path, json_bytes(records[0] if len(records) == 1 else several))


def holds_tables(path: Path) -> bool:
    """Whether a dropped file is for the tariff manager. A request has no format version."""
    if path.suffix.lower() != ".json":
        return is_publication(path)
    try:
        content = read_table_file(path)
    except InputError:
        return False
    return (
        isinstance(content, dict)
        and "format_version" in content
        and not content.keys().isdisjoint(("tables", "valid_from"))
    )


def preview_import(paths: Sequence[Path], catalogue: Catalogue) -> list[Incoming]:
    """What would become of each table in the files, in an order in which they can be saved."""
    pending = [each for path in paths for each in _read(path, catalogue)]
    additions, admitted = Additions(catalogue), dict[tuple[str, str], Table]()
    settled: list[Incoming] = []
    # One table may fit only once another has been shortened, so go round until none more fits.
    while True:
        before = len(settled)
        waiting: list[Incoming] = []
        for each in pending:
            tried = _tried(each, additions, admitted)
            (waiting if tried.action == "refuse" else settled).append(tried)
        if len(settled) == before:
            return settled + waiting
        pending = waiting


def import_tables(
    incoming: Sequence[Incoming], progress: Callable[[int, int], None] | None = None
) -> None:
    """Save the new and the changed ones of a preview. `progress` may raise to stop."""

    def wanted() -> Iterator[tuple[Table, Table | None]]:
        for done, each in enumerate(incoming):
            if progress:
                progress(done, len(incoming))
            if each.table and each.action in ("add", "replace"):
                yield each.table, each.held

    save_tables(wanted())


def _read(path: Path, catalogue: Catalogue) -> Iterator[Incoming]:
    def unsettled(table: Table) -> Incoming:
        held = catalogue.find(table.operator, table.name)
        return Incoming(shortened(table.name), "refuse", table, held)

    content = read_bytes(path, PUBLICATION_LIMIT_MB)
    if is_workbook(content) or content.startswith(b"%PDF"):
        for name, found in published_tables(content, path.name):
            if isinstance(found, InputError):
                yield Incoming(shortened(name), "refuse", error=found, from_workbook=True)
            else:
                yield from (unsettled(table)._replace(from_workbook=True) for table in found)
        return
    for name, record in _records(path):
        try:
            yield unsettled(table_from_record(record, name))
        except InputError as error:
            tariff = record.get("tariff") if isinstance(record, dict) else None
            yield Incoming(shortened(str(tariff or name)), "refuse", error=error)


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


def _tried(
    each: Incoming, additions: Additions, admitted: dict[tuple[str, str], Table]
) -> Incoming:
    """With its action, given the tables `admitted` so far, which it joins if it fits."""
    if each.table is None:
        return each
    table, key = as_users(each.table), Heading.of(each.table).key
    if (rival := admitted.get(key, each.held)) and _is_same(table, rival):
        return each._replace(action="same", error=None)
    try:
        additions.admit(table, None if key in admitted else each.held)
    except InputError as error:
        return each._replace(error=error.at(f"Table {each.title}"))
    admitted[key] = table
    return each._replace(action="replace" if each.held else "add", table=table, error=None)


def _is_same(table: Table, held: Table) -> bool:
    if table.origin == "imported" and held.origin in ("bundled", "imported"):
        return type(table) is type(held) and table.has_rates_of(held)
    return as_users(held) == table
