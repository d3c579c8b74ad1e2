"""How a site could pay less. Every figure is the difference between two runs of the pricing."""

from tariffs.quotes.advice.advising import SiteAdvice, advise_quote, advise_site
from tariffs.quotes.advice.findings import Advice, Assumptions
from tariffs.quotes.advice.trials import Subject

__all__ = ["Advice", "Assumptions", "SiteAdvice", "Subject", "advise_quote", "advise_site"]
