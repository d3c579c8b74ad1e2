"""Otago Power as the rest of Gridquote sees it."""

from typing import Any

from tariffs.fields import Record, choice_in
from tariffs.metering.options import Use
from tariffs.operators.base import Operator
from tariffs.operators.otago.pricing import price
from tariffs.operators.otago.site import LineSite
from tariffs.operators.otago.table import LineTable
from tariffs.operators.results import Pricing
from tariffs.periods import Span


class LineCharges(Operator[LineSite, LineTable]):
    site_model = LineSite
    table_models = (LineTable,)
    list_columns = ("group", "kva", "km", "winter_day_kwh", "summer_day_kwh", "max_demand_kva")
    guest_fields = ("group", "kva", "km")

    def price(self, site: LineSite, table: LineTable, meter: Any, term: Span | None) -> Pricing:
        return price(site, table, meter, term)

    def pays_for(self, table: LineTable) -> str:
        return "both"

    def meter_use(self, fields: Record) -> Use:
        return "generator" if choice_in(LineSite, fields, "group") == "generator" else "demand"


OPERATOR = LineCharges
