"""Which pages a table has in the editor. They follow from its model's fields."""

from desktop.features.tariff_tables.examples_page import ExamplesPage
from desktop.features.tariff_tables.hours_page import HoursPage
from desktop.operators import own_grid_page
from desktop.widgets.table_pages.marked_rows import MarkedRows
from desktop.widgets.table_pages.pages import FieldsPage, Page, RowsPage
from tariffs.catalogue.editing.drafts import Draft
from tariffs.fields import FieldSpec, describe
from tariffs.hours import Window
from tariffs.operators import OPERATORS

_NOT_TYPED = ("format_version", "operator", "based_on", "examples")
# The rules of a named operator are written for their own money and clocks.
_OWN_TO_A_CARD = ("currency", "time_zone")
_RATES = "Empty a rate to drop its charge. The charges for each MWh have their own page."
_RULES = "These seldom change from year to year."
_CARD = "Start here, then fill in only the kinds of charge that this network has."
_ROWS = "Type in the last row to add one. Cells copied from Excel can be pasted with Ctrl+V."


def pages_for(draft: Draft, taken: tuple[str, ...]) -> list[Page]:
    """Pages for every field that is not `taken` by the heading."""
    model, operator = draft.model, OPERATORS[draft.start["operator"]]
    is_card = operator.fuel is None and not operator.is_levy
    hidden = (*_NOT_TYPED, *taken, *(() if is_card else _OWN_TO_A_CARD))
    specs = [spec for spec in describe(model).values() if spec.name not in hidden]
    singles = [spec.name for spec in specs if not spec.inner]
    if operator.is_levy:
        return [FieldsPage("Rates", model, singles, "")]
    rates = [name for name in singles if name.endswith("_rate") or "interconnector" in name]
    rules = [name for name in singles if name not in rates]
    pages: list[Page] = []
    if is_card:
        pages.append(FieldsPage("About the card", model, rules, _CARD))
    if rates:
        pages.append(FieldsPage("Rates", model, rates, _RATES))
    for spec in sorted(specs, key=lambda spec: not spec.required):
        if spec.kind == "rows":
            pages.append(_grid_page(spec, draft))
        elif spec.inner and draft.start.get(spec.name):
            names = [*describe(spec.inner)]
            pages.append(FieldsPage(spec.label, spec.inner, names, spec.hint, spec.name))
    if rules and not is_card:
        pages.append(FieldsPage("Rules and thresholds", model, rules, _RULES))
    return [*pages, ExamplesPage(describe(model)["examples"], operator.id)]


def _grid_page(spec: FieldSpec, draft: Draft) -> Page:
    assert spec.inner
    if own := own_grid_page(spec, draft):
        return own
    if issubclass(spec.inner, Window):
        return HoursPage(spec, draft.start)
    return RowsPage(spec, MarkedRows(spec.inner), f"{spec.hint} {_ROWS}".strip())
