"""What the command line does when its output cannot or must not be written."""

import errno
import os
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from tariffs.cli import main

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.mark.parametrize(
    ("number", "status"), [(errno.EPIPE, 1), (errno.EINVAL, 1), (errno.ENOSPC, 2)]
)
def test_a_closed_pipe_is_quiet_and_a_full_disk_is_a_sentence(number, status, tmp_path, capsys):
    with (tmp_path / "out").open("wb") as file:

        class Failing:
            fileno = file.fileno

            def write(self, _):
                raise OSError(number, os.strerror(number))

        with redirect_stdout(Failing()):
            assert main(["tariffs", "list"]) == status
    assert ("cannot be used" in capsys.readouterr().err) == (status == 2)


@pytest.mark.parametrize(
    ("sample", "command"),
    [
        ("workbook-v1.xlsx", ["resettle", "a", "b", "--xlsx", "a"]),
        ("workbook-v1.xlsx", ["resettle", "a", "b", "--xlsx", "b"]),
        ("pricing-model-v1.json", ["model", "show", "a", "--xlsx", "a"]),
    ],
)
def test_a_workbook_never_replaces_an_input(sample, command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    content, copies = (SAMPLES / sample).read_bytes(), [Path("a"), Path("b")]
    for copy in copies:
        copy.write_bytes(content)
    assert main(command) == 2
    assert "would replace a file that it is made from" in capsys.readouterr().err
    assert [copy.read_bytes() for copy in copies] == [content] * 2


def test_a_program_started_without_any_output_still_saves(tmp_path):
    with redirect_stdout(None):
        assert main(["tariffs", "export", "bgn", "2012/13", str(tmp_path / "gas.json")]) == 0
    assert (tmp_path / "gas.json").is_file()
