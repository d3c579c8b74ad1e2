"""Undo, adding and removing sites, and the quote's details."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from desktop.shell.tasks import run_task

if TYPE_CHECKING:
    from desktop.shell.session import Session
    from desktop.window import MainWindow

_Keys = QKeySequence.StandardKey


def install(window: "MainWindow") -> None:
    session, panel, add = window.session, window.panel, window.add_action
    undo = add("Edit", "&Undo", session.undo.undo, _Keys.Undo, group=0)
    redo = add("Edit", "&Redo", session.undo.redo, group=0)
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
    for action, signal in (
        (undo, session.undo.canUndoChanged),
        (redo, session.undo.canRedoChanged),
    ):
        action.setEnabled(False)
        signal.connect(action.setEnabled)
    add("Edit", "&Next operator", lambda: window.tabs.step(1), "Ctrl+Tab", group=8)
    add("Edit", "&Previous operator", lambda: window.tabs.step(-1), "Ctrl+Shift+Tab", group=8)

    details = add(
        "Quote", "Term, tax and &notes…", lambda: _edit_details(window), "Ctrl+T", group=0
    )
    totals = add("Quote", "&Totals in full…", lambda: _show_totals(window), group=0)
    panel.breakdown.clicked.connect(totals.trigger)
    new_site = add("Quote", "&Add site", window.tabs.add_site, "Ctrl+Shift+N", group=1)
    duplicate = add("Quote", "&Duplicate site", lambda: _duplicate(session), "Ctrl+D", group=1)
    remove = add("Quote", "Re&move site", lambda: _remove(window), group=1)
    for button, action in ((panel.details, details), (panel.add, new_site), (panel.remove, remove)):
        button.clicked.connect(action.trigger)

    def follow() -> None:
        for action in (duplicate, remove):
            action.setEnabled(not session.is_new_site)
        totals.setEnabled(bool(session.priced.totals))
        if session.is_modified:
            window.banners.dismiss("saved")

    session.changed.connect(follow)
    follow()


def _edit_details(window: "MainWindow") -> None:
    from desktop.features.editing.details import edit_details

    session = window.session
    currencies = {table.currency for table in session.priced.conditions.catalogue.tables}
    before = session.quote.details
    if edited := edit_details(window, before, currencies):
        # Only what the user changed: the library may have numbered the quote meanwhile.
        changes = {name: value for name, value in edited if value != getattr(before, name)}
        if changes:
            session.set_details(session.quote.details.model_copy(update=changes))


def _show_totals(window: "MainWindow") -> None:
    from desktop.features.editing.totals import TotalsDialog
    from tariffs.documents.screen_totals import quote_totals

    priced = window.session.priced
    sections = run_task(window, "Adding up", lambda _: quote_totals(priced), abandon=True)
    dialog = TotalsDialog(window, sections, window.panel.left_out.text())
    dialog.exec()
    dialog.deleteLater()


def _duplicate(session: "Session") -> None:
    entry, after = session.entry, session.current + 1
    fields = {**entry.fields, "name": f"{session.outcome.name} (copy)"}
    session.replace_sites(after, after, [replace(entry, fields=fields, place="")], "Duplicate site")


def _remove(window: "MainWindow") -> None:
    session = window.session
    name = session.outcome.name
    session.replace_sites(session.current, session.current + 1, [], "Remove site")
    window.status(f"Removed “{name}”. Ctrl+Z brings it back.")
