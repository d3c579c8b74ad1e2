"""From the channels of a file of bills to its bills."""

from collections import Counter, defaultdict
from decimal import Decimal

import numpy as np

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.metering.profile import DAILY, BilledUse, exact_kwh
from tariffs.metering.steps.assembly.registers import joined
from tariffs.metering.steps.assembly.running_totals import amounts_used
from tariffs.metering.steps.channels.channel import Channel
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.sheets.splitting import row_of
from tariffs.metering.steps.words import headings
from tariffs.metering.steps.words.dates import date_of


def billed_uses(channels: list[Channel], job: Job) -> tuple[BilledUse, ...]:
    """The registers and meters of each pair of dates as one bill, in the file's order."""
    used = [one for one in channels if one.label.direction == "import" and not one.label.reactive]
    if len(used) < len(channels):
        job.notes.append("Export and reactive energy on the bills are left out.")
    dials = joined([one for one in used if one.counts != "usage"], job)
    used = [one for one in used if one.counts == "usage"] + [
        amounts_used(one, job) for one in dials
    ]
    _warn_of_blank_registers(used, job)
    parts = defaultdict(list)
    for one in used:
        job.account.mark("used", one.rows)
        band = headings.band_in(f"{one.label.register} {one.label.column}")
        seen: Counter[tuple[int, int]] = Counter()
        for *days, kwh, row in zip(one.starts, one.minutes, one.kwh, one.rows, strict=True):
            # A second bill for the same days stays apart, to be refused as an overlap.
            seen[days[0], days[1]] += 1
            parts[*days, seen[days[0], days[1]]].append((row_of(row), band, exact_kwh(kwh)))
    if not parts:
        raise InputError("It holds no bill for energy used. Use another file.", "meter_file")
    return tuple(sorted(_bill(start, minutes, its) for (start, minutes, _), its in parts.items()))


def _warn_of_blank_registers(channels: list[Channel], job: Job) -> None:
    """A bill with its night units and no day units is too small, unless it had none."""
    for one in channels:
        beside = [other for other in channels if other.label[:2] == one.label[:2]]
        rows = np.concatenate([other.rows[~np.isin(other.starts, one.starts)] for other in beside])
        if len(rows):
            name = shortened(one.label.register or one.label.column, 40)
            text = (
                f"The bill in row {row_of(rows.min())} has no figure for “{name}”, taken as zero."
            )
            job.warnings.append(("bill_incomplete", f"{text} Check it against the bill."))


def _bill(start: int, minutes: int, parts: list[tuple[int, str, Decimal]]) -> BilledUse:
    rows, bands, amounts = zip(*parts, strict=True)
    by_day = sum((kwh for _, band, kwh in parts if band != "night"), Decimal(0))
    is_split = "night" in bands and "" not in bands
    days = date_of(start // DAILY), date_of((start + minutes) // DAILY)
    return BilledUse(min(rows), *days, sum(amounts, Decimal(0)), by_day if is_split else None)
