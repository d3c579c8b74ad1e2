"""A comparison that goes into the open quote's workbook and PDF, for as long as it is true."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QObject

from desktop.shell.frame import Shell
from tariffs.display import shortened
from tariffs.library.enclosures import EnclosedComparison, Enclosures
from tariffs.quotes.priced import Outcome, PricedQuote, quoted_site
from tariffs.quotes.priced_site import Bill
from tariffs.sections import Section


class Attachment(QObject):
    """It rests on the sites called `names`; without any, on the whole quote.

    When they or the term change it is left out, and the window says so. Undoing the change
    brings it back. So it is when a table is edited, unless the quote holds its own tables.
    """

    def __init__(
        self, window: Shell, sections: Sequence[Section], names: Collection[str] = ()
    ) -> None:
        super().__init__(window)
        self._window, self._session, self.sections = window, window.session, sections
        self.title = sections[0].title
        priced, self._catalogue, self._names = self._session.priced, self._session.catalogue, names
        self._term, self._tax_percent = priced.conditions.term, priced.quote.details.tax_percent
        self._outcomes = self._resting_on(priced)
        self.enclosed = EnclosedComparison(tuple(sorted(names)), sections)
        self._held = True
        if earlier := attached(window, self.title):
            earlier.remove()
        self._session.sections[_key(self.title)] = self
        self._session.changed.connect(self._check)
        self._session.opened.connect(self.remove)

    def __call__(self, priced: PricedQuote) -> Sequence[Section]:
        return self.sections if self.holds(priced) else ()

    def holds(self, priced: PricedQuote) -> bool:
        if priced.conditions.term != self._term or self._has_lost_a_table(priced):
            return False
        if not self._names and priced.quote.details.tax_percent != self._tax_percent:
            return False
        now = self._resting_on(priced)
        return len(now) == len(self._outcomes) and all(map(_alike, self._outcomes, now))

    def _has_lost_a_table(self, priced: PricedQuote) -> bool:
        now = self._session.catalogue
        if now is self._catalogue or priced.quote.saved.tables:
            return False
        return any(table not in now.files for table in self._catalogue.files)

    def _resting_on(self, priced: PricedQuote) -> list[Outcome]:
        return [each for each in priced.outcomes if not self._names or each.name in self._names]

    def remove(self) -> None:
        self._session.changed.disconnect(self._check)
        self._session.opened.disconnect(self.remove)
        del self._session.sections[_key(self.title)]
        self._window.banners.dismiss(_key(self.title))
        self.deleteLater()

    def _check(self) -> None:
        holds, key = self.holds(self._session.priced), _key(self.title)
        if holds and not self._held:
            self._window.banners.dismiss(key)
        elif self._held and not holds:
            text = (
                f"“{shortened(self.title)}” is now left out of the workbook and PDF, because the "
                "quote has changed. Compare again to put it back."
            )
            self._window.banners.say(key, text, "warning")
        self._held = holds


class Attachments:
    """For the library. A comparison that is no longer true is not kept."""

    def __init__(self, window: Shell) -> None:
        self._window = window

    def add_to(self, enclosures: Enclosures) -> Enclosures:
        session = self._window.session
        held = [each for each in session.sections.values() if isinstance(each, Attachment)]
        kept = tuple(each.enclosed for each in held if each.holds(session.priced))
        return enclosures._replace(comparisons=kept)

    def resume(self, enclosures: Enclosures) -> None:
        for names, sections in enclosures.comparisons:
            Attachment(self._window, sections, names)


def attached(window: Shell, title: str) -> Attachment | None:
    found = window.session.sections.get(_key(title))
    return found if isinstance(found, Attachment) else None


def _alike(one: Outcome, other: Outcome) -> bool:
    """Sending or dating a quote prices it afresh, and names its tables, but changes nothing."""
    if one is other or not (isinstance(one, Bill) and isinstance(other, Bill)):
        return one is other
    sites = [bill.site.model_copy(update={"tariff": None}) for bill in (one, other)]
    same_inputs = sites[0] == sites[1] and one.tables == other.tables
    return same_inputs and quoted_site(one) == quoted_site(other)


def _key(title: str) -> str:
    return f"comparison: {title}"
