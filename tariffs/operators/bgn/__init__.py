"""Bord Gáis Networks: gas distribution."""

from tariffs.operators.bgn.site import GasSite
from tariffs.operators.bgn.table import GasTable

__all__ = ["GasSite", "GasTable"]
