"""The Meter Point Administration Number, or supply number, printed on every British bill."""

import re
from typing import NamedTuple

from tariffs.display import shortened
from tariffs.errors import UnfinishedError
from tariffs.operators.gb_electricity.regions import Region, region_named

_WEIGHTS = (3, 5, 7, 13, 17, 19, 23, 29, 31, 37, 41, 43)
# The top line starts with a profile class and a meter code, which gained a digit in 2025.
_MPAN = re.compile(
    r"S?(?:(?P<profile>\d\d)\d{3,4}(?P<llfc>[0-9A-Z]{3}))?(?P<core>\d{13})", re.ASCII
)
_BEGINNING = re.compile(r"S?(\d{,12}|0[0-9A-Z]{,19})", re.ASCII)


class Mpan(NamedTuple):
    """`llfc`, the line loss factor class, is the distributor's code for the site's tariff."""

    core: str
    llfc: str = ""
    profile_class: str = ""

    @property
    def distributor(self) -> str:
        return self.core[:2]

    @property
    def region(self) -> Region | None:
        """None on an independent network, which may be anywhere."""
        return region_named(self.distributor)


def check_digit(first_twelve: str) -> int:
    weighted = (int(digit) * weight for digit, weight in zip(first_twelve, _WEIGHTS, strict=True))
    return sum(weighted) % 11 % 10


def parse_mpan(text: str) -> Mpan:
    """The 13 digits of the bottom line, alone or after the top line.

    >>> parse_mpan("S 00 845 H02 / 22 0000 0000 014")
    Mpan(core='2200000000014', llfc='H02', profile_class='00')
    """
    found = _MPAN.fullmatch(bare := re.sub(r"[\s/.'|–-]", "", text).upper())
    if not found or found["core"].startswith("0"):
        raise (UnfinishedError if _BEGINNING.fullmatch(bare) else ValueError)(
            f"“{shortened(text, 40)}” is not an MPAN. Type the 13 digits on the bottom line of "
            "the bill's supply number, or both of its lines."
        )
    core = found["core"]
    if check_digit(core[:12]) != int(core[12]):
        raise ValueError(
            f"{core} fails the MPAN's check, so a digit is wrong. Compare it with the bill."
        )
    return Mpan(core, found["llfc"] or "", found["profile"] or "")
