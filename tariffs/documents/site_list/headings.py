"""Which field a column's heading stands for, in our words or the trade's."""

import re
from contextlib import suppress
from difflib import get_close_matches
from functools import cache, lru_cache

from tariffs.documents.price_list import headings as price_headings
from tariffs.documents.site_list.fields import PRESENT, column_fields, site_fields
from tariffs.documents.site_list.units import UNIT, factor, unit_in
from tariffs.fields import describe, folded
from tariffs.lists.tables import heading_key
from tariffs.operators import OPERATORS
from tariffs.text_parsing import month_number, parse_month

_USE = "(consumption|usage|use|energy|volume|units|demand|load)"
_EVENING = "(eve|evenings?)( and)?( (weekends?|wkn?d|w e))?|weekends?"
_NUMBER = "( (no|number|ref|reference|id))?"
# A field, and the words for its label. Where two columns claim a field, the earlier words win.
_TRADE_WORDS = (
    ("name", "name|(premises|property|store|branch|building|location|outlet|facility|school) name"),
    ("name", "site|premises|property|store|branch|building|location|outlet|facility|school"),
    ("name", "description|ref|reference|id|code|address( line)?( 1)?"),
    ("operator", "network( operator)?"),
    ("tariff", "tariff"),
    ("meter_prefix", "(mpan )?top ?line"),
    ("meter_prefix", "pc|profile( class| type)?|mtc|meter time ?switch (code|class)"),
    ("meter_prefix", "llfc?( id)?|line loss factor class"),
    ("meter_number", f"(full )?(mpan|mprn|gprn|icp|mpr)s?( (or )?(mpan|mprn|gprn|icp))*{_NUMBER}"),
    ("meter_number", "(mpan )?(core|bottom line)( mpan)?"),
    ("meter_number", f"meter point( reference| administration)?{_NUMBER}( mprn?| mpan)?"),
    ("meter_number", f"meter{_NUMBER}|number"),
    ("aq_kwh", "(annual )?(aq|quantity aq)( annual)?|(aq )?annual quantity( aq)?"),
    ("annual_kwh", f"(annual )?eac( {_USE})?|annual( {_USE})*( eac)?|({_USE} )+annual"),
    ("annual_kwh", "(annual )?(eac (or )?aq|aq (or )?eac)( annual)?"),
    ("annual_day_kwh", f"(annual |eac |{_USE} )*day( ?time| rate)?( {_USE}| annual| eac)*"),
    ("annual_night_kwh", f"(annual |eac |{_USE} )*night( ?time| rate)?( {_USE}| annual| eac)*"),
    ("more_day_kwh", f"(annual |eac |{_USE} )*({_EVENING})( {_USE}| annual| eac)*"),
    ("mdq_kwh", "mdq|soq|(soq|mdq) (soq|mdq)|peak day( load| mdq| soq)?|max daily quantity"),
    ("mdq_kwh", "offtake quantity( soq)?|spc|point capacity( spc)?"),
    ("mic_kva", "mic|asc|(max )?import capacity( mic)?|(available|authori[sz]ed) capacity( asc)?"),
    ("mic_kva", "capacity( asc| mic)?|(asc|mic) (asc|mic)|availability"),
    ("mec_kva", "(max )?export capacity( mec)?"),
    ("peak_kw", "peak( demand| load)?|max (demand|load)( md)?|md"),
    ("load_factor_percent", "(or )?load factor|lf"),
    ("day_percent", "(percent day|day percent)( use| usage| split)?|day (share|split)( percent)?"),
    ("winter_percent", "percent winter|winter percent|winter share( percent)?"),
    ("voltage", "(connection )?voltage( level)?"),
    ("region", "gsp( group)?( id| code)?"),
    ("region", "(dno|pes|distribution|distributor|network) (area|region|id|code)|dno|pes"),
    ("tariff_group", "(duos|tcr|residual|charging)( residual| charging)? (tariff|band(ing)?)"),
    ("exit_zone", "ldz( code)?|local distribution zone( ldz)?"),
    ("monthly_read", "(meter )?read(ing)? freq(uency)?"),
    ("load_shape", "(business|trade) type|type of business|load shape"),
    ("group", "group"),
    ("customer", "(customer|client|company)( name)?"),
    ("fuel", "(fuel|utility|commodity)( type)?"),
    ("status", "(energisation |meter )?status|include|included|in scope|quote|to quote|active"),
    ("unit", "units?|uom|unit of measure"),
)
# With no word for the period, these are taken for a year's use only if nothing else gives it.
_SOME_USE = re.compile(f"({_USE} ?)*")
_ASIDE = re.compile(
    r"\b(estimated?|est|approx|forecast|expected|total|site|supply|agreed|contracted|current"
    r"|electricity|electric|elec|power(?! factor)|gas|in|(19|20)\d\d( \d\d)?|rolling)\b"
)
_YEARLY = re.compile(
    r"\b(per (year|annum)|p a|pa|a year|yearly|year|yr|annum|(last )?12 months?)\b"
)
_PER_DAY = re.compile(r"(?<=wh) ?(/|per) ?d(ay)?\b")
_NO_EFFECT = re.compile(
    r"[€£$]|/ ?(k|m)(wh?|va)|\b(per [km](wh?|va)|prices?|rates?|costs?|spend|charges?|co2e?|carbon"
    r"|previous|prior|last year|old|budget|target|savings?|solar|pv|m2|sq|difference|variance)\b"
)
# Headings that customers also use for things of their own, such as their sales regions.
_LOOSE = re.compile(
    "(region|area|zone|group|tariff|network|schedule|station|months|trips|role|connection|bills"
    r"|(business|trade)type|typeofbusiness|currenttariff|units?|(dno|pes|distribut)\w*(area|id|code)"
    r"|dno|pes|\w+band(ing)?)"
)
# In Britain each of these has one unit, which lists leave unsaid.
_TRADE_FIGURE = re.compile(
    r"\b(eac|aq|soq|asc|mic|capacity|units|estimated annual consumption|annual quantity)\b",
    re.IGNORECASE,
)
_MULTIPLIES = re.compile(r"multipl|\b(number|no|count) of sites\b|^(qty|quantity|sites)$")
_GAS = re.compile(r"\b(gas|gprn|aq|therms?)\b", re.IGNORECASE)
_ELECTRICITY = re.compile(r"\b(elec\w*|power|mpans?|eac|icp|n?hh)\b", re.IGNORECASE)
_FUEL_WORD = re.compile(r"\b(gas|elec\w*|power)\b", re.IGNORECASE)
_NOW = re.compile(
    r"\b(current|present|existing|incumbent)( (rates|prices|contract|supplier))*\b", re.IGNORECASE
)
_MONTH = re.compile(r"\d{4}-\d\d(-\d\d)?|\b[a-z]{3,9}\b([-/ ']+(\d{4}|\d\d)\b)?|\b\d\d?/\d{4}")


