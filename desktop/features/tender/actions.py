"""What the menu items and dropped files of a tender do."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QApplication

from desktop.features.tender.meters import Answers, match_meters
from desktop.features.tender.preview import TenderPreview
from desktop.shell.exporting import offer_to_open
from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.widgets.dropping import SEVERAL
from desktop.widgets.field_text import decimal_mark
from desktop.widgets.messages import (
    WORKBOOK,
    choose_file_to_open,
    choose_file_to_save,
    choose_folder,
)
from tariffs.display import counted
from tariffs.documents.opening import open_file
from tariffs.documents.site_list import template
from tariffs.documents.site_list.levies import with_levies
from tariffs.documents.site_list.matching import is_for_several
from tariffs.documents.site_list.reading import SiteList
from tariffs.errors import InputError
from tariffs.quotes.priced import Progress
from tariffs.quotes.quote import Quote

_LISTS = "Site lists (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt)"
# More files than this, dropped together, are not each tried as a site list.
_MOST_TRIED = 3


def choose_list(window: Shell) -> None:
    if path := choose_file_to_open(window, "Import a tender", _LISTS):
        opened = _open(window, path, guess=True)
        if isinstance(opened, SiteList):
            _show(window, TenderPreview(window, opened).quote())
        else:
            window.take([path])


def open_list(window: Shell, sites: SiteList) -> None:
    _show(window, _quote_of(window, sites))


def paste(window: Shell) -> None:
    text, mark = QApplication.clipboard().text(), decimal_mark()
    catalogue = window.session.priced.conditions.catalogue

    def read(progress: Progress) -> SiteList:
        return SiteList.from_clipboard(text, mark, catalogue)

    sites = run_task(window, "Reading the pasted sites", read, abandon=True)
    if pasted := _quote_of(window, sites):
        _add(window, pasted, "Paste sites")


def save_template(window: Shell) -> None:
    catalogue = window.session.catalogue
    if path := choose_file_to_save(window, "Save a site list template", "Site list.xlsx", WORKBOOK):
        run_task(window, f"Saving {path.name}", lambda _: template.save_template(path, catalogue))
        offer_to_open(window, path)


def choose_meters(window: Shell) -> None:
    if folder := choose_folder(window, "The folder of meter files"):
        _match(window, [folder])


def take_many(window: Shell, paths: Sequence[Path]) -> bool:
    """Meter files for the open quote, or a site list together with its own."""
    files = [path for path in paths if path.is_file() and path.suffix.lower() != ".zip"]
    lists = []
    for path in files if len(files) <= _MOST_TRIED else ():
        with suppress(InputError):
            lists.append((path, _open(window, path, guess=False)))
    if not lists:
        _match(window, paths)
        return True
    (own, opened), *more = lists
    if more or not isinstance(opened, SiteList):
        raise InputError(SEVERAL)
    _show(window, TenderPreview(window, opened, [path for path in paths if path != own]).quote())
    return True


def take_many_meters(window: Shell, paths: Sequence[Path]) -> bool:
    """Whether this is one file with the readings of several sites, which now have them."""
    sites = window.session.quote.sites
    if len(sites) < 2 or not run_task(
        window, f"Reading {paths[0].name}", lambda _: is_for_several(paths[0], sites), abandon=True
    ):
        return False
    _match(window, paths)
    return True


def _open(window: Shell, path: Path, *, guess: bool) -> Quote | SiteList:
    catalogue = window.session.catalogue

    def read(progress: Progress) -> Quote | SiteList:
        return open_file(path.absolute(), catalogue, guess=guess)

    return run_task(window, f"Opening {path.name}", read, abandon=True)


def _quote_of(window: Shell, sites: SiteList) -> Quote | None:
    """A list in our own words needs no preview."""
    if sites.needs_answers():
        return TenderPreview(window, sites).quote()
    title = "Reading the sites"
    return run_task(
        window, title, lambda step: with_levies(sites.quote(progress=step)), abandon=True
    )


def _show(window: Shell, quote: Quote | None) -> None:
    session = window.session
    if quote and session.is_modified and not session.quote.sites:
        # The customer and the term may have been typed first.
        _add(window, quote, "Import a tender")
    elif quote and window.confirm_discard():
        window.open_from_file(quote)


def _add(window: Shell, more: Quote, label: str) -> None:
    session = window.session
    end = len(session.quote.sites)
    session.replace_sites(end, end, more.sites, label)
    if more.details.customer and not session.quote.details.customer:
        customer = {"customer": more.details.customer}
        session.set_details(session.quote.details.model_copy(update=customer))
    window.show_remarks(more.remarks)
    window.show_quote()
    window.sites_added.emit()
    window.status(f"Sites added: {len(more.sites):,}")


def _match(window: Shell, paths: Sequence[Path]) -> None:
    session = window.session
    if not session.quote.sites:
        raise InputError(
            "Meter files are matched to sites by their meter numbers, and this quote has no "
            "sites yet. Import the tender first."
        )
    catalogue = session.priced.conditions.catalogue
    matching = match_meters(window, session.quote.sites, paths, catalogue, Answers())
    if matching.files:
        session.set_entries({n: matching.sites[n] for n in matching.files}, "Match meter files")
    remarks = matching.remarks()
    window.show_quote()
    window.banners.say_all("meter files", remarks, "warning" if remarks[1:] else "good")
    window.status(f"Meter files matched: {counted(len(matching.files), 'site')}")
