"""The view of Otago Power's pricing model."""
