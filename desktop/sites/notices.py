"""A price's warnings and notes, each with the button that settles it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from desktop.shell.frame import Shell
from desktop.shell.site_edits import edited
from desktop.widgets.banner import Banner, in_two
from desktop.widgets.messages import reporting
from desktop.widgets.parts import column
from tariffs.charges import Mend, Notice
from tariffs.quotes.quote import SiteEntry

_FIELD = "field:"


def apply_mend(window: Shell, mend: Mend, places: Sequence[int]) -> None:
    """Fields are set on all these sites. An action starts from the first of them."""
    session = window.session
    with reporting(window, mend.label):
        if mend.fields:
            sites = session.quote.sites
            session.set_entries({n: _mended(sites[n], mend) for n in places}, mend.label)
            window.status("Done. Ctrl+Z takes it back.")
        if mend.action and places:
            session.select(places[0])
        if mend.action.startswith(_FIELD):
            window.field_wanted.emit(mend.action.removeprefix(_FIELD))
        elif mend.action:
            name, *arguments = mend.action.split(":", 2)
            window.mends[name](*arguments)


def _mended(entry: SiteEntry, mend: Mend) -> SiteEntry:
    changes = dict(mend.fields)
    fields = {name: v for name, v in {**entry.fields, **changes}.items() if v is not None}
    return edited(entry, fields, changes)


class NoticeList(QWidget):
    """For the site in view. A notice that a keystroke leaves as it was is not made again."""

    def __init__(self, window: Shell) -> None:
        super().__init__()
        self._window, self._column = window, column()
        self.banners: dict[Notice, Banner] = {}
        self.setLayout(self._column)

    def text(self) -> str:
        return "\n".join(notice.in_full for notice in self.banners)

    def show_notices(self, notices: Sequence[Notice]) -> None:
        self.setVisible(bool(notices))
        if [*self.banners] == [*notices]:
            return
        before = self.banners
        self.banners = {
            n: before.pop(n) if n in before else self._banner(n) for n in dict.fromkeys(notices)
        }
        for banner in before.values():
            banner.hide()
            banner.deleteLater()
        for position, banner in enumerate(self.banners.values()):
            self._column.insertWidget(position, banner)
            banner.show()

    def _banner(self, notice: Notice) -> Banner:
        buttons = {notice.mend.label: partial(self._mend, notice.mend)} if notice.mend else {}
        first, rest = in_two(notice.in_full)
        return Banner(first, "warning" if notice.warning else "info", buttons, rest)

    def _mend(self, mend: Mend) -> None:
        apply_mend(self._window, mend, [self._window.session.current])
