"""Bundled data: tariff tables, examples, icons and the manual."""

from pathlib import Path


def manual_folder() -> Path:
    """The manual's Markdown pages and their `images` folder.

    They are written in the checkout's `docs`, which a build copies to `resources/manual`.
    """
    here = Path(__file__).parent
    installed = here / "manual"
    return installed if installed.is_dir() else here.parent / "docs"
