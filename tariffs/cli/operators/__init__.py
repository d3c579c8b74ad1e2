"""The registry of commands that belong to one operator."""

from tariffs.cli.operators import otago

COMMANDS = (otago,)
