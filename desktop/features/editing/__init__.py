"""Undo, and the quote's details and totals."""

from PySide6.QtGui import QKeySequence

from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task

_Keys = QKeySequence.StandardKey


def install(window: Shell) -> None:
    session, add = window.session, window.add_action
    undo = add("Edit", "&Undo", session.undo.undo, _Keys.Undo, group=0)
    # Advice to press Ctrl+Z would now undo something else.
    undo.triggered.connect(lambda: window.status(""))
    redo = add("Edit", "&Redo", session.undo.redo, group=0)
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
    for action, signal in (
        (undo, session.undo.canUndoChanged),
        (redo, session.undo.canRedoChanged),
    ):
        action.setEnabled(False)
        signal.connect(action.setEnabled)
    add("Quote", "Term, tax and &notes…", lambda: _edit_details(window), "Ctrl+T", group=0)
    totals = add("Quote", "&Totals in full…", lambda: _show_totals(window), group=0)
    window.mends["escalation"] = lambda: _set_rise(window)

    def follow() -> None:
        totals.setEnabled(bool(session.priced.totals))
        if session.is_modified:
            window.banners.dismiss("saved")

    session.changed.connect(follow)
    follow()


def _edit_details(window: Shell) -> None:
    from desktop.features.editing.details import edit_details

    session = window.session
    currencies = {table.currency for table in session.priced.conditions.catalogue.tables}
    before = session.quote.details
    if edited := edit_details(window, before, currencies, conceals=session.hides_margin):
        # Only what the user changed: the library may have numbered the quote meanwhile.
        changes = {name: value for name, value in edited if value != getattr(before, name)}
        if changes:
            session.set_details(session.quote.details.model_copy(update=changes))


def _set_rise(window: Shell) -> None:
    from desktop.features.editing.details import edit_rise

    details = window.session.quote.details
    if details.term is None:
        window.field_wanted.emit("start")
    elif term := edit_rise(window, details.term):
        window.session.set_details(window.session.quote.details.model_copy(update={"term": term}))


def _show_totals(window: Shell) -> None:
    from desktop.features.editing.totals import TotalsPage
    from desktop.sites.site_list import left_out_text
    from tariffs.documents.screen_totals import quote_totals

    priced = window.session.priced
    sections = run_task(window, "Adding up", lambda _: quote_totals(priced), abandon=True)
    TotalsPage(window, sections, left_out_text(priced)).open()
