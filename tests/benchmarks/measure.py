"""Timing and reporting for the benchmarks. Each prints its figures and fails on a missed target."""

import statistics
import sys
import time


def seconds(work, repeats=5):
    """The median time of `work()`."""
    return race([work], repeats)[0]


def race(works, repeats=5):
    """The median time of each function. They take turns, so that noise falls on all alike."""
    times = [[] for _ in works]
    for _ in range(repeats):
        for work, taken in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken) for taken in times]


class Report:
    def __init__(self):
        self._missed = False

    def figure(self, label, value, unit, *, at_most=None, at_least=None):
        verdict = ""
        if at_most is not None or at_least is not None:
            holds = value <= at_most if at_least is None else value >= at_least
            target = f"at most {at_most:g}" if at_least is None else f"at least {at_least:g}"
            verdict = f"  ({target}: {'holds' if holds else 'MISSED'})"
            self._missed |= not holds
        print(f"{label}: {value:,.2f} {unit}{verdict}", flush=True)

    def finish(self):
        sys.exit(int(self._missed))
