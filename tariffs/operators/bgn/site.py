"""A gas customer's figures."""

from tariffs.operators.sites import Site
from tariffs.usage.fields import GasUse


class GasSite(GasUse, Site):
    usual_fields = {"aq_kwh": "aq_mwh", "mdq_kwh": "mdq_mwh"}
