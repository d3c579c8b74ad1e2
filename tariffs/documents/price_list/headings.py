"""What a price list's headings say: the field, its unit, and any term or hours."""

import re
from functools import lru_cache

FIELDS = {
    "fuel": "Fuel",
    "region": "Region",
    "meter_class": "Meter class",
    "product": "Product (a list for each)",
    "use_from": "Yearly use from",
    "use_to": "Yearly use to",
    "use_band": "Yearly use, from and to",
    "term": "Term",
    "start": "Start date or month",
    "start_from": "Earliest start",
    "start_to": "Latest start",
    "valid_until": "Holds until",
    "standing_charge": "Standing charge",
    "unit_rate": "Unit rate",
    "day_rate": "Day rate",
    "night_rate": "Night rate",
    "peak_rate": "Peak rate",
    "evening_rate": "Evening and weekend rate",
}
UNIT_RATES = ("unit_rate", "day_rate", "night_rate", "peak_rate", "evening_rate")
PRICES = ("standing_charge", *UNIT_RATES)
# A price may have a column for each term, and a row may have to fit in several ways.
REPEATABLE = frozenset((*PRICES, "region", "meter_class", "product"))

_RESIDUAL_BAND = "(llf|tcr|residual|charging) band"

_TERM = re.compile(r"(?i)(?<![\d.,:/])(\d{1,3})[ -]*(?:(m|mths?|mos?|months?)|y|yrs?|years?)\b")
_HOURS = re.compile(r"(\d\d?)[:.](\d\d) *(?:-|–|to) *(\d\d?)[:.](\d\d)")
_PENCE, _CENTS = r"\b(p|pence|ppkwh|ppu|ppd)\b", r"\b(c|ct|cents?)\b|¢"
_WHOLE = {r"£|\b(gbp|pounds?)\b": "GBP", r"€|\b(eur|euros?)\b": "EUR", r"nz\$|\bnzd\b": "NZD"}
_DOLLARS = r"\$|\bdollars?\b"
_PERIODS = {
    "day": "day|daily|d|ppd",
    "month": "month|monthly|mth|pm",
    "quarter": "quarter|quarterly|qtr",
    "year": "year|yearly|yr|annum|annual|pa",
}
# Words that give a unit, or say nothing, and so do not tell one field from another.
_UNITS = re.compile(
    rf"(/|\bper )\s*(site|meter|mpan|mprn|unit|{'|'.join(_PERIODS.values())})\b|\ba (day|year)\b"
    rf"|{'|'.join(_WHOLE)}|{_DOLLARS}|{_PENCE}|{_CENTS}|\bexc?l?\.? (vat|gst)\b"
    r"|\b(per|in|[kmg] ?wh|fixed(?= (price|term)))\b"
)
_USE = r"((annual|yearly) )?(use|usage|consumption|quantity|volume)|aq|eac|(eac aq|aq eac)|band"
_START = r"((contract|supply) )?start( date)?|csd|ssd"
_LOW, _HIGH = (
    "from|min|minimum|lower|low|earliest|first",
    "to|up to|max|maximum|upper|high|latest|last",
)
_RATE = r"( (unit|units|energy))?( (rate|price|charge))?"


def _either_side(subject: str, words: str) -> str:
    return rf"({subject})( band)? ({words})( limit)?|({words})( ({subject}))"


