"""Otago Power: line charges."""

from tariffs.operators.otago.site import LineSite
from tariffs.operators.otago.table import LineTable

__all__ = ["LineSite", "LineTable"]
