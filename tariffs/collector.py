"""Pausing Python's cycle collector while a great many objects are made."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_BULK_OBJECTS = 20_000
_is_guest = ContextVar("is_guest", default=False)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Lines hold no cycles, and searching a million of them for one would double the time."""
    if was_on := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        # What was made in bulk is exempted too, or the first search would come at once.
        if gc.get_count()[0] > _BULK_OBJECTS and not _is_guest.get():
            gc.freeze()
        if was_on:
            gc.enable()


@contextmanager
def as_guest() -> Iterator[None]:
    """In another program's process nothing is exempted, since its objects would be too."""
    token = _is_guest.set(True)
    try:
        with collector_paused():
            yield
    finally:
        _is_guest.reset(token)
