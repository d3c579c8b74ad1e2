"""Kinds of charge that several operators, and the seller's own prices, share."""
