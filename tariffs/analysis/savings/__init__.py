"""How a site could pay less. Every figure is the difference between two runs of the pricing."""

from tariffs.analysis.savings.advising import SiteAdvice, advise_quote, advise_site
from tariffs.analysis.savings.findings import Advice, Assumptions
from tariffs.analysis.trials import Subject

__all__ = ["Advice", "Assumptions", "SiteAdvice", "Subject", "advise_quote", "advise_site"]
