"""Reading a meter file, step by step.

Once for the file: split it into sheets, find each one's table, and give its rows and columns their
roles. Then for each site: choose the sheets and the meter, read the layout into channels, and
assemble those.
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
from tariffs.metering.assembly import assembled
from tariffs.metering.layouts import day_rows, eiep, hdf, reading_rows, records
from tariffs.metering.options import ALL, Fuel, MeterOptions, Use
from tariffs.metering.parsing import reshaping
from tariffs.metering.parsing.channel import Channel, Job
from tariffs.metering.parsing.day_columns import with_day_columns
from tariffs.metering.parsing.meters import meters_in, rows_of_meter
from tariffs.metering.parsing.roles import column_roles, with_roles
from tariffs.metering.parsing.rows import check_sections, with_rows_sorted
from tariffs.metering.parsing.sheets import Sheet, sheets_of
from tariffs.metering.parsing.stamps import with_times
from tariffs.metering.parsing.table import Table
from tariffs.metering.profile import MeterData
from tariffs.metering.questions import MeterQuestion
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

    @staticmethod
    def at(path: Path) -> "MeterFile":
        return MeterFile(path.name, read_bytes(path, LARGEST_FILE_MB))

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
    table = eiep.table_of(sheet) or records.table_of(sheet) or reshaping.table_of(sheet)
    return table and hdf.recognised(table)


def _channels(table: Table, job: Job) -> list[Channel]:
    """The readings of the meter asked for, from whichever layout the table has."""
    if table.sheet.name:
        job.notes.append(f"The sheet “{table.sheet.name}” is read.")
    own = rows_of_meter(table, job.options.meter_id) or table
    job.ledger.open(table.sheet, table.turned)
    job.ledger.columns |= column_roles(table)
    job.ledger.mark("left_out", own.numbers)
    if own is not table:
        job.ledger.mark("other_meter", np.setdiff1d(table.numbers, own.numbers, assume_unique=True))
    for fate in ("total", "left_out"):
        job.ledger.mark(
            fate, np.array([one.number for one in table.asides if one.fate == fate], int)
        )
    job.layout = table.standard
    if table.standard == hdf.NAME:
        return hdf.read(own, job)
    if table.standard.startswith("EIEP"):
        return eiep.read(own, job)
    if table.standard == records.NEM12:
        job.expect("electricity", "a NEM12 file", "Australia/Brisbane")
    channels = day_rows.read(own, job) if table.by_day else reading_rows.read(own, job)
    job.layout = table.standard or job.layout
    return channels
