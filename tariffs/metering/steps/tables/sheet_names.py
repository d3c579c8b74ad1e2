"""What a workbook says of its tables outside them: in the sheets' names, and on a cover sheet."""

import re
from dataclasses import replace

from tariffs.metering.steps.sheets.splitting import Sheet
from tariffs.metering.steps.tables.table import Aside, Table
from tariffs.metering.steps.words import headings, titles
from tariffs.metering.steps.words.dates import is_date
from tariffs.metering.steps.words.units import unit_in


def with_workbook_titles(tables: list[Table], sheets: list[Sheet]) -> list[Table]:
    """The tables with all that as more lines of their titles."""
    places = {table.sheet.place for table in tables}
    covers = [sheet for sheet in sheets if sheet.place not in places and not sheet.hidden]
    lines = [" ".join(filter(None, row)) for sheet in covers for _, row in sheet.top]
    clocks = list(filter(titles.speaks_of_the_clock, lines))
    factors = [line for line in lines if titles.multiplier_of([line])]
    by_channel, by_meter = are_channels(tables), len(tables) > 1 and all(map(_meter_number, tables))

    def titled(table: Table) -> Table:
        name, own = table.sheet.name.strip(), table.titles
        said = [] if any(map(titles.speaks_of_the_clock, own)) else list(clocks)
        said += [] if titles.multiplier_of(own) else factors[:1]
        if by_channel or (headings.names_reactive(name) and not headings.subject(name)):
            said.append(f"Channel: {name}")
        elif by_meter and not any(map(titles.meter_in, own)):
            said.append(f"Meter {_meter_number(table)}")
        return replace(table, asides=(*(Aside(0, "text", [one]) for one in said), *table.asides))

    return [titled(table) if table.sheet.name else table for table in tables]


def _meter_number(table: Table) -> str:
    number = titles.meter_number_in(table.sheet.name)
    return "" if is_date(number, numbers_too=True) else number


def are_channels(tables: list[Table]) -> bool:
    """Whether each sheet holds another channel. A lone `Export` is only the name of a download."""
    names = [table.sheet.name for table in tables]
    kinds = {
        (headings.direction_in(name) == "export", headings.is_reactive(name)) for name in names
    }
    return len(kinds) == len(names) > 1 and all(
        (headings.direction_in(name) or headings.is_reactive(name) or unit_in(name))
        and not re.fullmatch(r"\w\d", name)
        and titles.channel_of([f"Channel: {name}"])
        for name in names
    )
