"""The operators' tabs: which of them the user has hidden, and which was last used."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QLocale

from desktop.widgets.settings import settings

if TYPE_CHECKING:
    from desktop.sites.site_form import SiteForm


class Tab(NamedTuple):
    """`title` stands over `about`. `form` imports the class of the operator's form."""

    id: str
    title: str
    about: str
    country: str
    form: "Callable[[], type[SiteForm]]"


def hidden_tabs() -> set[str]:
    return set(str(settings().value("tabs/hidden", "")).split())


def hide_tabs(ids: Collection[str]) -> None:
    settings().setValue("tabs/hidden", " ".join(sorted(ids)))


def usual_tab(tabs: Collection[Tab]) -> str:
    """The one last used, or else the first on show in the user's country, or else the first."""
    hidden, last = hidden_tabs(), settings().value("tabs/last")
    shown = [tab for tab in tabs if tab.id not in hidden] or tabs
    country = QLocale.territoryToCode(QLocale().territory())
    return max(shown, key=lambda tab: (tab.id == last, tab.country == country)).id


def remember_tab(operator_id: str) -> None:
    settings().setValue("tabs/last", operator_id)
