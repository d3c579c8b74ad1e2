"""The row of operator tabs, with the form of the site in view beside its price."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFrame,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from desktop.shell.site_edits import edited, operator_of
from desktop.sites.price.panel import ResultPanel
from desktop.shell.session import Session
from desktop.tabs import FORMS, form_class
from desktop.sites.site_form import SiteForm
from desktop.widgets.labels import tooltip
from tariffs.operators import LISTINGS, OPERATORS
from tariffs.quotes.quote import SiteEntry

_FORM_WIDTH_CHARS = 54


class OperatorTabs(QWidget):
    """A tab leads to that operator's site that was last in view, or else starts a new one.

    The newest site moves to the tab instead, while it has nothing but a name.
    """

    def __init__(self, session: Session, banners: QWidget) -> None:
        super().__init__()
        self._session, self._ids = session, list(FORMS)
        self._forms: dict[str, SiteForm] = {}
        self._pages: dict[str, QScrollArea] = {}
        self._last_seen: dict[str, int] = {}
        self._adding = False
        self.bar = QTabBar(expanding=False, documentMode=True)
        self.bar.setAccessibleName("Operator")
        for index, operator in enumerate(LISTINGS[each] for each in self._ids):
            self.bar.addTab(operator.name)
            self.bar.setTabToolTip(index, tooltip(operator.service.capitalize()))
        self._stack, self.results = QStackedWidget(), ResultPanel(session)
        width = self.fontMetrics().horizontalAdvance("0") * _FORM_WIDTH_CHARS
        self._stack.setMinimumWidth(width * 4 // 5)
        self.splitter = QSplitter(childrenCollapsible=False)
        self.splitter.addWidget(self._stack)
        self.splitter.addWidget(_above(self.results, banners))
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setSizes([width, width * 3 // 2])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.bar)
        layout.addWidget(self.splitter, 1)
        self.bar.currentChanged.connect(lambda index: self.go_to(self._ids[index]))
        self.bar.tabBarClicked.connect(self._clicked)
        session.reloaded.connect(self._show_site)
        session.changed.connect(self._show_outcome)
        self._show_site()
        self._show_outcome()

    @property
    def operator_id(self) -> str:
        return self._ids[self.bar.currentIndex()]

    @property
    def form(self) -> SiteForm:
        return self._forms[self.operator_id]

    def go_to(self, operator_id: str) -> None:
        session, sites = self._session, self._session.quote.sites
        if operator_of(session.entry) is None:
            # A row of a list whose operator is missing or misspelt: the tab mends it.
            fields = {**session.entry.fields, "operator": operator_id}
            session.set_entry(edited(session.entry, fields, ["operator"]))
            return
        if self._is_only_named() and operator_of(session.entry) != operator_id:
            # Named first, and given its operator second.
            named = {"name": session.entry.fields["name"], "operator": operator_id}
            session.set_entry(SiteEntry(named), "Choose operator")
            return
        places = [] if self._adding else [self._last_seen.get(operator_id, 0), *range(len(sites))]
        found = (n for n in places if n < len(sites) and operator_of(sites[n]) == operator_id)
        if (index := next(found, None)) is None:
            session.start_site(operator_id)
        else:
            session.select(index)

    def add_site(self) -> None:
        """Until the new site has a figure, a tab chooses its operator."""
        self._session.start_site(self.operator_id)
        self._adding = True
        self.form.editors["name"].setFocus()

    def step(self, by: int) -> None:
        self.bar.setCurrentIndex((self.bar.currentIndex() + by) % self.bar.count())

    def _is_only_named(self) -> bool:
        session = self._session
        typed = set(session.entry.fields) - {"operator", "tariff"}
        return typed == {"name"} and session.current == len(session.quote.sites) - 1

    def _clicked(self, index: int) -> None:
        if index == self.bar.currentIndex() and operator_of(self._session.entry) is None:
            self.go_to(self.operator_id)

    def _show_site(self) -> None:
        operator_id = operator_of(self._session.entry) or self.operator_id
        self.bar.blockSignals(True)
        self.bar.setCurrentIndex(self._ids.index(operator_id))
        self.bar.blockSignals(False)
        if operator_id not in self._forms:
            self._add_form(operator_id)
        self.form.show_site()
        self._stack.setCurrentWidget(self._pages[operator_id])

    def _show_outcome(self) -> None:
        if not self._session.is_new_site:
            self._last_seen[self.operator_id], self._adding = self._session.current, False
        self.results.show_outcome(self.form.show_outcome())

    def _add_form(self, operator_id: str) -> None:
        form = form_class(operator_id)(self._session, OPERATORS[operator_id])
        form.setContentsMargins(10, 10, 8, 10)
        page = QScrollArea(widgetResizable=True)
        page.setFrameShape(QFrame.Shape.NoFrame)
        page.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        page.setWidget(form)
        self._forms[operator_id], self._pages[operator_id] = form, page
        self._stack.addWidget(page)
        # A form that is built late would otherwise come after the price when tabbing.
        form.tab_after(self.bar)


def _above(results: QWidget, banners: QWidget) -> QWidget:
    """Banners come and go while the user types. Under the price, they move neither it nor a box."""
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    layout.addWidget(results, 1)
    layout.addWidget(banners)
    return column
