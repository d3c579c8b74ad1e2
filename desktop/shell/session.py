"""The quote that is open: its prices, the site in view, and undo."""

from collections import deque
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack
from PySide6.QtWidgets import QWidget

from desktop.shell.site_edits import OUR_FAULT
from desktop.shell.tasks import run_task
from tariffs.catalogue import Catalogue, load_catalogue
from tariffs.documents.screen_price import discreet
from tariffs.errors import InputError
from tariffs.operators import OPERATORS
from tariffs.quotes.price_lists.model import NO_LISTS
from tariffs.quotes.priced import Outcome, PricedQuote, Progress, outcome_of, price_quote
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.quote import MOST_SITES, PRICING_DETAILS, Details, Quote, SiteEntry
from tariffs.quotes.size import MOST_MEMORY, memory_of
from tariffs.sections import Section

if TYPE_CHECKING:
    from tariffs.library.price_lists import PriceListStore

# With more, a figure that moves every site's price is taken once it is typed in full.
MOST_SITES_LIVE = 50
CONCEALED = "Your own figures are hidden. Ctrl+H shows them."
_UNDO_STEPS = 200


class _State(NamedTuple):
    priced: PricedQuote
    catalogue: Catalogue
    current: int
    new_site: SiteEntry


class Session(QObject):
    """Every change goes through here, and is priced before anyone hears of it.

    `current` may be one past the last site: that is a new site, which joins the quote with its
    first figure. `changed` follows every change. `reloaded` comes just before it, unless the change
    was typed into the form in view. `opened` comes first of all when another quote replaces this.
    A method that prices many sites shows progress, and may raise `Cancelled`.

    `priced` answers for the option in view. While `hides_margin`, a customer may be watching the
    screen, so it shows no margin, network cost or price before margin.
    """

    opened = Signal()
    reloaded = Signal()
    changed = Signal()
    catalogue_changed = Signal()
    price_lists_changed = Signal()
    modified_changed = Signal()

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.catalogue = load_catalogue()
        self.undo = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.priced = price_quote(Quote(), self.catalogue, date.today())
        self.current, self.hides_margin = 0, False
        self.new_details: Callable[[], Details] = Details
        # Further sections for the workbook and the PDF. They run off the GUI thread.
        self.sections: dict[str, Callable[[PricedQuote], Sequence[Section]]] = {}
        self.usual_operator = next(iter(OPERATORS))
        self._new_site = SiteEntry({"operator": self.usual_operator})
        self._stamps: dict[str, Any] = {}
        self._held: deque[int] = deque(maxlen=_UNDO_STEPS)
        self._typing = self._is_unannounced = False
        # Only then has the stack moved, so that `is_modified` is right for those who hear.
        self.undo.indexChanged.connect(self._announce_step)
        self.undo.cleanChanged.connect(self.modified_changed)

    @property
    def quote(self) -> Quote:
        return self.priced.quote

    @cached_property
    def price_lists(self) -> "PriceListStore":
        from tariffs.library.price_lists import PriceListStore

        return PriceListStore()

    @property
    def is_new_site(self) -> bool:
        return self.current == len(self.quote.sites)

    @property
    def entry(self) -> SiteEntry:
        return self._new_site if self.is_new_site else self.quote.sites[self.current]

    @property
    def outcome(self) -> Outcome:
        if self.is_new_site:
            return outcome_of(self._new_site, self.priced.conditions, self.current)
        return self.priced.outcomes[self.current]

    @property
    def is_modified(self) -> bool:
        return not self.undo.isClean()

    def on_screen(self, bill: Bill) -> Bill:
        """The bill with the notices that may be shown just now."""
        return discreet(bill) if self.hides_margin else bill

    def mark_saved(self) -> None:
        self.undo.setClean()

    def open(self, quote: Quote, *, modified: bool = False, option: int = 0) -> None:
        self.priced, self.current, self._stamps = self._price(quote).showing(option), 0, {}
        self._new_site = SiteEntry({"operator": self.usual_operator})
        self.undo.clear()
        self._held = deque([*self._held][-1:], _UNDO_STEPS)
        if modified:
            self.undo.resetClean()
        self.opened.emit()
        self._announce()

    def select(self, index: int) -> None:
        if index != self.current:
            self.current = index
            self._announce()

    def show_option(self, index: int) -> None:
        if index != self.priced.shown:
            self.priced = self.priced.showing(index)
            self._announce()

    def toggle_margin(self) -> None:
        self.hides_margin = not self.hides_margin
        self._announce()

    def start_site(self, operator_id: str) -> None:
        self._new_site = SiteEntry({"operator": operator_id})
        self.current = len(self.quote.sites)
        self._announce()

    def set_entry(self, entry: SiteEntry, label: str = "Edit site") -> None:
        """Replace the site in view."""
        self._push(self._with_entry(entry), self.current, label)

    def set_entries(self, entries: Mapping[int, SiteEntry], label: str) -> None:
        """Replace the sites at these places."""
        if len(entries) == 1:
            ((index, entry),) = entries.items()
            self._push(self.priced.with_sites(index, index + 1, (entry,)), index, label)
        else:
            sites = tuple(entries.get(n, entry) for n, entry in enumerate(self.quote.sites))
            self.set_quote(replace(self.quote, sites=sites), label)

    def type_entry(self, entry: SiteEntry, field: str) -> None:
        """From the form in view. The keystrokes in one field are one step of undo."""
        self._push(self._with_entry(entry), self.current, "Typing", typed=(self.current, field))

    def type_blank(self, fields: Mapping[str, Any], field: str) -> None:
        """The last site has no figures, and so is a new site again."""
        self._new_site = SiteEntry(fields)
        if self.is_new_site:
            self.changed.emit()
        else:
            priced = self.priced.with_sites(self.current, self.current + 1, ())
            self._push(priced, self.current, "Typing", typed=(self.current, field))

    def replace_sites(
        self, start: int, stop: int, entries: Sequence[SiteEntry], label: str
    ) -> None:
        sites = self.quote.sites
        if len(sites) - len(sites[start:stop]) + len(entries) > MOST_SITES:
            raise InputError(f"A quote holds at most {MOST_SITES:,} sites. Start another quote.")
        if len(entries) > 1:
            changed = (*sites[:start], *entries, *sites[stop:])
            priced = self._price(replace(self.quote, sites=changed))
        else:
            priced = self.priced.with_sites(start, stop, tuple(entries))
        self._new_site = SiteEntry({"operator": self.usual_operator})
        self._push(priced, max(0, min(start, len(priced.outcomes) - 1)), label)

    def set_details(self, details: Details, *, typed: str = "") -> None:
        """`typed` names the field, where the change is a keystroke."""
        before, was = self.priced, self.quote.details
        moved = [name for name in PRICING_DETAILS if getattr(details, name) != getattr(was, name)]
        if not moved:
            priced = before.with_details(details)
        elif moved != ["own_charges"]:
            priced = self._price(replace(self.quote, details=details))
        elif len(before.outcomes) <= MOST_SITES_LIVE:
            priced = before.with_own_charges(details)
        else:
            priced = self._run(lambda progress: before.with_own_charges(details, progress))
        self._stamps = {n: v for n, v in self._stamps.items() if getattr(details, n) == v}
        self._push(priced, self.current, "Edit quote details", typed=typed or None)

    def set_quote(self, quote: Quote, label: str) -> None:
        """Another state of the same quote, as one step of undo."""
        self._stamps = {n: v for n, v in self._stamps.items() if getattr(quote.details, n) == v}
        self._push(self._price(quote), max(0, min(self.current, len(quote.sites) - 1)), label)

    def stamp(self, **details: Any) -> None:
        """Set details such as the number, apart from undo and without disturbing any typing."""
        self._stamps |= details
        self._restore(self._state())
        self._typing = True
        self._announce_step()

    def catch_up(self) -> None:
        """Price an undated quote for today: the window may have stood open for days."""
        if self.quote.details.date is None and self.priced.conditions.day != date.today():
            self.priced = self._price(self.quote)
            self._announce()

    def reload_catalogue(self) -> None:
        self.catalogue = load_catalogue()
        # Not cancellable: the prices on screen would no longer be those of the tables.
        self.priced = self._price(self.quote, cancellable=False)
        self.catalogue_changed.emit()
        self._announce()

    def reload_price_lists(self) -> None:
        """The quote keeps the rows that it has taken, and is told if their list has changed."""
        if _names_a_list(self.quote):
            saved = self.quote.saved._replace(price_lists=self.priced.pinned().saved.price_lists)
            is_same = saved.price_lists == self.quote.saved.price_lists
            quote = self.quote if is_same else replace(self.quote, saved=saved)
            self.priced = self._price(quote, cancellable=False)
        self.price_lists_changed.emit()
        self._announce()

    def _with_entry(self, entry: SiteEntry) -> PricedQuote:
        index = self.current
        try:
            return self.priced.with_sites(index, index + 1, (entry,))
        except Exception:
            # A fault of ours must lose no typing and leave no stale price.
            fault = InputError(OUR_FAULT)
            failed = self.priced.with_sites(index, index + 1, (replace(entry, fault=fault),))
            self._push(failed, index, "Edit site")
            raise

    def _price(self, quote: Quote, *, cancellable: bool = True) -> PricedQuote:
        catalogue, today = self.catalogue, date.today()
        if not (quote.sites or _names_a_list(quote)):
            return price_quote(quote, catalogue, today).showing(self.priced.shown)
        lists = self.price_lists if _names_a_list(quote) else NO_LISTS
        return self._run(
            lambda progress: price_quote(
                quote, catalogue, today, progress if cancellable else None, lists
            )
        ).showing(self.priced.shown)

    def _run(self, pricing: Callable[[Progress], PricedQuote]) -> PricedQuote:
        priced = run_task(self._window, "Pricing the sites", pricing)
        self._held.append(sum(memory_of(each.outcomes) for each in priced.by_option))
        return priced

    def _make_room(self) -> None:
        """Each step that priced every site holds all their lines, so a huge quote keeps few."""
        if sum(self._held) > MOST_MEMORY and len(self._held) > 2:
            self._held = deque([self._held[-2], self._held[-1]], _UNDO_STEPS)
            self.undo.clear()
            self.undo.resetClean()

    def _state(self) -> _State:
        return _State(self.priced, self.catalogue, self.current, self._new_site)

    def _push(self, priced: PricedQuote, current: int, label: str, typed: Hashable = None) -> None:
        self._make_room()
        after = _State(priced, self.catalogue, current, self._new_site)
        self._typing = typed is not None
        try:
            self.undo.push(_Step(self._restore, self._state(), after, label, typed))
        finally:
            self._typing = False

    def _restore(self, state: _State) -> None:
        priced = state.priced
        details = priced.quote.details
        if any(getattr(details, name) != value for name, value in self._stamps.items()):
            priced = priced.with_details(details.model_copy(update=self._stamps))
        if state.catalogue is not self.catalogue or priced.quote.details.date != details.date:
            priced = self._price(priced.quote, cancellable=False)
        self.priced, self.current, self._new_site = priced, state.current, state.new_site
        self._is_unannounced = True

    def _announce_step(self) -> None:
        if self._is_unannounced:
            self._is_unannounced = False
            self._announce()

    def _announce(self) -> None:
        typing, self._typing = self._typing, False
        if not typing:
            self.reloaded.emit()
        self.changed.emit()


def _names_a_list(quote: Quote) -> bool:
    return bool(quote.details.price_list or any(each.price_list for each in quote.details.options))


class _Step(QUndoCommand):
    def __init__(
        self,
        restore: Callable[[_State], None],
        before: _State,
        after: _State,
        label: str,
        typed: Hashable,
    ) -> None:
        super().__init__(label)
        self._restore, self._before, self._after, self._typed = restore, before, after, typed

    def id(self) -> int:
        return -1 if self._typed is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or other._typed != self._typed:
            return False
        self._after = other._after
        return True

    def undo(self) -> None:
        self._restore(self._before)

    def redo(self) -> None:
        self._restore(self._after)
