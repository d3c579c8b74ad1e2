"""Britain's fourteen distribution regions, and the names that each goes by."""

import re
from typing import NamedTuple

from tariffs.fields import Choices, folded


class Region(NamedTuple):
    """`number` starts the MPANs of its host distributor, whose names `host` matches."""

    number: int
    letter: str
    name: str
    transmission_zone: int
    host: str
    other_names: str

    @property
    def names(self) -> tuple[str, ...]:
        """With the code of its old electricity board, which price lists still use."""
        letters = self.letter, f"_{self.letter}"
        return (str(self.number), *letters, self.name, *self.other_names.split(", "))


_NGED = "(national grid|western power|nged|wpd).*"
_MERSEYSIDE = "Merseyside, North Wales, N Wales & Mersey, Merseyside & North Wales, Manweb, MANW"
REGIONS = {
    region.name: region
    for region in (
        Region(10, "A", "Eastern", 9, "(?<!south )eastern power", "East England, EELC"),
        Region(11, "B", "East Midlands", 7, f"{_NGED}east midlands", "EMEB"),
        Region(12, "C", "London", 12, "london power", "LOND"),
        Region(13, "D", "Merseyside and North Wales", 6, "manweb", _MERSEYSIDE),
        Region(14, "E", "Midlands", 8, f"{_NGED}west midlands", "West Midlands, MIDE"),
        Region(15, "F", "Northern", 3, "powergrid.*north ?east", "North East, North Eastern, NEEB"),
        Region(16, "G", "North West", 4, "electricity north west", "North Western, NORW"),
        Region(17, "P", "North Scotland", 1, "scottish hydro", "Northern Scotland, HYDE"),
        Region(18, "N", "South Scotland", 2, "sp distribution", "Southern Scotland, SPOW"),
        Region(19, "J", "South East", 11, "south eastern power", "South Eastern, SEEB"),
        Region(20, "H", "Southern", 13, "southern electric", "SOUT"),
        Region(21, "K", "South Wales", 10, f"{_NGED}south wales", "SWAE"),
        Region(22, "L", "South West", 14, f"{_NGED}south west", "South Western, SWEB"),
        Region(23, "M", "Yorkshire", 5, "powergrid.*yorkshire", "YELG"),
    )
}
_BY_NAME = {folded(name): region for region in REGIONS.values() for name in region.names}


def region_named(name: object) -> Region | None:
    """From its number, its grid supply point (GSP) group's letter, or a name.

    >>> [region_named(name).name for name in (22, "_L", "GSP L", "south western")]
    ['South West', 'South West', 'South West', 'South West']
    """
    return _BY_NAME.get(re.sub("^gsp(group)?", "", folded(str(name).removesuffix(".0"))))


def region_hosted_by(company: str) -> Region | None:
    hosted = (each for each in REGIONS.values() if re.search(each.host, company, re.IGNORECASE))
    return next(hosted, None)


class _RegionChoices(Choices):
    def match(self, given: object) -> str:
        region = region_named(given)
        try:
            return super().match(region.name if region else given)
        except ValueError as error:
            raise ValueError(f"{error} Its number, 10 to 23, or its letter will do too.") from None


REGION_CHOICES = _RegionChoices({name: name for name in sorted(REGIONS)})
