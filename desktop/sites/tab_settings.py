"""The operators' tabs: which of them the user has hidden, and which was last used."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QLocale

from desktop.widgets.settings import settings
from tariffs.operators import LISTINGS

if TYPE_CHECKING:
    from desktop.sites.site_form import SiteForm


class Tab(NamedTuple):
    """`title` stands over `about`. `form` imports the class of the operator's form."""

    id: str
    title: str
    about: str
    form: "Callable[[], type[SiteForm]]"


def hidden_tabs() -> set[str]:
    return set(str(settings().value("tabs/hidden", "")).split())


def hide_tabs(ids: Collection[str]) -> None:
    settings().setValue("tabs/hidden", " ".join(sorted(ids)))


def usual_tab(ids: Collection[str]) -> str:
    """The one last used, or else the first on show in the user's country, or else the first."""
    hidden, last = hidden_tabs(), settings().value("tabs/last")
    shown = [each for each in ids if each not in hidden] or ids
    country = QLocale.territoryToCode(QLocale().territory())
    return max(shown, key=lambda each: (each == last, LISTINGS[each].country == country))


def remember_tab(operator_id: str) -> None:
    settings().setValue("tabs/last", operator_id)
