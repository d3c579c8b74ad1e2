"""Prices side by side, for every feature that compares."""
