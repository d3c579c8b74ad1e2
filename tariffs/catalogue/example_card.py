"""Rate cards to start from: a fictional one to try, and empty ones that hold only hours."""

import json
from importlib.resources import files
from typing import Any

from tariffs.catalogue.loading import table_from_record
from tariffs.fields import Record
from tariffs.operators.tables import Table

_FILE = "example-rate-card.json"


def example_card(year: int) -> Table:
    """The example, dated so that it is in force in `year`."""
    record = _read(_FILE)
    dated = {
        "tariff": f"{record['network']} {year}",
        "valid_from": f"{year}-01-01",
        "valid_to": f"{year}-12-31",
    }
    return table_from_record(record | dated, _FILE)


def empty_cards() -> dict[str, Record]:
    """By title, the fields of each."""
    return dict(_read("empty-cards.json"))


def _read(name: str) -> Any:
    return json.loads((files("resources") / "examples" / name).read_text(encoding="utf-8"))
