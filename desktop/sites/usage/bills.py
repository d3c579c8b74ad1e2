"""A file of bills as rows that the user can see and correct."""

from typing import TYPE_CHECKING

from tariffs.usage.bills import MOST_BILLS

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData


def bill_rows(meter: "MeterData | None") -> list[dict[str, str]]:
    """Empty for any other file, and for one whose reading left a warning that must stay."""
    if meter is None:
        return []
    from tariffs.metering.profile import BillsFile

    if not isinstance(meter, BillsFile) or meter.source.warnings or meter.bills[MOST_BILLS:]:
        return []
    rows = []
    for _, first, last, kwh, day_kwh in meter.bills:
        energy = (
            {"kwh": kwh} if day_kwh is None else {"day_kwh": day_kwh, "night_kwh": kwh - day_kwh}
        )
        rows.append(
            {"from": str(first), "to": str(last)} | {n: f"{v:f}" for n, v in energy.items()}
        )
    return rows
