"""What a list has twice: a meter under two spellings, a row, or a whole sheet."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from tariffs.display import listed_up_to, shortened
from tariffs.documents.site_list.row_operators import operator_id
from tariffs.fields import folded
from tariffs.quotes.quote import SiteEntry

# A British supply number may come with its top line of eight or nine characters.
_WITH_TOP_LINE = re.compile(r"s?(?:\d\d\w{6,7})?(\d{13})")


def meter_key(number: object) -> str:
    """The same for every spelling of a meter number."""
    key = folded(str(number or "").removesuffix(".0"))
    core = _WITH_TOP_LINE.fullmatch(key)
    return (core[1] if core else key).lstrip("0")


def _identity(entry: SiteEntry) -> Hashable:
    fields = entry.fields
    known_by = meter_key(fields.get("meter_number")) or folded(str(fields.get("name", "")))
    return operator_id(fields.get("operator", "")), known_by or _figures(entry)


def _figures(entry: SiteEntry) -> str:
    return repr(sorted(item for item in entry.fields.items() if item[0] != "operator"))


def is_copy(sites: Sequence[SiteEntry], earlier: Sequence[SiteEntry]) -> bool:
    """Whether a sheet has nothing but the rows of an earlier one."""
    rows = {(_identity(entry), _figures(entry)) for entry in earlier}
    return all((_identity(entry), _figures(entry)) in rows for entry in sites)


def lists_the_same(sites: Sequence[SiteEntry], earlier: Sequence[SiteEntry]) -> bool:
    """Whether two sheets are mostly about the same supplies, as last year's and this year's are."""
    these, those = set(map(_identity, sites)), set(map(_identity, earlier))
    return len(these & those) * 2 > min(len(these), len(those))


def repeat_remarks(sites: Sequence[SiteEntry]) -> Iterator[str]:
    meters, names = defaultdict(list), defaultdict(list)
    for entry in sites:
        if "meter_number" in entry.fields and (key := meter_key(entry.fields["meter_number"])):
            meters[key].append(entry)
        elif name := entry.fields.get("name"):
            names[name.casefold()].append(entry)
    for entries in meters.values():
        if len(entries) > 1:
            number = shortened(str(entries[0].fields["meter_number"]))
            yield f"The meter number {number} is in {_places(entries)}. Each is priced."
    for entries in (each for each in names.values() if len(each) > 1):
        alike = defaultdict(list)
        for entry in entries:
            alike[_identity(entry), _figures(entry)].append(entry)
        for same in (each for each in alike.values() if len(each) > 1):
            name = shortened(same[0].fields["name"])
            yield f"“{name}” has the same figures in {_places(same)}. Each is priced."


def _places(entries: Sequence[SiteEntry]) -> str:
    return listed_up_to([entry.place for entry in entries], 5)
