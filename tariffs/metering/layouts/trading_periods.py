"""The Electricity Authority's files: a row for each day, with trading periods TP1 to TP50."""

from dataclasses import replace

from tariffs.fields import folded
from tariffs.metering.layouts.day_rows import Block, day_readings
from tariffs.metering.parsing.channel import Channel, Job
from tariffs.metering.parsing.intervals import from_midnight, period_stamps
from tariffs.metering.parsing.table import Table


def matches(table: Table) -> bool:
    return {"tp1", "tp50"} <= set(map(folded, table.headings))


def read(table: Table, job: Job, blocks: list[Block]) -> list[Channel]:
    # The generation files name neither unit nor direction: they hold kWh sent into the grid.
    generates = {"gencode", "fuelcode"} <= set(map(folded, table.headings))
    channels = []
    for readings in day_readings(table, job, blocks, "kWh" if generates else None):
        channel = readings.stamped(period_stamps(readings.days[:, None], readings.passed))
        if generates:
            channel = replace(channel, label=channel.label._replace(direction="export"))
        channels.append(channel)
    job.layout = "Trading periods of a generator" if generates else "Trading periods"
    job.stamps = "Trading periods, counted from midnight"
    return from_midnight(channels, job)
