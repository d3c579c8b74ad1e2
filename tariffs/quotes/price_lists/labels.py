"""Whether a row's region or meter class is a site's, however the list spells it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tariffs.fields import folded

_SEPARATOR = re.compile(r"[,;/&]|\b(?:and|or)\b")
_KIND = r"(?:(?:pc|profile|class|dno|pes|gsp|group|area|region|ldz) ?)*"
_CODES = re.compile(rf"{_KIND}(\d\d?) ?(?:-|–|to) ?{_KIND}(\d\d?)")
_CODE = re.compile(rf"{_KIND}(?:(\d\d?)|(\d\d)\b\D+|(\d) ?[-–:(]\D+|\D+\((\d\d?)\))")


class Labels(NamedTuple):
    """A row's cells under Region, or under Meter class. Each may offer several names."""

    cells: tuple[frozenset[str], ...]

    @staticmethod
    def of(cells: tuple[str, ...]) -> "Labels":
        return Labels(tuple(map(_names_in, cells)))

    def fit(self, keys: frozenset[str]) -> bool:
        return not any(map(keys.isdisjoint, self.cells))


@lru_cache(maxsize=4096)
def keys_of(names: tuple[str, ...]) -> frozenset[str]:
    """A site's names for looking them up.

    >>> sorted(keys_of(("_L", "03", "Wales & West")))
    ['3', 'l', 'walesandwest']
    """
    keys = (folded(name.replace("&", "and")) for name in names)
    return frozenset(key.lstrip("0") or key[:1] for key in keys if key)


@lru_cache(maxsize=4096)
def _names_in(cell: str) -> frozenset[str]:
    """
    >>> [sorted(_names_in(cell)) for cell in ("PC 3-4", "10 Eastern", "NE/NO")]
    [['3', '4', 'pc34'], ['10', '10eastern'], ['ne', 'neno', 'no']]
    """
    parts = [part.strip() for part in _SEPARATOR.split(cell.lower())]
    # Without its digits' spacing, `1, 2` would be class 12.
    whole = [cell] if re.search(r"[^\W\d]", cell) or cell.isdigit() else []
    return keys_of((*whole, *(name for part in parts for name in _codes_in(part))))


def _codes_in(part: str) -> Iterator[str]:
    if found := _CODES.fullmatch(part):
        yield from map(str, range(int(found[1]), int(found[2]) + 1))
    elif found := _CODE.fullmatch(part):
        yield from filter(None, found.groups())
    else:
        yield part
