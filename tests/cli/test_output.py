"""What the command line does when its output cannot be written."""

import errno
import os
from contextlib import redirect_stdout

import pytest

from tariffs.cli import main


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
