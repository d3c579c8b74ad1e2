"""Typing supply prices: the seller's, and those that the customer pays now."""
