"""The row of operator tabs, over the form of the site in view."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QFrame, QMenu, QScrollArea, QStackedWidget

from desktop.shell.frame import Shell
from desktop.shell.site_edits import edited, operator_of
from desktop.sites.site_form import SiteForm
from desktop.sites.tab_settings import Tab, hidden_tabs, hide_tabs, remember_tab, usual_tab
from desktop.widgets.labels import tooltip
from desktop.widgets.messages import ask
from desktop.widgets.parts import column, icon_button, row, rule, scrolling
from desktop.widgets.theme import INSET, restyle
from desktop.widgets.two_line_tabs import TwoLineTabs
from tariffs.operators import LISTINGS, OPERATORS
from tariffs.quotes.quote import SiteEntry

_LEAST_WIDTH_CHARS = 50


class OperatorTabs(QFrame):
    """A tab leads to that operator's site that was last in view, or else to an empty form.

    The newest site moves to the tab instead, while it has nothing but a name. A hidden tab shows
    for as long as one of its sites is in view.
    """

    def __init__(self, window: Shell, tabs: Mapping[str, Tab]) -> None:
        super().__init__()
        restyle(self, look="card")
        self._window, self._session, self._tabs, self.ids = window, window.session, tabs, [*tabs]
        self._forms: dict[str, SiteForm] = {}
        self._pages: dict[str, QScrollArea] = {}
        self._last_seen: dict[str, int] = {}
        self._hidden, self.is_adding = hidden_tabs(), False
        self.bar, self._stack = TwoLineTabs(), QStackedWidget()
        self._lay_out()
        session = self._session
        session.usual_operator = usual_tab(self.ids)
        if session.is_new_site:
            session.start_site(session.usual_operator)
        self.bar.currentChanged.connect(lambda index: self.go_to(self.ids[index]))
        self.bar.tabBarClicked.connect(self._clicked)
        session.opened.connect(lambda: setattr(self, "is_adding", False))
        session.reloaded.connect(self._show_site)
        session.changed.connect(self._note_site)
        self._show_site()

    @property
    def operator_id(self) -> str:
        return self.ids[self.bar.currentIndex()]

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
            usual = OPERATORS[operator_id].new_site_fields
            session.set_entry(SiteEntry({**usual, **named}), "Choose operator")
            return
        places = [] if self.is_adding else [self._last_seen.get(operator_id, 0), *range(len(sites))]
        found = (n for n in places if n < len(sites) and operator_of(sites[n]) == operator_id)
        if (index := next(found, None)) is None:
            session.start_site(operator_id)
        else:
            session.select(index)

    def add_site(self) -> None:
        """Until the new site has a figure, a tab chooses its operator."""
        self.is_adding = True
        self._session.start_site(self.operator_id)
        self.focus_form()

    def focus_form(self) -> None:
        self.form.editors["name"].setFocus()

    def step(self, by: int) -> None:
        shown = [n for n in range(self.bar.count()) if self.bar.isTabVisible(n)]
        self.bar.setCurrentIndex(shown[(shown.index(self.bar.currentIndex()) + by) % len(shown)])
        self.focus_form()

    def take_meter(self, path: Path) -> None:
        if self._session.is_new_site:
            # The tab in view may be there by chance, and a file need not say what it measures.
            shown = [each for each in self.ids if each not in self._hidden]
            names = {LISTINGS[each].name: each for each in (self.operator_id, *shown)}
            text = (
                f"“{path.name}” is no quote or site list. Is it meter data, and for which network?"
            )
            if (name := ask(self, "Meter file", text, [*names])) is None:
                return
            if names[name] != self.operator_id:
                self._session.start_site(names[name])
        self._window.show_quote()
        self.form.meter_box.use_file(path)

    def list_tabs(self, menu: QMenu) -> None:
        """A tick for each tab on show. The last one cannot be hidden."""
        menu.clear()
        for operator_id in self.ids:
            action = menu.addAction(LISTINGS[operator_id].name)
            action.setCheckable(True)
            action.setChecked(operator_id not in self._hidden)
            action.setEnabled(set(self.ids) - self._hidden != {operator_id})
            action.triggered.connect(partial(self._toggle, operator_id))

    def _toggle(self, operator_id: str) -> None:
        self._hidden ^= {operator_id}
        hide_tabs(self._hidden)
        self._session.usual_operator = usual_tab(self.ids)
        if self._session.is_new_site and self.operator_id in self._hidden:
            self._session.start_site(self._session.usual_operator)
        self._show_tabs(self.operator_id)

    def _lay_out(self) -> None:
        self.bar.setAccessibleName("Operator")
        for tab in self._tabs.values():
            operator = LISTINGS[tab.id]
            hint = tooltip(f"{operator.name}: {operator.service}")
            self.bar.setTabToolTip(self.bar.add(tab.title, tab.about), hint)
        more, menu = icon_button("more", "Show or hide tabs"), QMenu(self)
        menu.aboutToShow.connect(lambda: self.list_tabs(menu))
        more.setMenu(menu)
        head = row((self.bar, 1), more, spacing=0)
        head.setContentsMargins(INSET // 2, 0, 6, 0)
        self._stack.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * _LEAST_WIDTH_CHARS)
        layout = column(head, rule(), (self._stack, 1), spacing=0)
        layout.setContentsMargins(0, 0, 0, 6)
        self.setLayout(layout)
        self._more = more

    def _is_only_named(self) -> bool:
        session = self._session
        usual = OPERATORS[operator_of(session.entry) or self.operator_id].new_site_fields
        typed = set(session.entry.fields) - {"operator", "tariff", *usual}
        return typed == {"name"} and session.current == len(session.quote.sites) - 1

    def _clicked(self, index: int) -> None:
        if index == self.bar.currentIndex() and operator_of(self._session.entry) is None:
            self.go_to(self.operator_id)

    def _show_tabs(self, in_view: str) -> None:
        with QSignalBlocker(self.bar):
            for index, each in enumerate(self.ids):
                is_shown = each == in_view or each not in self._hidden
                if is_shown != self.bar.isTabVisible(index):
                    self.bar.setTabVisible(index, is_shown)
            self.bar.setCurrentIndex(self.ids.index(in_view))

    def _show_site(self) -> None:
        named = operator_of(self._session.entry) or ""
        operator_id = named if named in self._tabs else self.operator_id
        self._show_tabs(operator_id)
        if operator_id not in self._forms:
            self._add_form(operator_id)
        self.form.show_site()
        self._stack.setCurrentWidget(self._pages[operator_id])

    def _note_site(self) -> None:
        if not self._session.is_new_site:
            self._last_seen[self.operator_id], self.is_adding = self._session.current, False

    def _note_use(self) -> None:
        if self.operator_id not in (self._session.usual_operator, *self._hidden):
            self._session.usual_operator = self.operator_id
            remember_tab(self.operator_id)

    def _add_form(self, operator_id: str) -> None:
        form = self._tabs[operator_id].form()(self._session, OPERATORS[operator_id], self._window)
        form.setContentsMargins(INSET, 0, INSET, INSET // 2)
        form.edited.connect(self._note_use)
        self._forms[operator_id], self._pages[operator_id] = form, scrolling(form)
        self._stack.addWidget(self._pages[operator_id])
        # A form that is built late would otherwise come after the price when tabbing.
        form.tab_after(self._more)
