"""Reading a meter file. Each step is a package of `steps`.

Once for the file:
1. `sheets` splits its bytes into sheets of cells.
2. `tables` finds the table on each sheet.
3. `roles` gives every row and column of it a role.

Then for each site, with the user's answers:
4. `channels` converts each register's readings to kWh, and checks them against the file's totals.
5. `times` places them in UTC. The file's module in `layouts` leads steps 4 and 5.
6. `assembly` chooses the meter, and adds its channels up by the half-hour, gas day or bill.

A step that cannot settle something raises a MeterQuestion.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path

import numpy as np

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.files.grid_limits import LARGEST_FILE_MB
from tariffs.files.loading import read_bytes
from tariffs.metering.options import ALL, Fuel, MeterOptions, Use
from tariffs.metering.profile import MeterData
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.assembly.meter_data import assembled
from tariffs.metering.steps.channels.channel import Channel
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.layouts import day_rows, eiep, hdf, nem12_df2, reading_rows
from tariffs.metering.steps.roles.column_roles import column_roles, with_roles
from tariffs.metering.steps.roles.day_columns import with_day_columns
from tariffs.metering.steps.roles.named_meters import meters_in, rows_of_meter
from tariffs.metering.steps.roles.row_roles import check_sections, with_rows_sorted
from tariffs.metering.steps.roles.time_columns import with_times
from tariffs.metering.steps.sheets.splitting import Sheet, sheets_of
from tariffs.metering.steps.tables import reshaping
from tariffs.metering.steps.tables.sheet_names import are_channels, with_workbook_titles
from tariffs.metering.steps.tables.table import Table
from tariffs.metering.zones import site_zone_of

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 20, 60
_FEWEST_ROWS_BESIDE_OTHERS = 20


class MeterFile:
    """A file that is split once, however many sites take their readings from it."""

    def __init__(self, name: str, content: bytes) -> None:
        self.name, self._sheets = name, sheets_of(content, name)
        self._tables: list[Table] = []
        self._described: dict[Table, Table] = {}
        for sheet in self._sheets:
            with self._placing_errors(sheet):
                self._tables += filter(None, [_table_of(sheet)])
        if not self._tables:
            raise InputError(
                "No readings were found. A meter file needs a row of headings, and under it rows "
                "that each have a date, such as 16/03/2004, and readings.",
                "meter_file",
            ).at(f"“{name}”")
        self._tables = with_workbook_titles(self._tables, self._sheets)

    @staticmethod
    def at(path: Path) -> "MeterFile":
        return MeterFile(path.name, read_bytes(path, LARGEST_FILE_MB))

    @property
    def sheet_names(self) -> list[str]:
        """The sheets that hold readings."""
        return [table.sheet.name for table in self._tables]

    @cached_property
    def meters(self) -> tuple[str, ...]:
        """The meters that the file names, each as a `meter_id`. It never asks or refuses."""
        names = []
        for table in self._tables:
            with suppress(InputError):
                names += meters_in(self._with_roles(table))
        return tuple(dict.fromkeys(names))

    def read(
        self, options: MeterOptions, *, zone: str, fuel: Fuel, use: Use = "demand"
    ) -> MeterData:
        """The readings for a site whose operator keeps `zone` time.

        Raises MeterQuestion where the file cannot settle something, or another InputError.
        """
        job = Job(options, site_zone_of(zone), fuel, use)
        with self._placing_errors(None):
            tables = self._chosen_sheets(options)
        channels = []
        for table in tables:
            with self._placing_errors(table.sheet, table.turned):
                channels += _channels(self._with_roles(table), job)
        with self._placing_errors(tables[0].sheet if len(tables) == 1 else None, tables[0].turned):
            return assembled(channels, self.name, job)

    def _with_roles(self, table: Table) -> Table:
        if table not in self._described:
            described = with_roles(with_rows_sorted(with_times(with_day_columns(table))))
            check_sections(described)
            self._described[table] = described
        return self._described[table]

    def _chosen_sheets(self, options: MeterOptions) -> list[Table]:
        answer, found = (options.meter_sheet or "").casefold(), self._tables
        if named := [
            one for one in found if answer and one.sheet.name.strip().casefold() == answer
        ]:
            return named[:1]
        found = [table for table in found if not table.sheet.hidden] or found
        if are_channels(found):
            return found
        # A cover sheet has a date or two as well.
        if long := [one.headings for one in found if len(one.cells) > _FEWEST_ROWS_BESIDE_OTHERS]:
            found = [table for table in found if table.headings in long]
        if len(found) > 1 and (options.meter_id or ALL).casefold() != ALL:
            found = [one for one in found if self._may_hold(one, options.meter_id)] or found
        if len(found) > 1 and answer != ALL:
            choices = {table.sheet.name: table.sheet.name for table in found}
            choices[ALL] = "All of them, as parts of one series"
            question = "Several sheets hold readings. Which is to be priced?"
            raise MeterQuestion(question, "meter_sheet", choices, self._preview(found[0].sheet))
        return found

    def _may_hold(self, table: Table, meter: str | None) -> bool:
        with suppress(InputError):
            return rows_of_meter(self._with_roles(table), meter) is not None
        return True

    @contextmanager
    def _placing_errors(self, sheet: Sheet | None, turned: bool = False) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if isinstance(error, MeterQuestion):
                error.preview = error.preview or self._preview(sheet or self._tables[0].sheet)
            if turned:
                reshaping.turn_back(error)
            where = f", sheet “{sheet.name}”" if sheet and len(self._sheets) > 1 else ""
            raise error.at(f"“{self.name}”{where}") from None

    def _preview(self, sheet: Sheet) -> list[list[str]]:
        rows = self._sheets[sheet.place].top[:_PREVIEW_ROWS]
        return [[shortened(cell) for cell in row[:_PREVIEW_COLUMNS]] for _, row in rows]


def _table_of(sheet: Sheet) -> Table | None:
    table = eiep.table_of(sheet) or nem12_df2.table_of(sheet) or reshaping.table_of(sheet)
    return table and hdf.recognised(table)


def _channels(table: Table, job: Job) -> list[Channel]:
    """The readings of the meter asked for, from whichever layout the table has."""
    if table.sheet.name:
        job.notes.append(f"The sheet “{table.sheet.name}” is read.")
    own = rows_of_meter(table, job.options.meter_id) or table
    job.account.open(table.sheet, table.turned)
    job.account.columns |= column_roles(table)
    job.account.mark("left_out", own.numbers)
    if own is not table:
        job.account.mark(
            "other_meter", np.setdiff1d(table.numbers, own.numbers, assume_unique=True)
        )
    for fate in ("total", "left_out"):
        job.account.mark(
            fate, np.array([one.number for one in table.asides if one.fate == fate], int)
        )
    job.layout = table.standard
    if table.standard == hdf.NAME:
        return hdf.read(own, job)
    if table.standard.startswith("EIEP"):
        return eiep.read(own, job)
    if table.standard == nem12_df2.NEM12:
        job.expect("electricity", "a NEM12 file", "Australia/Brisbane")
    channels = day_rows.read(own, job) if table.by_day else reading_rows.read(own, job)
    job.layout = table.standard or job.layout
    return channels
