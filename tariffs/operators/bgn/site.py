"""A gas customer's figures."""

from tariffs.fields import LoadFactor, Positive, field
from tariffs.operators.sites import Site

_AQ = "The gas used in a year (AQ). It picks the band."
_MDQ = "The maximum daily quantity: the gas used on the busiest day of the year."


class GasSite(Site):
    aq_mwh: Positive | None = field("Annual quantity", "MWh", hint=_AQ, default=None)
    aq_kwh: Positive | None = field("Annual quantity", "kWh", hint=_AQ, default=None)
    mdq_mwh: Positive | None = field("Peak day, MDQ", "MWh", hint=_MDQ, default=None)
    mdq_kwh: Positive | None = field("Peak day, MDQ", "kWh", hint=_MDQ, default=None)
    load_factor_percent: LoadFactor | None = field(
        "Load factor",
        "%",
        hint="The average day's use as a share of the peak day's. Use it if the MDQ is not known.",
        default=None,
    )
