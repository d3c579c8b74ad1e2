"""The log of unexpected errors. It needs no Qt, which may be what has failed."""

import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from tariffs import __version__
from tariffs.files.home import data_folder

_LONGEST_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return data_folder() / "errors.log"


def logged(error: BaseException) -> str:
    """Log the error, and say in short what and where it is."""
    path = log_path()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        is_long = path.exists() and path.stat().st_size > _LONGEST_LOG_BYTES
        with path.open("w" if is_long else "a", encoding="utf-8", errors="replace") as log:
            log.write(f"\n{datetime.now():%Y-%m-%d %H:%M:%S} Gridquote {__version__}\n")
            log.writelines(traceback.format_exception(error))
    return f"{type(error).__name__}: {error}\n\nThe details are in {path}"
