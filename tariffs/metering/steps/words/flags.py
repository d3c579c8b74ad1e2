"""What a flag such as `A`, `Est` or `Invalid` says of its reading."""

import re
from enum import IntEnum

from tariffs.fields import folded
from tariffs.metering.steps.words.headings import says, words


class Flag(IntEnum):
    ACTUAL = 0
    ESTIMATED = 1
    UNKNOWN = 2
    # A letter that means missing to some senders, and manual or normal to others.
    MISSING_IF_ZERO = 3
    MISSING = 4


_BAD = (
    r"miss\w*|invalid\w*|bad|err(or)?|fail\w*|fault\w*|rejected|void|corrupt\w*|unavailable|gap|"
    r"(no|not) ?(data|read\w*|value|valid|available|received|recorded)|null|n/?a|"
    r"deleted|cancell?ed|withdrawn|superseded"
)
_ESTIMATE = r"es|v?est|estim\w+|subst\w*|interpolated|calculated|derived|profiled|[es](\d\d)?$"
_ACTUAL = re.compile(r"a|f|c|rd|act|actual|final|read|valid\w*|measured|metered|ok|good|normal|")
_HEADING = (
    r"status|quality|flags?|valid\w*|invalid|missing|estimated?|est|indicator|"
    r"(read|reading|data|value) ?type|^a ?/ ?e|is ?valid|^(q|qc|ok|(error|fault|alarm)( code)?)$"
)
# The flag that a yes raises under some headings, and a no under others.
_TICKS = (
    (Flag.ESTIMATED, "estimated?|est", "actual"),
    (Flag.MISSING, "invalid|missing|error|fault", "(is)?valid|ok"),
)
_YES, _NO = ("y", "yes", "true", "1", "x"), ("n", "no", "false", "0")


def names_flags(heading: str) -> bool:
    return says(heading, _HEADING) and not re.search(r"[km]w|m[3³]|usage|consum", words(heading))


def are_flags(heading: str, texts: list[str]) -> bool:
    known = [flag_in("", text) != Flag.UNKNOWN for text in set(texts)]
    return names_flags(heading) or (bool(known) and sum(known) * 3 >= len(known) * 2)


def flag_in(heading: str, text: str) -> Flag:
    is_yes, is_no = text.casefold() in _YES, text.casefold() in _NO
    for flag, if_yes, if_no in _TICKS if is_yes or is_no else ():
        if says(heading, f"{if_yes}|{if_no}"):
            return flag if is_yes != says(heading, if_no) else Flag.ACTUAL
    if says(text, _ESTIMATE) and not says(heading, "error|fault|alarm"):
        return Flag.ESTIMATED
    if says(text, _BAD):
        return Flag.MISSING
    if folded(text) in ("m", "n", "i", "x"):
        return Flag.MISSING_IF_ZERO
    return Flag.ACTUAL if _ACTUAL.fullmatch(folded(text)) else Flag.UNKNOWN
