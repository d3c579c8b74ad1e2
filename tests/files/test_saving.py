import errno
import os
import time
from pathlib import Path

import pytest

from tariffs.files import saving
from tariffs.files.saving import SaveError, save_bytes


def test_only_old_leftovers_of_killed_saves_are_removed(tmp_path):
    names = (".gridquote-0123456789ab.tmp", ".gridquote-ba9876543210.tmp", ".gridquote-notes.tmp")
    old, recent, foreign = (tmp_path / name for name in names)
    for path, age_h in ((old, 25), (recent, 23), (foreign, 25)):
        path.touch()
        os.utime(path, (time.time() - age_h * 3600,) * 2)
    save_bytes(tmp_path / "quote.xlsx", b"new")
    assert set(tmp_path.iterdir()) == {recent, foreign, tmp_path / "quote.xlsx"}


def test_a_file_held_for_a_moment_is_still_saved(tmp_path, monkeypatch):
    holds, move = [PermissionError(), PermissionError()], Path.replace

    def held(source, target):
        if holds:
            raise holds.pop()
        return move(source, target)

    monkeypatch.setattr(saving, "_WAITS_S", (0, 0))
    monkeypatch.setattr(Path, "replace", held)
    save_bytes(tmp_path / "quote.xlsx", b"new")
    assert (tmp_path / "quote.xlsx").read_bytes() == b"new"


def test_a_name_that_windows_refuses_is_blamed_and_not_its_folder(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EINVAL, "Invalid name")

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(SaveError, match="a name cannot hold"):
        save_bytes(tmp_path / "why?.xlsx", b"new")
