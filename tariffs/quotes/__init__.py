"""Quotes: their sites, terms, prices and totals."""
