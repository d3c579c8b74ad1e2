"""Tables for tests. Every figure that is not a bundled one is made up."""

import json
from decimal import Decimal

from tariffs.catalogue import load_catalogue
from tariffs.catalogue.escalation import escalated_by, name_after
from tariffs.catalogue.example_card import example_card
from tariffs.catalogue.loading import table_from_record, table_record
from tariffs.operators import OPERATORS


def bundled(operator="bgn", tariff="2012/13"):
    return load_catalogue().get(operator, tariff)


def every_kind():
    """The newest table of each operator that has sites, and the example rate card."""
    return [
        *{t.operator: t for t in load_catalogue().tables if t.operator in [*OPERATORS]}.values(),
        example_card(2026),
    ]


def raised(table, percent="10", name=None):
    percents = dict.fromkeys(table.charge_labels(), Decimal(percent))
    return escalated_by(table, percents, name or name_after(table.tariff))


def gas_record(year=2030, **changes):
    """The 2012/13 rates and examples under another year's name."""
    return table_record(bundled()) | {
        "tariff": name_after("2012/13", year - 2012),
        "valid_from": f"{year}-10-01",
        "valid_to": f"{year + 1}-09-30",
        "origin": "entered",
        **changes,
    }


def gas_table(year=2030, **changes):
    return table_from_record(gas_record(year, **changes), "test")


def written(path, record):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(record), encoding="utf-8")
    return path
