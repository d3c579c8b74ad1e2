"""Tariff tables, bundled and the user's: loading them and choosing among them."""

from tariffs.catalogue.choosing import Catalogue
from tariffs.catalogue.loading import load_catalogue

__all__ = ["Catalogue", "load_catalogue"]
