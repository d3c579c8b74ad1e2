"""The offer: its prices, margin and options, across the top of the quote and in the Offer menu."""

from functools import partial
from importlib import import_module
from typing import Any

from desktop.shell.frame import PricePage, Shell
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.quote import MOST_OPTIONS


def install(window: Shell) -> None:
    session = window.session

    def part(module: str, name: str) -> Any:
        return getattr(import_module(f"{__name__}.{module}"), name)(window)

    def add(text: str, module: str, name: str, keys: str = "", group: int = 0) -> Any:
        return window.add_action("Offer", text, partial(part, module, name), keys, group=group)

    supply = add("&Supply prices…", "supply_prices", "edit_supply_prices", "Ctrl+U")
    charges = add("&Charges for every site…", "supply_prices", "edit_shared_charges")
    all_in = add("All-&in price", "fields", "toggle_all_in")
    usual = add("Compare &12, 24 and 36 months", "options", "add_usual", "Ctrl+J", 1)
    further = add("&Add an option…", "options", "add_option", group=1)
    of_options = [
        add("Show the &next option", "options", "show_next", "F6", 1),
        add("C&hange this option…", "options", "change_option", group=1),
        add("&Remove this option", "options", "remove_option", group=1),
    ]
    match = add("&Match a price…", "matching", "match_price", "Ctrl+M", 2)
    hide = window.add_action("View", "&Hide my margin", session.toggle_margin, "Ctrl+H", group=1)
    for action in (all_in, hide):
        action.setCheckable(True)

    def follow() -> None:
        details = session.quote.details
        all_in.setChecked(details.all_in)
        hide.setChecked(session.hides_margin)
        usual.setEnabled(not details.options)
        further.setEnabled(len(details.options) < MOST_OPTIONS)
        for action in of_options:
            action.setEnabled(bool(details.options))
        for action in (supply, charges, match):
            action.setEnabled(not session.hides_margin)

    def has_figures(bill: Bill) -> bool:
        totals = session.priced.totals.values()
        return not session.hides_margin and any(t.margin or t.network_cost for t in totals)

    session.changed.connect(follow)
    follow()
    window.mends |= {"supply_prices": supply.trigger, "all_in": all_in.trigger}
    window.quote_bar += [
        partial(part, "fields", "OfferFields"),
        partial(part, "tiles", "OptionTiles"),
    ]
    window.price_pages.append(
        PricePage("Margin", partial(part, "margin", "MarginPage"), has_figures)
    )
