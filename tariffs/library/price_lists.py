"""The price lists in the library."""

import json
import zlib
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from tariffs.collector import collector_paused
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.files.home import data_folder
from tariffs.library.database import DamagedLibraryError, transaction
from tariffs.library.packing import unpacked
from tariffs.library.store import library_path
from tariffs.quotes.price_lists.model import ListDetails, PriceList, list_key
from tariffs.quotes.price_lists.records import list_from_record, list_record


class ListEntry(NamedTuple):
    details: ListDetails
    rows: int


class PriceListStore:
    """Reads each list once, and opens the library only when a list is asked for."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or library_path(data_folder())
        self._read: dict[str, PriceList] = {}

    def entries(self) -> list[ListEntry]:
        if not self.path.is_file():
            return []
        with transaction(self.path, write=False) as db:
            rows = db.execute("SELECT details, size FROM price_lists ORDER BY key").fetchall()
        return [ListEntry(validate(ListDetails, json.loads(text)), size) for text, size in rows]

    def names(self) -> list[str]:
        return [entry.details.name for entry in self.entries()]

    def find(self, name: str) -> PriceList | None:
        key = list_key(name)
        details = next((d for d, _ in self.entries() if list_key(d.name) == key), None)
        if details is None:
            return None
        if key not in self._read or self._read[key].details != details:
            self._read[key] = self._load(key)
        return self._read[key]

    def get(self, name: str) -> PriceList:
        if (found := self.find(name)) is None:
            raise _unknown(name)
        return found

    def add(self, *lists: PriceList, replacing: bool = False) -> None:
        """All or none. Adding the very same prices again needs no `replacing`."""
        records = [_record(each) for each in lists]
        with transaction(self.path, write=True) as db:
            for each, record in zip(lists, records, strict=True):
                held = db.execute("SELECT details FROM price_lists WHERE key = ?", record[:1])
                editions = {json.loads(text).get("edition") for (text,) in held}
                if editions - {each.details.edition} and not replacing:
                    raise InputError(
                        f"You have a price list “{each.details.name}” with other prices. Replace "
                        "it, or use another name.",
                        "replace",
                    )
                db.execute("INSERT OR REPLACE INTO price_lists VALUES (?, ?, ?, ?)", record)

    def set_details(self, details: ListDetails) -> None:
        """A new last day or new hours for the list of this name."""
        self.add(replace(self.get(details.name), details=details))

    def delete(self, name: str) -> None:
        """Quotes keep the rows that they took from it."""
        if list_key(name) not in map(list_key, self.names()):
            raise _unknown(name)
        with transaction(self.path, write=True) as db:
            db.execute("DELETE FROM price_lists WHERE key = ?", (list_key(name),))

    def _load(self, key: str) -> PriceList:
        with transaction(self.path, write=False) as db:
            row = db.execute("SELECT content FROM price_lists WHERE key = ?", (key,)).fetchone()
        if (text := unpacked(row and row[0])) is None:
            raise DamagedLibraryError.about(self.path)
        with collector_paused():
            return list_from_record(json.loads(text), self.path.name)


def _unknown(name: str) -> InputError:
    return InputError(f"There is no price list “{shortened(name)}”. Check the name.")


def _record(price_list: PriceList) -> tuple[str, str, int, bytes]:
    record = list_record(price_list)
    content = zlib.compress(json.dumps(record, separators=(",", ":")).encode())
    key = list_key(price_list.details.name)
    return key, json.dumps(record["details"]), len(price_list.rows), content
