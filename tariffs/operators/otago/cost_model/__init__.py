"""Otago Power's cost allocation method: from a revenue requirement to a table of rates."""
