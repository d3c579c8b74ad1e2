"""Importing a price list, and putting one to use."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from desktop.features.price_lists.preview import ListPreview
from desktop.shell.frame import Shell
from desktop.shell.places import OPEN_QUOTE
from desktop.shell.session import CONCEALED
from desktop.shell.tasks import run_task
from desktop.widgets.messages import choose_file_to_open
from tariffs.display import listed_up_to
from tariffs.documents.price_list.headings import UNIT_RATES, fields_headed
from tariffs.documents.price_list.reading import PriceFile
from tariffs.errors import InputError
from tariffs.files.loading import MEGABYTE
from tariffs.quotes.offer_edits import on_current_lists, with_price_list

_FILES = "Price lists (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt)"
# A larger file, dropped outside the Price lists place, is meter data and is not read twice.
_LARGEST_TRIED_MB = 5


def choose_list(window: Shell) -> None:
    if path := choose_file_to_open(window, "Import a price list", _FILES):
        import_list(window, path)


def import_list(window: Shell, path: Path) -> None:
    _preview(window, _open(window, path))


def take_if_list(window: Shell, paths: Sequence[Path]) -> bool:
    """Bills may have a unit rate too, but no term or band of use."""
    try:
        if paths[1:] or paths[0].stat().st_size > _LARGEST_TRIED_MB * MEGABYTE:
            return False
        file = _open(window, paths[0])
    except (InputError, OSError):
        return False
    held = {name for heading in file.headings for name in fields_headed(heading)}
    if is_list := bool(held.intersection(UNIT_RATES) and held & {"term", "use_from", "use_to"}):
        _preview(window, file)
    return is_list


def _open(window: Shell, path: Path) -> PriceFile:
    return run_task(window, f"Opening {path.name}", lambda _: PriceFile(path), abandon=True)


def _preview(window: Shell, file: PriceFile) -> None:
    """One that is imported from the open quote becomes its list."""
    if window.session.hides_margin:
        raise InputError(f"Importing a list would show its prices. {CONCEALED}")
    if names := ListPreview(window, file, Path(file.name).stem).add():
        window.session.reload_price_lists()
        window.status(f"Added {listed_up_to([f'“{name}”' for name in names], 3)}.")
        if window.places.current == OPEN_QUOTE and len(names) == 1:
            use_list(window, names[0])


def use_list(window: Shell, name: str) -> None:
    """On its prices of today, whatever rows the quote has kept of it."""
    quote = on_current_lists(window.session.quote, [name])
    details = with_price_list(quote.details, name)
    window.session.set_quote(replace(quote, details=details), "Use the price list")
    window.show_quote()


def take_new_prices(window: Shell) -> None:
    session = window.session
    quote = on_current_lists(session.quote, session.price_lists.names())
    session.set_quote(quote, "Take the new prices")
