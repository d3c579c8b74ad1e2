"""Otago Power as the rest of Gridquote sees it."""

from typing import TYPE_CHECKING

from tariffs.fields import Record, choice_in
from tariffs.metering.options import Use
from tariffs.operators.base import Operator, customers
from tariffs.operators.otago.advice import LineAdviser
from tariffs.operators.otago.pricing import price
from tariffs.operators.otago.site import LineSite
from tariffs.operators.otago.table import LineTable
from tariffs.operators.otago.usage import typed_parts
from tariffs.operators.results import Pricing
from tariffs.usage.base import SupplyPoint, Usage
from tariffs.usage.days import BilledDays

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData


class LineCharges(Operator[LineSite, LineTable]):
    site_model = LineSite
    table_models = (LineTable,)
    adviser = LineAdviser
    bills_monthly = False
    list_columns = ("group", "kva", "km", "winter_day_kwh", "summer_day_kwh", "max_demand_kva")
    guest_fields = ("group", "kva", "km")
    typical_customers = customers(
        ("group", "kva", "km", "winter_day_kwh", "summer_day_kwh", "night_kwh", "max_demand_kva"),
        ("Home in town", "domestic", "10", "3", "1700", "2500", "2000", ""),
        ("Farm, 30 kVA", "commercial", "30", "20", "6000", "9000", "5000", ""),
        ("Factory, 300 kVA", "max_demand", "300", "6", "130000", "250000", "90000", "200"),
    )

    def price(self, site: LineSite, table: LineTable, usage: Usage, days: BilledDays) -> Pricing:
        return price(site, table, usage, days)

    def usage(
        self, site: LineSite, table: LineTable, point: SupplyPoint, meter: "MeterData | None"
    ) -> Usage:
        return super().usage(site, table, point._replace(parts=typed_parts(site, table)), meter)

    def pays_for(self, table: LineTable) -> str:
        return "both"

    def meter_use(self, fields: Record) -> Use:
        return "generator" if choice_in(LineSite, fields, "group") == "generator" else "demand"


OPERATOR = LineCharges
