"""Any other network, priced from a rate card that the user enters."""

from tariffs.operators.rate_card.site import CardSite
from tariffs.operators.rate_card.table import RateCard

__all__ = ["CardSite", "RateCard"]
