"""The registry of the operators' own parts. Each has a package named by its id.

`form.py` holds its form. `editor.py`, if it has pages of its own in the tariff editor, has
`grid_page(spec, draft)`. The package itself may have `install(window)`, as a feature does.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from desktop.shell.frame import Shell
from desktop.sites.tab_settings import Tab

if TYPE_CHECKING:
    from desktop.widgets.table_pages.pages import Page
    from tariffs.catalogue.editing.drafts import Draft
    from tariffs.fields import FieldSpec


def _tab(operator_id: str, title: str, about: str, form: str) -> Tab:
    module = f"{__name__}.{operator_id}.form"
    return Tab(operator_id, title, about, lambda: getattr(import_module(module), form))


TABS = {
    tab.id: tab
    for tab in (
        _tab("bgn", "Bord Gáis", "Gas, IE", "GasForm"),
        _tab("esbng", "ESB Grid", "Power, IE", "TransmissionForm"),
        _tab("otago", "Otago", "Power, NZ", "LineForm"),
        _tab("gb_electricity", "Britain", "Power", "BritishPowerForm"),
        _tab("gb_gas", "Britain", "Gas", "BritishGasForm"),
        _tab("rate_card", "Other", "Any network", "CardForm"),
    )
}
_WITH_EDITOR_PAGES = ("bgn", "otago", "gb_electricity", "gb_gas")
_WITH_MENU_ITEMS = ("otago",)


def install_operators(window: Shell) -> None:
    for operator_id in _WITH_MENU_ITEMS:
        import_module(f"{__name__}.{operator_id}").install(window)


def own_grid_page(spec: "FieldSpec", draft: "Draft") -> "Page | None":
    """The operator's own page for these rows of its table, if it has one."""
    if (operator_id := draft.start["operator"]) not in _WITH_EDITOR_PAGES:
        return None
    page: Page | None = import_module(f"{__name__}.{operator_id}.editor").grid_page(spec, draft)
    return page
