import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import environment

ROOT = Path(__file__).parents[2]


def pins(*files):
    lines = (line for file in files for line in (ROOT / file).read_text("utf-8").splitlines())
    exact = [re.fullmatch(r"([\w-]+)==([\w.]+)", line) for line in lines if line[:1] not in "#"]
    assert all(exact), "a requirement is not a plain name==version"
    return {canonicalize_name(match[1]): match[2] for match in exact}


def test_all_that_the_project_asks_for_is_pinned_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    for asked, pinned in [
        (project["dependencies"], pins(*environment.RUN)),
        (extras["test"] + extras["lint"], pins(*environment.DEVELOP)),
        (extras["compare"], pins(*environment.EVERYTHING)),
    ]:
        for requirement in map(Requirement, asked):
            assert pinned[canonicalize_name(requirement.name)] in requirement.specifier


def test_a_mistyped_command_lists_the_right_ones():
    command = [sys.executable, ROOT / "packaging" / "run.py", "windoww"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2
    assert "open the window" in done.stderr


class Checkout:
    """A checkout in which venv and pip, which need minutes and a network, are only noted."""

    def __init__(self, folder):
        self.folder = folder
        self.python = folder / ".venv" / "python"
        self.interrupt_at = None

    def step(self, command, _remedy):
        self.commands.append(" ".join(command))
        self.python.touch()
        if self.interrupt_at in command:
            self.interrupt_at = None
            raise KeyboardInterrupt

    def prepare(self):
        self.commands = []
        environment.prepare(environment.RUN)
        return self.commands


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    checkout = Checkout(tmp_path)
    for name in ("requirements.txt", "pyproject.toml"):
        (tmp_path / name).touch()
    for name in ("ROOT", "VENV", "_STAMPS", "_LOCK"):
        inside = getattr(environment, name).relative_to(ROOT.resolve())
        monkeypatch.setattr(environment, name, tmp_path / inside)
    monkeypatch.setattr(environment, "PYTHON", checkout.python)
    monkeypatch.setattr(environment, "_step", checkout.step)
    return checkout


def test_only_what_has_changed_is_installed_again(checkout):
    assert len(checkout.prepare()) == 3
    assert checkout.prepare() == []
    (checkout.folder / "requirements.txt").write_bytes(b"numpy==9\n")
    (command,) = checkout.prepare()
    assert command.endswith("requirements.txt")


@pytest.mark.parametrize(
    ("step", "repair"), [("venv", "-m venv"), ("requirements.txt", "--ignore-installed")]
)
def test_an_interrupted_step_is_done_again(checkout, step, repair):
    checkout.interrupt_at = step
    with pytest.raises(KeyboardInterrupt):
        checkout.prepare()
    assert repair in checkout.prepare()[0]
    assert checkout.prepare() == []


def test_an_environment_made_by_hand_is_kept(checkout):
    checkout.python.parent.mkdir()
    checkout.python.write_bytes(b"theirs")
    checkout.prepare()
    assert checkout.python.read_bytes() == b"theirs"
