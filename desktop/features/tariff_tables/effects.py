"""What a table does to the bills of typical customers."""

from collections.abc import Sequence

from tariffs.catalogue.editing.typical_customers import Effect
from tariffs.display import shortened
from tariffs.operators.tables import Table
from tariffs.sections import Money, Section


def effect_section(effects: Sequence[Effect], base: Table | None, currency: str) -> Section:
    rows = [
        [
            effect.customer,
            *(None if t is None else Money(t, currency) for t in (effect.before, effect.after)),
            effect.percent,
        ]
        for effect in effects
    ]
    headings = [
        "Typical customer",
        shortened(base.tariff, 20) if base else "",
        "This table",
        "Change (%)",
    ]
    shown = range(4) if base else (0, 2)
    return Section(
        "A year's charges for typical customers",
        [headings[n] for n in shown],
        [[row[n] for n in shown] for row in rows],
    )
