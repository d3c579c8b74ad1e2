"""The .deb, built, installed on this machine, used and removed. Needs root; run only when named."""

import os
import re
from pathlib import Path

import pytest

from tariffs import __version__
from tests.installers import trial
from tests.installers.trial import run
from tests.released import copy_of

HOME = Path("/usr/lib/gridquote")


def apt(*arguments):
    options = ("--yes", "--no-install-recommends", "-o", "DPkg::Lock::Timeout=300")
    run("apt-get", *options, *arguments, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"})


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    return trial.build("deb", tmp_path_factory.mktemp("dist"))


@pytest.fixture
def installed(deb):
    apt("install", "--reinstall", deb)
    yield
    run("dpkg", "--purge", "gridquote")


def test_it_depends_on_the_libraries_that_a_window_needs_and_on_no_python(deb):
    depends = run("dpkg-deb", "--field", deb, "Depends").stdout
    names = set(re.findall(r"(?:^|, )([\w.+-]+)", depends))
    assert {"libc6", "libegl1", "libgl1", "libfontconfig1", "libsqlite3-0"} <= names
    assert {"libxcb-cursor0", "libxcb-icccm4", "libxcb-keysyms1", "libxkbcommon-x11-0"} <= names
    assert not [name for name in names if re.search("python|qt|readline", name)]
    assert run("dpkg-deb", "--field", deb, "Version").stdout.strip() == __version__


@pytest.mark.usefixtures("installed")
def test_it_installs_works_and_is_removed_without_trace(tmp_path, display):
    run("desktop-file-validate", "/usr/share/applications/gridquote.desktop")
    assert Path("/usr/share/icons/hicolor/48x48/apps/gridquote.png").is_file()
    trial.assert_carries_licences(HOME / "licences")
    listed = map(Path, run("dpkg", "--listfiles", "gridquote").stdout.splitlines())
    files = [path for path in listed if path.is_file()]
    assert [path for path in files if path.stat().st_mode & 0o006 != 0o004] == []

    trial.assert_works_on_linux(Path("/usr/bin"), HOME / "runtime" / "python3", tmp_path, display)

    apt("purge", "gridquote")
    assert [path for path in [HOME, *files] if path.exists()] == []


@pytest.mark.usefixtures("installed")
def test_an_upgrade_opens_the_released_data_folder(deb, tmp_path):
    def command(*arguments):
        return run("/usr/bin/gridquote-cli", *arguments, env={"HOME": str(tmp_path)}).stdout

    data = copy_of("data", tmp_path / ".local" / "share" / "Gridquote")
    before = trial.contents(data)
    apt("install", "--reinstall", deb)
    assert trial.contents(data) == before
    trial.assert_opens_released_data(command, tmp_path, str)
