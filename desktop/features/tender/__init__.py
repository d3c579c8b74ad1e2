"""Tenders: a customer's list of sites, from a file or the clipboard, and its meter files."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from desktop.shell.frame import Shell
from desktop.widgets.messages import reporting


def install(window: Shell) -> None:
    def run(name: str, *arguments: object) -> Any:
        return getattr(import_module(f"{__name__}.actions"), name)(window, *arguments)

    def open_list(sites: object) -> None:
        with reporting(window, "Open"):
            run("open_list", sites)

    def take_many(paths: Sequence[Path]) -> bool:
        is_many = len(paths) > 1 or paths[0].is_dir() or paths[0].suffix.lower() == ".zip"
        return is_many and bool(run("take_many", paths))

    add = window.add_action
    tender = add("File", "&Import a tender…", lambda: run("choose_list"), "Ctrl+Shift+O", group=0)
    add("File", "Save a site list &template…", lambda: run("save_template"), group=7)
    add("Edit", "Paste &sites from Excel", lambda: run("paste"), "Ctrl+Shift+V", group=2)
    add("Quote", "Match a &folder of meter files…", lambda: run("choose_meters"), group=2)
    window.site_actions["Import a tender"] = tender
    window.site_list_opened.connect(open_list)
    window.add_drop_handler(take_many, order=40)
    window.add_drop_handler(lambda paths: bool(run("take_many_meters", paths)), order=80)
