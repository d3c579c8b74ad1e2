"""Meter data: reading it, storing it, and choosing the year to price."""
