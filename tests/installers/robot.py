"""Real key presses and clicks, sent through the X server to a program that is running."""

import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from tests.installers.trial import WINDOW_LIMIT_S, run, window_titles

MAIN = " – Gridquote"
_QUIET_S = 0.7


class Robot:
    """Each step waits until the program is idle and the window that it is meant for is open."""

    def __init__(self, process, display):
        self._process, self._display, self._title = process, display, MAIN

    def turn_to(self, title):
        self._title = title
        return self._window()

    def press(self, *keys):
        self._window()
        self._xdotool("key", "--delay", "60", *keys)

    def type(self, text, *, after_tabs=0):
        if after_tabs:
            self.press(*["Tab"] * after_tabs)
        self._window()
        self._xdotool("type", "--delay", "40", "--", text)

    def click(self, across, down):
        """At these shares of the window's width and height."""
        window = self._window()
        size = dict(n.split("=") for n in self._xdotool("getwindowgeometry", "--shell", window))
        place = (round(int(size["WIDTH"]) * across), round(int(size["HEIGHT"]) * down))
        self._xdotool("mousemove", "--window", window, *map(str, place), "click", "1")

    def choose_file(self, title, path, then=MAIN):
        self.turn_to(title)
        self.press("ctrl+a")
        self.type(str(path))
        self.press("Return")
        self.turn_to(then)

    def _window(self):
        """With no window manager, the focus has to be given."""
        deadline = time.monotonic() + WINDOW_LIMIT_S
        while True:
            self._wait_until_idle()
            titles = window_titles(self._display)
            is_covered = self._title == MAIN and len(titles) > 1
            if any(title.endswith(self._title) for title in titles) and not is_covered:
                break
            assert time.monotonic() < deadline, f"wanted “{self._title}”, and saw {titles}"
        (window,) = self._xdotool("search", "--onlyvisible", "--name", f"{self._title[-9:]}$")
        self._xdotool("windowfocus", "--sync", window)
        self._wait_until_idle()
        return window

    def _wait_until_idle(self):
        while True:
            before = self._ticks()
            time.sleep(_QUIET_S)
            if self._ticks() - before <= 1:  # The text cursor blinks.
                return

    def _ticks(self):
        assert self._process.poll() is None, f"it ended with {self._process.returncode}"
        fields = Path(f"/proc/{self._process.pid}/stat").read_text(encoding="utf-8").split()
        return int(fields[13]) + int(fields[14])

    def _xdotool(self, *words):
        environment = {**os.environ, "DISPLAY": self._display}
        return run("xdotool", *words, env=environment, limit_s=60).stdout.split()


@contextmanager
def driving(program, environment, folder):
    with subprocess.Popen([program], env=environment, cwd=folder) as process:
        try:
            yield Robot(process, environment["DISPLAY"])
        finally:
            process.kill()
