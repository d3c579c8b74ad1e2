"""The button on an expired table's warning: get this year's table, and move the quote to it."""

from dataclasses import replace

from desktop.features.tariff_tables.manager import TariffManager
from desktop.shell.frame import Shell
from desktop.widgets.messages import ask
from tariffs.catalogue.editing.drafts import Draft
from tariffs.catalogue.names import network_name, table_name, tables_named
from tariffs.display import listed, shortened
from tariffs.operators import OPERATORS
from tariffs.operators.sites import stack_names, stack_text
from tariffs.operators.tables import Table
from tariffs.quotes.priced_site import Bill

_IMPORT, _TYPE = "Import a workbook…", "Type the rates"


def start_this_year(window: Shell, manager: TariffManager, old: Table) -> None:
    session = window.session
    day, series = session.priced.conditions.day, session.catalogue.in_series(old)
    latest = [old, *(table for table in series if table.valid_from <= day)][-1]
    manager.list.choose([latest])
    answer: str | None = _TYPE
    if publications := OPERATORS[old.operator].publications:
        text = (
            f"This year's rates for {shortened(network_name(old))} can be read from the "
            f"operator's own workbook: {listed([*publications], 'or')}."
        )
        answer = ask(manager, "This year's table", text, [_IMPORT, _TYPE])
    if answer == _IMPORT:
        manager.import_files()
    elif answer:
        editor = manager.edit(Draft.next_year(latest, session.catalogue, day))
        editor.saved.connect(lambda: use_this_year(window, old))


def use_this_year(window: Shell, old: Table) -> bool:
    """Move every site that pays `old` to the table in force, if there is one."""
    session = window.session
    if not (entry := session.catalogue.in_force(old, session.priced.conditions.day)):
        return False
    new, catalogue, moved = entry.table, session.priced.conditions.catalogue, {}
    for place, bill in enumerate(session.priced.outcomes):
        if isinstance(bill, Bill) and old in bill.sources:
            site = session.quote.sites[place]
            fields = dict(site.fields)
            if bill.site.tariff and bill.table == old:
                fields["tariff"] = new.tariff
            if names := stack_names(bill.site.also_pays):
                fields["also_pays"] = stack_text(
                    [table_name(new) if old in tables_named(n, catalogue) else n for n in names]
                )
            if fields != site.fields:
                moved[place] = replace(site, fields=fields)
    window.show_quote()
    if moved:
        session.set_entries(moved, f"Use {shortened(new.tariff)}")
        window.status(f"Now priced on {shortened(new.tariff)}. Ctrl+Z takes it back.")
    return True
