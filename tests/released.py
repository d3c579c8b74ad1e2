"""What Gridquote 1.0.0 wrote: a user's data folder, their documents, and what it answered."""

import json
import shutil
from pathlib import Path

RELEASE = Path(__file__).parent / "samples" / "release-1.0.0"
RESULTS = json.loads((RELEASE / "results.json").read_text(encoding="utf-8"))
# Priced over a contract term, where 1.0.0 made mistakes that have since been corrected.
WITH_A_TERM = {"winter.xlsx": "AM-0004", "term.xlsx": "AM-0005"}


def copy_of(part, to):
    """`data` or `documents`. Opening a library upgrades it, so never use the sample itself."""
    return Path(shutil.copytree(RELEASE / part, to, dirs_exist_ok=True))
