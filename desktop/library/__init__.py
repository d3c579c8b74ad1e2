"""The library in the window: drafts that save themselves, revisions, and the seller."""