@cache
def _exact() -> dict[str, tuple[str, ...]]:
    """Our own names and labels, and each operator's words for its fields."""
    meanings: dict[str, dict[str, None]] = {}
    for operator in OPERATORS.values():
        for spec in describe(operator.site_model).values():
            for label in (spec.label, *operator.list_headings.get(spec.name, ())):
                for text in (label, f"{label} {spec.unit}", f"{label} in {spec.unit}"):
                    meanings.setdefault(_key(text), {})[spec.name] = None
    names = {_key(name): (name,) for name in site_fields()}
    return names | {key: tuple(found) for key, found in meanings.items()}


def _key(heading: str) -> str:
    return heading_key(re.sub(r"\bper cent\b", "percent", heading.lower()))


@lru_cache(maxsize=4096)
def fields_headed(heading: str) -> tuple[str, ...]:
    """More than one where the heading lacks the unit that would tell them apart."""
    if (name := heading.lower()) in site_fields():
        return (name,)
    if found := _exact().get(_key(heading)):
        return found
    if _NOW.search(heading):
        rates = price_headings.fields_headed(_NOW.sub(" ", _FUEL_WORD.sub(" ", heading)))
        if found := tuple(name for name, rate in PRESENT.items() if rate in rates):
            return found[:1]
    name = _by_trade_words(heading)[1] or ("annual_kwh" if names_no_period(heading) else "")
    return in_unit(name, unit_in(heading)) if name in column_fields() else ()


def in_unit(name: str, unit: str) -> tuple[str, ...]:
    """The fields that hold the same figure as `name`: the one for `unit`, or all if it is empty."""
    specs = column_fields()
    same = [spec for spec in specs.values() if spec.label == specs[name].label]
    if name == "peak_kw" and unit == "kVA":
        return ("max_demand_kva",)
    if not unit:
        return tuple(spec.name for spec in same) if specs[name].unit else (name,)
    exact = [spec.name for spec in same if spec.unit == unit]
    near = [spec.name for spec in same if factor(unit, spec.unit) and spec.unit[0] == "k"]
    return tuple((exact or near)[:1])


def rank(heading: str) -> int:
    """Lower for a heading that is surer of its field; below 0 for our own words."""
    return -1 if _key(heading) in _exact() else _by_trade_words(heading)[0]


def is_loose(heading: str) -> bool:
    return bool(_LOOSE.fullmatch(folded(heading.rpartition(": ")[2])))


