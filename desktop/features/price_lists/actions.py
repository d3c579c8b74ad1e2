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
from tariffs.quotes.offer_edits import with_price_list
from tariffs.quotes.price_lists.model import name_key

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
    quote = window.session.quote
    kept = (
        each for each in quote.saved.price_lists if name_key(each.details.name) != name_key(name)
    )
    saved = quote.saved._replace(price_lists=tuple(kept))
    details = with_price_list(quote.details, name)
    window.session.set_quote(replace(quote, details=details, saved=saved), "Use the price list")
    window.show_quote()


def take_new_prices(window: Shell) -> None:
    """Rows of a list that is no longer in the library stay."""
    session = window.session
    held, saved = set(map(name_key, session.price_lists.names())), session.quote.saved
    kept = tuple(each for each in saved.price_lists if name_key(each.details.name) not in held)
    quote = replace(session.quote, saved=saved._replace(price_lists=kept))
    session.set_quote(quote, "Take the new prices")
