from desktop.shell import session as sessions
from tariffs.fields import validate
from tariffs.quotes import size
from tariffs.quotes.quote import Details, Quote, SiteEntry
from tests.quotes.test_size import GAS, TERM


def details(months):
    return validate(Details, {"term": TERM | {"months": months}})


def test_options_that_make_a_quote_too_large_leave_it_as_it_was(window, user, monkeypatch):
    window.open_quote(Quote(details(12), (SiteEntry(GAS),) * 30))
    before = window.session.priced
    monkeypatch.setattr(size, "MOST_LINES", 200)
    user.do("Compare 12, 24 and 36 months")
    assert "too large" in user.read[0]
    assert window.session.priced is before


def test_undo_keeps_only_what_memory_holds(window, monkeypatch):
    session = window.session
    window.open_quote(Quote(details(12), (SiteEntry(GAS),) * 30))
    for months in (11, 10, 9):
        session.set_details(details(months))
    assert session.undo.count() == 3
    monkeypatch.setattr(sessions, "MOST_MEMORY", 500)
    session.set_details(details(8))
    session.undo.undo()
    assert (session.priced.months, session.undo.canUndo(), session.is_modified) == (9, False, True)
