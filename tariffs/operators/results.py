"""What an operator's rules give back for one site on one table."""

from collections.abc import Sequence
from typing import NamedTuple

from tariffs.charges import ChargeLine, Notice
from tariffs.usage.base import Load


class Pricing(NamedTuple):
    lines: Sequence[ChargeLine]
    notices: Sequence[Notice]
    summary: str
    load: Load | None = None
    # False where the charges are for generating or trading, and so have no price per kWh used.
    for_use: bool = True
