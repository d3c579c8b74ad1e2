"""Where draft e-mails wait for the mail program. They hold customers' offers, so not for long."""

import shutil
import time
from contextlib import suppress
from pathlib import Path
from tempfile import mkdtemp

from tariffs.files.home import data_folder
from tariffs.files.saving import SaveError

_KEPT_S = 7 * 24 * 3600


def new_draft_folder() -> Path:
    """One for each draft, since a mail program may still hold an earlier one open."""
    clear_drafts()
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        return Path(mkdtemp(prefix="", dir=_folder().absolute()))
    except OSError as error:
        raise SaveError(f"The e-mail could not be written ({error.strerror}).") from error


def clear_drafts(*, every: bool = False) -> None:
    """Those over a week old, or `every` one. One that is held open goes at a later clearing."""
    with suppress(OSError):
        for draft in list(_folder().iterdir()):
            if every or time.time() - draft.stat().st_mtime > _KEPT_S:
                shutil.rmtree(draft, ignore_errors=True)


def _folder() -> Path:
    return data_folder() / "draft e-mails"
