"""The fictional rate card with which a new user can try the Other networks tab."""

import json
from importlib.resources import files

from tariffs.catalogue.loading import table_from_record
from tariffs.operators.tables import Table

_FILE = "example-rate-card.json"


def example_card(year: int) -> Table:
    """The example, dated so that it is in force in `year`."""
    record = json.loads((files("resources") / "examples" / _FILE).read_text(encoding="utf-8"))
    dated = {
        "tariff": f"{record['network']} {year}",
        "valid_from": f"{year}-01-01",
        "valid_to": f"{year}-12-31",
    }
    return table_from_record(record | dated, _FILE)
