"""Savings, invoice checks and comparison: what pricing a site again shows."""
