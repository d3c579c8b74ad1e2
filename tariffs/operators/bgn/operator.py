"""Bord Gáis Networks as the rest of Gridquote sees it."""

from tariffs.operators.base import Needs, Operator
from tariffs.operators.bgn.advice import GasAdviser
from tariffs.operators.bgn.pricing import price
from tariffs.operators.bgn.site import GasSite
from tariffs.operators.bgn.table import GasTable
from tariffs.operators.results import Pricing
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays


class GasDistribution(Operator[GasSite, GasTable]):
    site_model = GasSite
    table_models = (GasTable,)
    adviser = GasAdviser
    bills_monthly = False
    list_columns = ("aq_kwh", "mdq_kwh", "load_factor_percent")

    def price(self, site: GasSite, table: GasTable, usage: Usage, days: BilledDays) -> Pricing:
        return price(site, table, usage, days)

    def needs(self, table: GasTable) -> Needs:
        return Needs(peak=True)


OPERATOR = GasDistribution
