"""A supplier's price matrix: its rows, the one that fits a site, and its stored form."""
