"""Bundled data: tariff tables, examples and icons."""
