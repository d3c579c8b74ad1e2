import errno
import os
import time
from contextlib import nullcontext
from pathlib import Path

import pytest

from tariffs.files import saving
from tariffs.files.saving import SaveError, replacing, save_bytes

posix = pytest.mark.skipif(os.name != "posix", reason="Windows has other locks and permissions")


def test_leftovers_of_killed_saves_are_removed(tmp_path):
    names = (".gridquote-0123456789ab.tmp", ".gridquote-ba9876543210.tmp", ".gridquote-notes.tmp")
    old, just_begun, foreign = (tmp_path / name for name in names)
    for path, age_s in ((old, 90), (just_begun, 0), (foreign, 90)):
        path.touch()
        os.utime(path, (time.time() - age_s,) * 2)
    save_bytes(tmp_path / "quote.xlsx", b"new")
    assert set(tmp_path.iterdir()) == {just_begun, foreign, tmp_path / "quote.xlsx"}


def test_while_a_file_is_being_made_there_is_nothing_to_leave_behind(tmp_path):
    with replacing(tmp_path / "quote.xlsx") as file:
        file.write(b"half")
        assert list(tmp_path.iterdir()) == []


@posix
def test_the_next_save_removes_a_leftover_but_not_a_save_under_way(tmp_path, monkeypatch):
    (tmp_path / ".gridquote-0123456789ab.tmp").write_bytes(b"killed just now")
    move = Path.replace

    def as_another_window_saves(source, target):
        monkeypatch.setattr(Path, "replace", move)
        save_bytes(tmp_path / "other.xlsx", b"other")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", as_another_window_saves)
    save_bytes(tmp_path / "quote.xlsx", b"new")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["other.xlsx", "quote.xlsx"]


@posix
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_saving_over_a_file_keeps_its_permissions_and_links_to_it(tmp_path, mode):
    path, link = tmp_path / "quote.xlsx", tmp_path / "link.xlsx"
    path.write_bytes(b"old")
    path.chmod(mode)
    os.utime(path, (0, 0))
    link.symlink_to(path)
    save_bytes(link, b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", mode)
    assert link.is_symlink() and path.stat().st_mtime > 0


@pytest.mark.parametrize(
    ("held_s", "in_excel", "saved", "longest_s"),
    [(8, False, True, 9), (60, False, False, 11), (60, True, False, 1)],
)
def test_a_held_file_is_waited_for_unless_excel_has_it(
    tmp_path, monkeypatch, held_s, in_excel, saved, longest_s
):
    path, waits, move = tmp_path / "quote.xlsx", [], Path.replace
    path.write_bytes(b"old")
    if in_excel:
        (tmp_path / "~$quote.xlsx").touch()

    def held(source, target):
        if sum(waits) < held_s:
            raise PermissionError(errno.EACCES, "in use")
        return move(source, target)

    monkeypatch.setattr(saving, "_MAY_BE_HELD", True)
    monkeypatch.setattr(time, "sleep", waits.append)
    monkeypatch.setattr(Path, "replace", held)
    with nullcontext() if saved else pytest.raises(SaveError, match="open in another program"):
        save_bytes(path, b"new")
    assert path.read_bytes() == (b"new" if saved else b"old")
    assert sum(waits) < longest_s


def test_a_name_that_windows_refuses_is_blamed_and_not_its_folder(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EINVAL, "Invalid name")

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(SaveError, match="a name cannot hold"):
        save_bytes(tmp_path / "why?.xlsx", b"new")
