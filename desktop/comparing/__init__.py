"""Comparing alternatives and revisions, and resettling charges."""
