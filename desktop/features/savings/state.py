"""What the savings views share: the chosen amounts, and work that need not be done twice."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, Signal

from desktop.shell.session import Session
from desktop.widgets.settings import settings
from tariffs.analysis.savings import Assumptions, SiteAdvice, advise_quote
from tariffs.analysis.savings.ranking import savings_section
from tariffs.errors import InputError
from tariffs.fields import describe, validate
from tariffs.quotes.priced import PricedQuote, Progress
from tariffs.sections import Section

SECTION = "savings"


class SavingsState(QObject):
    """`invoices` holds the rows typed for each site, until another quote is opened.

    Its keys are a site's name, and the count of earlier sites that have the same one.
    """

    assumptions_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self.assumptions = session, _last_chosen()
        self.invoices: dict[tuple[str, int], list[dict[str, str]]] = {}
        self._earlier: tuple[Assumptions, list[SiteAdvice]] = (self.assumptions, [])
        session.opened.connect(self._forget)

    @staticmethod
    def of(session: Session) -> "SavingsState":
        return session.findChild(SavingsState) or SavingsState(session)

    def assume(self, assumptions: Assumptions) -> None:
        if assumptions != self.assumptions:
            self.assumptions, stored = assumptions, settings()
            for name, value in assumptions.model_dump(mode="json").items():
                stored.setValue(f"savings/{name}", value)
            self.assumptions_changed.emit()
            if SECTION in self._session.sections:
                self._session.changed.emit()  # They are part of the quote.

    def take_from_quote(self, values: Mapping[str, Any]) -> None:
        """For this quote only."""
        self.assumptions = validate(Assumptions, values)
        self.assumptions_changed.emit()

    def advice(
        self, priced: PricedQuote, progress: Progress | None = None
    ) -> dict[int, SiteAdvice]:
        """May be called off the GUI thread."""
        assumptions, (assumed, earlier) = self.assumptions, self._earlier
        found = advise_quote(
            priced, assumptions, progress, earlier if assumed == assumptions else ()
        )
        self._earlier = (assumptions, list(found.values()))
        return found

    def sections(self, priced: PricedQuote) -> list[Section]:
        return [savings_section(self.advice(priced))]

    def _forget(self) -> None:
        self.invoices, self._earlier = {}, (self.assumptions, [])
        if (chosen := _last_chosen()) != self.assumptions:
            self.assumptions = chosen
            self.assumptions_changed.emit()


def _last_chosen() -> Assumptions:
    stored = settings()
    with suppress(InputError):
        values = {name: stored.value(f"savings/{name}") for name in describe(Assumptions)}
        return validate(Assumptions, values)
    return Assumptions()
