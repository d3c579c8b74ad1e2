"""The user's saved quotes, in one SQLite file in the data folder."""
