"""Where the user's data lives."""

import os
from pathlib import Path


def data_folder() -> Path:
    """`GRIDQUOTE_HOME`, or the system's folder for a user's application data. Not created here."""
    if chosen := os.environ.get("GRIDQUOTE_HOME"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("Gridquote", appauthor=False)
