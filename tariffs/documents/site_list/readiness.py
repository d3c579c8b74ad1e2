"""What a list still lacks before it can be priced, and the fields that could give it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from tariffs.catalogue import Catalogue
from tariffs.display import counted, listed, shortened
from tariffs.documents.site_list.fields import PRESENT, column_fields
from tariffs.documents.site_list.reading import Draft
from tariffs.documents.site_list.row_operators import operator_id
from tariffs.fields import FieldSpec, describe
from tariffs.operators import OPERATORS
from tariffs.quotes.priced import Progress, price_quote
from tariffs.quotes.priced_site import Refusal
from tariffs.quotes.quote import Quote, SiteEntry
from tariffs.usage.choosing import NOT_FOR

# Enough to show what a long list lacks, and few enough to try after each answer.
_MOST_TRIED = 200
_OF_ONE_SITE = ("name", "meter_number", "meter_file", "meter_id")


def open_question(draft: Draft) -> str:
    """The first thing that only the user can settle; else empty."""
    for question in draft.sheet_questions:
        return f"{question} Tick the sheets to price."
    if not draft.sites:
        return "There are no sites to read."
    for column in (column for part in draft.parts for column in part.columns if column.question):
        return f"Say what the column “{shortened(column.heading, 30)}” holds."
    if any(part.lacks_operator for part in draft.parts):
        return "The list names no operator. Choose one for every row."
    return ""


def what_stops_prices(
    sites: Sequence[SiteEntry], catalogue: Catalogue, today: date, progress: Progress
) -> str:
    """The commonest reason why a site has no price; else empty."""
    step = -(-len(sites) // _MOST_TRIED)
    # A file that a row names is read only once the list is settled.
    tried = [each for each in sites[::step] if each.meter or "meter_file" not in each.fields]
    outcomes = price_quote(Quote(sites=tuple(tried)), catalogue, today, progress).outcomes
    refusals = [each for each in outcomes if isinstance(each, Refusal)]
    if not refusals:
        return ""
    reasons = [each.error.problems[0].text for each in refusals]
    ((reason, _),) = Counter(reasons).most_common(1)
    many = counted(len(refusals), "site") if step == 1 else "Some sites"
    example = shortened(refusals[reasons.index(reason)].name, 30)
    return f"{many} will have no price yet. {example}: {reason}"


def whose_sites(draft: Draft) -> str:
    ids = Counter(operator_id(entry.fields.get("operator", "")) for entry in draft.sites)
    counts = [
        f"{counted(n, 'site')} of {OPERATORS[i].name}" for i, n in ids.items() if i in OPERATORS
    ]
    return f"The list has {listed(counts) if counts else counted(len(draft.sites), 'site')}."


def settable(
    draft: Draft, values: Mapping[str, str], catalogue: Catalogue
) -> tuple[dict[str, FieldSpec], list[str]]:
    """The fields that can be set for all rows, and those of them that such a list often lacks."""
    ids = dict.fromkeys(operator_id(entry.fields.get("operator", "")) for entry in draft.sites)
    operators = [OPERATORS[each] for each in ids if each in OPERATORS]
    specs = {
        name: _operator_spec(name, fuel)
        for name, fuel in (("operator", ""), ("gas_operator", "gas"))
    }
    specs["customer"] = column_fields()["customer"]
    fuels = {fuel for part in draft.parts for fuel in part.fuels}
    is_evident = all(part.implied for part in draft.parts)
    usual = ["operator", *["gas_operator"] * ("gas" in fuels and len(fuels) > 1)]
    if is_evident and "" not in ids and "operator" not in values:
        usual = []
    for operator in operators:
        own = {
            name: spec
            for name, spec in describe(operator.site_model).items()
            if spec.kind != "rows" and name not in _OF_ONE_SITE
        }
        specs = own | specs
        lacked = [n for n in operator.list_columns if own[n].choices or own[n].unit == "%"]
        lacked += ["winter_percent"] if operator.fuel == "gas" else ["load_shape", "assume_peak"]
        wrong = NOT_FOR[operator.fuel] if operator.fuel else ()
        usual += ["tariff"] * (not operator.fuel) + [name for name in lacked if name not in wrong]
    if operators:
        names = {
            e.heading.tariff: e.heading.tariff
            for o in operators
            for e in catalogue.entries_of(o.id)
        }
        specs["tariff"] = replace(specs["tariff"], kind="choice", choices=names)
    given = {column.field for part in draft.parts for column in part.columns} - {"operator"}
    usual += ["present_basis"] * bool(given & PRESENT.keys())
    if {"annual_day_kwh", "annual_night_kwh"} & given:
        given.add("day_percent")
    return specs, [name for name in dict.fromkeys(usual) if name not in given or name in values]


def _operator_spec(name: str, fuel: str) -> FieldSpec:
    choices = {
        each.id: f"{each.name}: {each.service}"
        for each in OPERATORS.values()
        if not fuel or each.fuel in (fuel, None)
    }
    return replace(column_fields()[name], kind="choice", choices=choices, default=None)
