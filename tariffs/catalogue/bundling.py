"""Making the bundled tables from operators' own workbooks, with the importer that users have."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from tariffs.catalogue.index import Heading
from tariffs.catalogue.loading import INDEX_FILE, bundled_index, table_record
from tariffs.catalogue.publications import PUBLICATION_LIMIT_MB, published_tables
from tariffs.catalogue.store import file_stem, make_folder
from tariffs.errors import InputError
from tariffs.files.loading import read_bytes
from tariffs.files.saving import save_bytes
from tariffs.operators.tables import Table


def bundle(paths: Sequence[Path], folder: Path) -> list[Path]:
    """Write the files' tables, and index the folder. The first file that gives a table counts."""
    tables: dict[tuple[str, str], Table] = {}
    for table in _rate_tables(paths):
        tables.setdefault(Heading.of(table).key, table)
    written = []
    for table in tables.values():
        path = folder / table.operator / f"{file_stem(table).replace(' ', '-').lower()}.json"
        make_folder(path.parent)
        save_bytes(path, _row_by_row(table))
        written.append(path)
    save_bytes(folder / INDEX_FILE, bundled_index(folder))
    return written


def _rate_tables(paths: Sequence[Path]) -> Iterator[Table]:
    for path in paths:
        for _, found in published_tables(read_bytes(path, PUBLICATION_LIMIT_MB), path.name):
            if isinstance(found, InputError):
                raise found
            yield from (t.model_copy(update={"origin": "bundled"}) for t in found if t.holds_rates)


def _row_by_row(table: Table) -> bytes:
    """A line for each row, so that one year's file can be read beside another's."""
    lines = []
    for name, value in table_record(table).items():
        rows = value if isinstance(value, list) else ()
        text = ",\n".join(f"    {json.dumps(row, ensure_ascii=False)}" for row in rows)
        text = f"[\n{text}\n  ]" if rows else json.dumps(value, ensure_ascii=False)
        lines.append(f'  "{name}": {text}')
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()
