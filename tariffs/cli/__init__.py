"""The command line, `gridquote-cli`. It never imports Qt."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence

from tariffs import __version__
from tariffs.cli import advise, meter, operators, price, prices, quotes, resettle, tables
from tariffs.display import printable
from tariffs.errors import InputError, refusing_what_fills_memory

__all__ = ["main"]

BAD_INPUT = 2
_COMMANDS = (price, prices, quotes, advise, resettle, meter, tables, *operators.COMMANDS)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. Bad input gives a sentence on standard error and the status 2."""
    for stream in (sys.stdout, sys.stderr):
        # Redirected output on Windows has a code page that lacks some characters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    parser = argparse.ArgumentParser(
        prog="gridquote-cli", description="Quote energy network charges without the window."
    )
    parser.add_argument("--version", action="version", version=f"Gridquote {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in _COMMANDS:
        command.add_command(commands)
    chosen = parser.parse_args(arguments)
    try:
        with refusing_what_fills_memory():
            chosen.run(chosen)
        if sys.stdout:  # None in a program that was started without a console.
            sys.stdout.flush()
    except InputError as error:
        print(printable(str(error)), file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL) or error.filename:
            where = error.filename or "The output"
            text = f"{where} cannot be used ({error.strerror}). Check its name, access and space."
            print(printable(text), file=sys.stderr)
            return BAD_INPUT
        # The reader has stopped, as `head` does; keep Python from flushing again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return 0
