"""Which lines of two prices belong together, and how far apart they are."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffs.charges import NOTHING, PROJECTED
from tariffs.periods import Month
from tariffs.quotes.quote import QuotedLine, QuotedSite


class Difference(NamedTuple):
    """One charge in one period. An amount is None on the side that has no such line."""

    site: str
    currency: str
    period: str
    code: str
    label: str
    before: Decimal | None
    after: Decimal | None

    @property
    def change(self) -> Decimal:
        return (self.after or NOTHING) - (self.before or NOTHING)


class Sums(NamedTuple):
    before: Decimal
    after: Decimal

    @property
    def change(self) -> Decimal:
        return self.after - self.before


def sums_of(differences: Sequence[Difference]) -> Sums:
    return Sums(
        sum([each.before or NOTHING for each in differences], NOTHING),
        sum([each.after or NOTHING for each in differences], NOTHING),
    )


def sums_by_currency(differences: Iterable[Difference]) -> dict[str, Sums]:
    groups = defaultdict(list)
    for difference in differences:
        groups[difference.currency].append(difference)
    return {currency: sums_of(group) for currency, group in sorted(groups.items())}


def charge_key(line: QuotedLine) -> tuple[str, str]:
    """A charge is the same charge whether or not its rate is projected."""
    return line.code, line.label.removesuffix(PROJECTED)


def month_of(period: str) -> Month | None:
    """The month of a monthly line. A tariff year such as 2012-13 is none."""
    year, _, number = period.partition("-")
    if len(year) == 4 and len(number) == 2 and (year + number).isdecimal():
        return Month(int(year), int(number)) if 1 <= int(number) <= 12 else None
    return None


def paired(before: Sequence[str], after: Sequence[str]) -> list[tuple[int | None, int | None]]:
    """The positions of the sites that share a name. Repeated names pair up in their order."""
    waiting = {key: position for position, key in enumerate(_keys(after))}
    pairs: list[tuple[int | None, int | None]] = [
        (position, waiting.pop(key, None)) for position, key in enumerate(_keys(before))
    ]
    return pairs + [(None, position) for position in waiting.values()]


def _keys(names: Sequence[str]) -> Iterator[tuple[str, int]]:
    seen: Counter[str] = Counter()
    for name in names:
        key = " ".join(name.casefold().split())
        seen[key] += 1
        yield key, seen[key]


def paired_sites(
    before: Sequence[QuotedSite], after: Sequence[QuotedSite]
) -> Iterator[tuple[QuotedSite | None, QuotedSite | None]]:
    """Sites by name; one that was only renamed is known by its lines."""
    pairs = paired([site.name for site in before], [site.name for site in after])
    added = defaultdict(list)
    for old, new in pairs:
        if old is None and new is not None:
            added[after[new][1:]].append(after[new])
    for old, new in pairs:
        if old is not None and new is not None:
            yield before[old], after[new]
        elif old is not None:
            same = added.get(before[old][1:])
            yield before[old], same.pop(0) if same else None
    for sites in added.values():
        yield from ((None, site) for site in sites)


def site_differences(before: QuotedSite | None, after: QuotedSite | None) -> list[Difference]:
    """Every line of either side, changed or not. Amounts in two currencies are never paired."""
    site = after or before
    if site is None:
        return []
    if before and after and before.currency != after.currency:
        return site_differences(before, None) + site_differences(None, after)
    old, new = _amounts(before), _amounts(after)
    moved = _moved_periods([period for period, _ in old], [period for period, _ in new])
    old = {(moved.get(period, period), key): amount for (period, key), amount in old.items()}
    was = {now: period for period, now in moved.items()}
    projected = {
        (moved.get(line.period, line.period) if side is before else line.period, charge_key(line))
        for side in (before, after)
        for line in (side.lines if side else ())
        if line.label.endswith(PROJECTED)
    }
    slots = list(old | new)
    order = {period: n for n, period in enumerate(dict.fromkeys(period for period, _ in slots))}
    slots.sort(key=lambda slot: (0, month) if (month := month_of(slot[0])) else (1, order[slot[0]]))
    return [
        Difference(
            site.name,
            site.currency,
            f"{was[period]}, now {period}" if period in was else period,
            key[0],
            key[1] + PROJECTED * ((period, key) in projected),
            old.get((period, key)),
            new.get((period, key)),
        )
        for period, key in slots
    ]


def _amounts(site: QuotedSite | None) -> dict[tuple[str, tuple[str, str]], Decimal]:
    """A month with two MICs has two lines for one charge; they count as one."""
    amounts: dict[tuple[str, tuple[str, str]], Decimal] = {}
    for line in site.lines if site else ():
        slot = line.period, charge_key(line)
        amounts[slot] = amounts.get(slot, NOTHING) + line.amount
    return amounts


def _moved_periods(old: list[str], new: list[str]) -> dict[str, str]:
    """Periods that another tariff year has renamed: 2007/08 to 2012/13, or 2004-03 to 2005-03."""
    shared = set(old) & set(new)
    gone, come = ([p for p in dict.fromkeys(side) if p not in shared] for side in (old, new))
    years = [[period for period in side if not month_of(period)] for side in (gone, come)]
    moved = dict(zip(*years, strict=True)) if len(years[0]) == len(years[1]) else {}
    if not any(month_of(period) for period in shared):
        months = [[period for period in side if month_of(period)] for side in (gone, come)]
        if [period[-2:] for period in months[0]] == [period[-2:] for period in months[1]]:
            moved.update(zip(*months, strict=True))
    return moved
