"""Quotes: their sites, terms, prices and totals, and the library that keeps them."""
