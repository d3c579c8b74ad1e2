"""Gridquote installed by pip, outside the checkout. Slow, and run only when named."""

import pytest

from tests.installers import trial
from tests.installers.trial import ROOT, install_with_pip, run, wheel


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
    programs = install_with_pip(source(tmp_path), tmp_path)
    trial.assert_works_on_linux(programs, programs / "python", tmp_path, display)
