"""Checks that a charge's rows leave no kWh without a rate, or with two."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TypeVar

from tariffs.display import number, shortened
from tariffs.hours import Slots, slots_of
from tariffs.operators.rate_card.rows import BlockRate, Named
from tariffs.periods import MONTH_NAMES

N = TypeVar("N", bound=Named)


def by_charge(rows: Iterable[N]) -> list[list[N]]:
    charges = defaultdict(list)
    for row in rows:
        charges[row.code].append(row)
    return list(charges.values())


def block_slots(row: BlockRate) -> Slots:
    return slots_of("00:00", "24:00", row.months)


def check_blocks(rows: Sequence[BlockRate]) -> None:
    """One charge's blocks must run from zero upwards without a break, in every month."""
    where = f"in “{shortened(rows[0].label)}”"
    is_seasonal = not all(all(block_slots(row)) for row in rows)
    if len({row.per for row in rows}) > 1:
        raise ValueError(f"{where}, the blocks are for different periods. Choose one.")
    if is_seasonal and rows[0].per == "year":
        raise ValueError(f"{where}, blocks for a year cannot have a season. Set Months to “all”.")
    for month, name in enumerate(MONTH_NAMES):
        blocks = sorted((r for r in rows if block_slots(r)[month]), key=lambda r: r.above_kwh)
        if fault := _block_fault(blocks):
            raise ValueError(f"{where}{f' in {name}' if is_seasonal else ''}, {fault}")


def _block_fault(blocks: Sequence[BlockRate]) -> str:
    edge: Decimal | None = Decimal(0)
    for block in blocks:
        start = f"{number(block.above_kwh)} kWh"
        if block.up_to_kwh is not None and block.up_to_kwh <= block.above_kwh:
            return f"the block above {start} ends before it starts. Correct its edges."
        if edge is None or block.above_kwh < edge:
            return f"two blocks overlap above {start}. End the earlier one there."
        if block.above_kwh > edge:
            return f"there is a hole from {number(edge)} to {start}. Make the blocks meet."
        edge = block.up_to_kwh
    if edge is not None:
        return f"there is a hole above {number(edge)} kWh. End with a block that has no upper edge."
    return ""
