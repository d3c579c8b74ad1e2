"""ESB National Grid: transmission use of system."""

from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import TransmissionTable

__all__ = ["TransmissionSite", "TransmissionTable"]