def implies_its_unit(heading: str) -> bool:
    return bool(_TRADE_FIGURE.search(heading)) and not unit_in(heading)


def is_for_either_fuel(heading: str) -> bool:
    """Such as `MPAN / MPRN`."""
    return {"mpan", "mprn"} <= set(re.findall(r"\b(mpan|mprn)", heading.lower()))


def names_no_period(heading: str) -> bool:
    """Such as `Consumption (kWh)`."""
    words = _words(heading)
    has_energy = factor(unit_in(heading), "kWh") or re.search("consumption|usage", words)
    return bool(has_energy and _SOME_USE.fullmatch(words) and not _PER_DAY.search(heading.lower()))


def _by_trade_words(heading: str) -> tuple[int, str]:
    words = _words(heading) or ("site" if folded(heading) == "site" else "")
    if words in ("number", "no"):
        words = "number" if "supply" in heading.lower() else words.replace("number", "ref")
    if words == "units" and "total" in heading.lower():
        words = "annual units"
    for place, (name, pattern) in enumerate(_TRADE_WORDS):
        if re.fullmatch(pattern, words):
            is_daily = _PER_DAY.search(heading.lower()) and name != "mdq_kwh"
            # "Day rate" and "Annual" may be money, and "Day" a date.
            is_bare = name.startswith(("annual", "more")) and not (
                unit_in(heading) or re.search(f"eac|{_USE}", words)
            )
            is_money = re.search(r"[€£$]|/ ?[km](wh?|va)", heading.lower())
            return place, "" if is_daily or is_bare or is_money else name
    return len(_TRADE_WORDS), ""


def _words(heading: str) -> str:
    """A heading without its unit, its punctuation and the words that change nothing."""
    text = re.sub(r"(?<=wh) ?/ ?a\b", " pa", _PER_DAY.sub("", heading[:200].lower()))
    if unit_in(text):
        text = UNIT.sub(" ", text)
    text = re.sub(r"(?<=\b\w)\.(?=\w\b)", "", text).replace("%", " percent ").replace("#", " no ")
    text = _ASIDE.sub(" ", _YEARLY.sub("annual", re.sub(r"[\W_]+", " ", text)))
    words = list(dict.fromkeys(text.replace("maximum", "max").split()))
    if words[:2] == ["load", "factor"] or words[:1] == ["lf"]:
        words = [word for word in words if word != "percent"]
    return " ".join(words)


def doubt_about(heading: str) -> str:
    """Why figures under a heading that names no field could change the price; else empty."""
    text = heading.lower()
    if _NO_EFFECT.search(text):
        return ""
    if _MULTIPLIES.search(re.sub(r"\W+", " ", text).strip()):
        return "may multiply the row's figures, and no field does."
    if unit_in(text) or re.search(r"\b(consumption|usage|eac|aq|soq|mdq|mic|asc|m3|m³)\b", text):
        return "holds energy or power, and it is not clear which."
    return ""


def misspelt(heading: str) -> str:
    """The field that a heading is a slip away from; else empty."""
    known = {_key(text): s.name for s in site_fields().values() for text in (s.name, s.heading)}
    close = get_close_matches(_key(heading)[:80], known, n=1, cutoff=0.8)
    return known[close[0]] if close and not _NO_EFFECT.search(heading.lower()) else ""


def month_headed(heading: str) -> tuple[int, int] | None:
    """The year, or 0, and the month of a heading such as `Jan-25 kWh`."""
    text = heading.lower()
    for found in _MONTH.finditer("" if _NO_EFFECT.search(text) else text):
        rest = _words(text.replace(found[0], " ").replace("00:00:00", ""))
        if re.fullmatch(f"(monthly ?|annual ?|{_USE} ?)*", rest):
            with suppress(ValueError):
                month = parse_month(found[0][:7] if found[1] else found[0].replace("'", ""))
                return month.year, month.number
            if found[0].isalpha() and (number := month_number(found[0])):
                return 0, number
    return None


def fuel_in(text: str) -> str:
    """The one fuel that a heading, a sheet's name or a cell speaks of; else empty."""
    gas, electricity = _GAS.search(text), _ELECTRICITY.search(text)
    return "" if bool(gas) == bool(electricity) else "gas" if gas else "electricity"


def is_plain_group(group: str) -> bool:
    """Whether the name over a group of columns leaves their meaning as it is. `Export` does not."""
    changes = r"\b(export|generat\w+|month\w*|daily|week\w*|quarter\w*|summer|winter|night|day)\b"
    return not (_NO_EFFECT.search(group.lower()) or re.search(changes, group.lower()))
