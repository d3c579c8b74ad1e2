"""Checking an invoice against a site's price, and finding what would explain a difference."""

from tariffs.analysis.invoices.checking import InvoiceCheck, check_invoice
from tariffs.analysis.invoices.rows import Invoice, InvoiceRow

__all__ = ["Invoice", "InvoiceCheck", "InvoiceRow", "check_invoice"]
