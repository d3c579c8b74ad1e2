"""Gridquote installed by pip, outside the checkout. Slow, and run only when named."""

import sys

import pytest

from tests.installers import trial
from tests.installers.trial import ROOT, run


def wheel(folder):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("gridquote-*.whl"))


def git_url(folder):
    """A repository of the files as they stand, since those are what the trial compares."""
    repository = folder / "gridquote.git"
    run("git", "init", "--bare", repository)
    git = ("git", "--git-dir", repository, "--work-tree", ROOT)
    run(*git, "add", "--all", cwd=ROOT)
    author = ("-c", "user.name=Gridquote", "-c", "user.email=", "-c", "commit.gpgsign=false")
    run(*git, *author, "commit", "--message", "Trial", cwd=ROOT)
    return f"git+{repository.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_both_programs_run(source, tmp_path, display):
    programs = tmp_path / "venv" / "bin"
    run(sys.executable, "-m", "venv", programs.parent)
    # Constraints, not requirements: the package itself must ask for all that it needs.
    pins = ("--constraint", ROOT / "requirements.txt")
    run(programs / "pip", "install", "--no-compile", *pins, source(tmp_path), cwd=tmp_path)

    trial.assert_works_on_linux(programs, programs / "python", tmp_path, display)
