"""What a back-up holds besides quotes: the seller, the user's tables and remembered columns."""

import json
import sqlite3
from contextlib import suppress
from typing import NamedTuple

from tariffs.catalogue.loading import load_catalogue, table_from_record, table_record
from tariffs.catalogue.store import save_tables
from tariffs.errors import InputError
from tariffs.files.loading import parse_json
from tariffs.library import seller
from tariffs.lists.layouts import add_layouts, layouts_json
from tariffs.operators.tables import Table


class Extras(NamedTuple):
    defaults: seller.Defaults | None
    tables: list[Table]
    layouts: object


def pack(copy: sqlite3.Connection) -> None:
    values = {"tables": json.dumps([table_record(table) for table in load_catalogue().files])}
    with suppress(InputError):
        if (defaults := seller.load_defaults()) is not seller.NO_DEFAULTS:
            values["seller"] = seller.defaults_json(defaults)
    with suppress(InputError):
        values["layouts"] = layouts_json()
    copy.executemany("INSERT OR REPLACE INTO settings VALUES (?, ?)", values.items())


def unpack(copy: sqlite3.Connection, name: str) -> Extras:
    """Take them out of a back-up called `name`."""
    rows = copy.execute("SELECT name, value FROM settings").fetchall()
    values = {key: parse_json(text, name) for key, text in rows}
    copy.execute("DELETE FROM settings")
    return Extras(
        seller.defaults_from_record(values["seller"], name) if "seller" in values else None,
        [table_from_record(record, name) for record in values.get("tables", ())],
        values.get("layouts"),
    )


def put_back(extras: Extras) -> tuple[int, list[str]]:
    """How many tables were added, and the names of those left out. No table is replaced."""
    if extras.defaults:
        seller.save_defaults(extras.defaults)
    if extras.layouts:
        with suppress(InputError):  # Without them, the questions are only asked again.
            add_layouts(extras.layouts, "the back-up")
    held = load_catalogue()
    missing = [table for table in extras.tables if held.find(table.operator, table.name) != table]
    left_out: list[str] = []
    save_tables(((table, None) for table in missing), lambda table: left_out.append(table.name))
    return len(missing) - len(left_out), left_out
