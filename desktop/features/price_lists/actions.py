"""Importing a price list, and putting one to use."""

from dataclasses import replace
from pathlib import Path

from desktop.features.price_lists.preview import ListPreview
from desktop.shell.frame import Shell
from desktop.shell.places import OPEN_QUOTE
from desktop.shell.tasks import run_task
from desktop.widgets.messages import choose_file_to_open
from tariffs.display import listed_up_to
from tariffs.documents.price_list.reading import PriceFile
from tariffs.quotes.offer_edits import on_current_lists, with_price_list

_FILES = "Price lists (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt)"


def choose_list(window: Shell) -> None:
    if path := choose_file_to_open(window, "Import a price list", _FILES):
        import_list(window, path)


def import_list(window: Shell, path: Path) -> None:
    """One that is imported from the open quote becomes its list."""
    file = run_task(window, f"Opening {path.name}", lambda _: PriceFile(path), abandon=True)
    if names := ListPreview(window, file, path.stem).add():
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
