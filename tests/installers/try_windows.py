"""setup.exe, built, signed, and tried under wine. Slow, and run only when named."""

import re

import pytest

from tariffs import __version__
from tests.installers import trial
from tests.installers.trial import EXAMPLE, run
from tests.installers.wine.prefix import Wine, windows_path

UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Gridquote"
REFUSED = 2


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    """A folder with a throw-away certificate that vouches for itself."""
    folder = tmp_path_factory.mktemp("certificate")
    (folder / "password").write_text("trial", encoding="ascii")
    for command in (
        "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=Trial -keyout key.pem -out trial.pem"
        " -addext extendedKeyUsage=codeSigning",
        "pkcs12 -export -inkey key.pem -in trial.pem -out trial.pfx -passout file:password",
    ):
        run("openssl", *command.split(), cwd=folder)
    return folder


@pytest.fixture(scope="module")
def setup(tmp_path_factory, certificate):
    return trial.build(
        *("windows", tmp_path_factory.mktemp("dist")),
        *("--certificate", certificate / "trial.pfx", "--password-file", certificate / "password"),
    )


@pytest.fixture(scope="module")
def wine(tmp_path_factory, display):
    wine = Wine(tmp_path_factory.mktemp("wine") / "prefix", display)
    try:
        wine.create()
        yield wine
    finally:
        wine.stop()


@pytest.fixture
def program(wine, setup):
    """The folder of the installed program."""
    folder = wine.profile / "AppData" / "Local" / "Programs" / "Gridquote"
    if not folder.exists():
        wine.run(setup, "/S")
    return folder


def window_command(program):
    return ["wine", program / "gridquote.exe", windows_path(EXAMPLE)]


def shortcuts(wine):
    return list(wine.drive.glob("**/Start Menu/Programs/Gridquote.lnk"))


def test_it_installs_for_one_user(wine, setup, program):
    assert setup.stat().st_size < 60_000_000
    assert [wine.profile in shortcut.parents for shortcut in shortcuts(wine)] == [True]
    assert __version__ in wine.run("reg", "query", UNINSTALL_KEY, "/v", "DisplayVersion").stdout
    trial.assert_carries_licences(program / "licences")


@pytest.mark.parametrize(("name", "kind"), [("gridquote", "GUI"), ("gridquote-cli", "CUI")])
def test_only_the_command_line_has_a_console_and_both_an_icon_and_version(program, name, kind):
    launcher = program / f"{name}.exe"
    assert re.search(rf"Subsystem\s.*Windows {kind}", run("objdump", "-p", launcher).stdout)
    assert b"\x89PNG" in launcher.read_bytes()
    assert __version__.encode("utf-16-le") in launcher.read_bytes()


def test_the_installer_and_its_programs_are_signed(setup, program, certificate):
    programs = list(program.glob("*.exe"))
    assert len(programs) == 3
    for signed in (setup, *programs):
        run("osslsigncode", "verify", "-CAfile", certificate / "trial.pem", "-in", signed)


def test_it_carries_the_whole_product(wine, program, tmp_path):
    arguments = map(windows_path, (trial.INSIDE, trial.ROOT, tmp_path))
    assert "complete" in wine.run(program / "runtime" / "python.exe", *arguments).stdout


def test_it_prices_the_example_to_a_workbook(wine, program, tmp_path):
    def price(file, *options):
        return wine.run(program / "gridquote-cli.exe", "price", file, *options).stdout

    trial.assert_prices_the_example(price, tmp_path, windows_path)
    refusal = wine.run(program / "gridquote-cli.exe", "price", "absent.json", status=REFUSED)
    assert "absent.json" in refusal.stderr


def test_the_window_opens_and_is_not_replaced_while_open(wine, setup, program, tmp_path):
    marker = program / "runtime" / "marker"
    marker.touch()
    with trial.open_window(window_command(program), wine.environment, tmp_path):
        wine.run(setup, "/S", status=REFUSED)
    wine.wait()
    assert marker.exists()


def test_a_folder_of_other_files_is_refused(wine, setup):
    theirs = wine.drive / "other" / "runtime" / "theirs.txt"
    theirs.parent.mkdir(parents=True)
    theirs.touch()
    wine.run(setup, "/S", r"/D=C:\other", status=REFUSED)
    assert theirs.exists()


def test_an_upgrade_and_removal_leave_the_users_data(wine, setup, program):
    def tables(*arguments):
        return wine.run(program / "gridquote-cli.exe", "tariffs", *arguments).stdout

    tables("escalate", "bgn", "2012/13", "--as", "2013/14", "--percent", "3")
    data = wine.profile / "AppData" / "Local" / "Gridquote"
    saved = {path: path.read_bytes() for path in data.rglob("*.json")}
    assert saved
    outdated = program / "runtime" / "packages" / "tariffs" / "outdated.py"
    outdated.touch()
    wine.run("reg", "add", UNINSTALL_KEY, "/v", "DisplayVersion", "/d", "0.1", "/f")

    wine.run(setup, "/S")
    assert not outdated.exists()
    assert __version__ in wine.run("reg", "query", UNINSTALL_KEY, "/v", "DisplayVersion").stdout
    assert "2013/14" in tables("list")

    wine.run(program / "uninstall-gridquote.exe", "/S")
    wine.wait()
    assert not program.exists()
    assert shortcuts(wine) == []
    wine.run("reg", "query", UNINSTALL_KEY, status=1)
    assert {path: path.read_bytes() for path in saved} == saved
