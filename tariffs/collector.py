"""Pausing Python's cycle collector while a great many objects are made."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_BULK_OBJECTS = 20_000


@contextmanager
def collector_paused() -> Iterator[None]:
    """Lines hold no cycles, and searching a million of them for one would double the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        # What was made in bulk is exempted too, or the first search would come at once.
        if gc.get_count()[0] > _BULK_OBJECTS:
            gc.freeze()
        if was_on:
            gc.enable()
