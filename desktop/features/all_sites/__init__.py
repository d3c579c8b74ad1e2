"""Many sites at once: the table of all sites, pasting a list, and the list's template."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication

from desktop.shell.exporting import offer_to_open
from desktop.shell.frame import Shell
from desktop.shell.opening import reading_list
from desktop.shell.tasks import run_task
from desktop.widgets.field_text import decimal_mark
from desktop.widgets.messages import WORKBOOK, choose_file_to_save

if TYPE_CHECKING:
    from tariffs.quotes.priced import Progress
    from tariffs.quotes.quote import Quote


def install(window: Shell) -> None:
    add = window.add_action
    add("Quote", "All &sites…", lambda: _show_table(window), "Ctrl+G", group=1)
    add("Edit", "Paste &sites from Excel", lambda: _paste(window), "Ctrl+Shift+V", group=2)
    add("File", "Save a site list &template…", lambda: _save_template(window), group=7)
    tender = add("File", "&Import a tender…", window.action("Open").trigger, group=0)
    window.site_actions["Import a tender"] = tender
    window.session.opened.connect(lambda: _count_bad_rows(window, always=True))
    window.session.changed.connect(lambda: _count_bad_rows(window, always=False))


def _show_table(window: Shell, *, only_bad: bool = False) -> None:
    from desktop.features.all_sites.dialog import SitesDialog

    dialog = SitesDialog(window)
    dialog.only_bad.setChecked(only_bad)
    dialog.exec()
    dialog.deleteLater()


def _count_bad_rows(window: Shell, *, always: bool) -> None:
    priced = window.session.priced
    if not priced.unpriced:
        window.banners.dismiss("bad rows")
    elif always and len(priced.outcomes) > 1:
        show = {"List them…": lambda: _show_table(window, only_bad=True)}
        window.banners.say("bad rows", "Some sites have no price. None was dropped.", "error", show)


def _paste(window: Shell) -> None:
    session, text, mark = window.session, QApplication.clipboard().text(), decimal_mark()
    catalogue = session.priced.conditions.catalogue

    def read(progress: "Progress", skip_unknown: bool) -> "Quote":
        from tariffs.documents.site_list.reading import read_pasted_sites

        return read_pasted_sites(text, mark, catalogue, progress, skip_unknown=skip_unknown)

    pasted, end = reading_list(window, "Reading the pasted sites", read), len(session.quote.sites)
    session.replace_sites(end, end, pasted.sites, "Paste sites")
    if pasted.details.customer and not session.quote.details.customer:
        customer = {"customer": pasted.details.customer}
        session.set_details(session.quote.details.model_copy(update=customer))
    window.show_remarks(pasted.remarks)
    _count_bad_rows(window, always=True)
    window.status(f"Sites added: {len(pasted.sites):,}")


def _save_template(window: Shell) -> None:
    catalogue = window.session.catalogue
    if path := choose_file_to_save(window, "Save a site list template", "Site list.xlsx", WORKBOOK):

        def write(progress: "Progress") -> None:
            from tariffs.documents.site_list.template import save_template

            save_template(path, catalogue)

        run_task(window, f"Saving {path.name}", write)
        offer_to_open(window, path)