_MEANINGS = {
    "fuel": r"(fuel|utility|commodity|energy|supply)( type)?",
    "region": r"(region|area|zone|ldz|exit zone|dno|gsp( group)?|pes( area)?|distributor|network)"
    r"( (id|code|name))?",
    "meter_class": r"(meter|metering|profile|tariff|customer|duos) (class|type|group|band)|profile"
    r"|pc|voltage|rate structure|" + _RESIDUAL_BAND,
    "product": r"(product|plan)( (name|type|code))?|sale type|green( energy)?|carbon offset",
    "use_from": _either_side(_USE, _LOW),
    "use_to": _either_side(_USE, _HIGH),
    "use_band": rf"({_USE})( (band|range))?",
    "term": r"(contract )?(term|duration|length)( (length))?( (months?|mths|years?))?|months|years",
    "start": rf"{_START}|((contract|supply) )?start month",
    "start_from": _either_side(_START, _LOW),
    "start_to": _either_side(_START, _HIGH),
    "valid_until": r"(prices? )?(valid|holds?) (until|to|till)|expir(y|es)( date)?"
    r"|max(imum)? valid quote date",
    "standing_charge": r"((daily|monthly|quarterly|annual|yearly) )?(standing|fixed)( (daily))?"
    r"( (charge|rate|fee))?|(daily|monthly) (charge|fee)|sc|stg charge",
    "unit_rate": rf"(unit|energy|standard|single|flat|anytime|any time|24 ?h(ou)?r?|all){_RATE}"
    r"|rate|price|ur",
    "day_rate": rf"(unit rate )?(day|daytime|weekday( day)?){_RATE}",
    "night_rate": rf"(unit rate )?night( ?time)?{_RATE}",
    "peak_rate": rf"(unit rate )?peak{_RATE}",
    "evening_rate": rf"(unit rate )?(eve|evenings?|e)( and)? (weekends?|wknd|w){_RATE}",
}
# Columns that can hold nothing that moves a price.
_ASIDE = re.compile(
    r"notes?|remarks?|comments?|row|no|id|ref(erence)?|supplier( name)?|broker( (id|name))?"
    r"|(production|issue|created) date|min(imum)? valid quote date"
)


def _spaced(heading: str) -> str:
    """In lower case, with `UnitRate` and `unit_rate` as two words."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", heading).lower().replace("s/c", "sc")


def _words(heading: str) -> str:
    text = _UNITS.sub(" ", _HOURS.sub(" ", _TERM.sub(" ", _spaced(heading))))
    return " ".join(re.findall(r"[^\W_]+", text))


@lru_cache(maxsize=1024)
def fields_headed(heading: str) -> tuple[str, ...]:
    """The field that a heading names; none if it is not known."""
    words = _words(heading)
    if energy_unit(heading) and not money_unit(heading):
        words = f"use {words}" if re.fullmatch(f"{_LOW}|{_HIGH}", words) else words
    elif not words and energy_unit(heading):
        words = "rate"
    found = [field for field, pattern in _MEANINGS.items() if re.fullmatch(pattern, words)]
    # "Fixed (p/kWh)" is no standing charge, and "Day charge (p/day)" no unit rate.
    if energy_unit(heading):
        return tuple(field for field in found if field != "standing_charge")
    is_timely = re.search(r"(/|\bper |\ba )(day|month|quarter|year|annum)", _spaced(heading))
    return tuple(field for field in found if not (is_timely and field in UNIT_RATES))


def fields_to_choose(heading: str) -> tuple[str, ...]:
    """Any unknown column may hold a charge or a condition, so it is never passed over unasked."""
    if _ASIDE.fullmatch(_words(heading)):
        return ()
    return fields_headed(heading) or tuple(FIELDS)


def months_named(text: str) -> int:
    """The one term that text such as `24 months` or `2 yr` names; else 0."""
    terms = {int(n) * (1 if months else 12) for n, months in _TERM.findall(_spaced(text))}
    return terms.pop() if len(terms) == 1 else 0


def without_term(text: str) -> str:
    return _TERM.sub(" ", text)


def is_residual_band(heading: str) -> bool:
    return bool(re.fullmatch(_RESIDUAL_BAND, _words(heading)))


def hours_named(heading: str) -> tuple[str, str] | None:
    found = _HOURS.search(heading)
    return found and (f"{found[1]}:{found[2]}", f"{found[3]}:{found[4]}")


@lru_cache(maxsize=1024)
def money_unit(text: str) -> tuple[str, str] | None:
    """`cents` or `whole`, and the currency where the sign tells it."""
    text = _spaced(text).replace("p.a", "pa")
    currency = next((code for sign, code in _WHOLE.items() if re.search(sign, text)), "")
    if re.search(_PENCE, text):
        return "cents", "GBP"
    if re.search(_CENTS, text):
        return "cents", currency
    return ("whole", currency) if currency or re.search(_DOLLARS, text) else None


@lru_cache(maxsize=1024)
def energy_unit(text: str) -> str:
    found = re.search(r"([kmg]) ?wh\b", _spaced(text))
    return {"k": "kWh", "m": "MWh", "g": "GWh"}[found[1]] if found else ""


@lru_cache(maxsize=1024)
def period_unit(text: str) -> str:
    text = _TERM.sub(" ", _spaced(text))
    return next(
        (name for name, words in _PERIODS.items() if re.search(rf"\b({words})\b", text)), ""
    )
