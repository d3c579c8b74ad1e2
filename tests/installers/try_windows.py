"""setup.exe, built, signed, and tried under wine. Slow, and run only when named."""

import re
import shutil
import time
from contextlib import contextmanager

import pytest

from tariffs import __version__
from tests.installers import trial
from tests.installers.trial import EXAMPLE, run
from tests.installers.wine.prefix import Wine, windows_path
from tests.released import copy_of

UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Gridquote"
WINDOWS_KEY = r"HKLM\Software\Microsoft\Windows NT\CurrentVersion"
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


def data_folder(wine):
    return wine.profile / "AppData" / "Local" / "Gridquote"


def wait_for(condition, process):
    deadline = time.monotonic() + trial.WINDOW_LIMIT_S
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.1)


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
    trial.assert_prices_a_british_site(price, tmp_path, windows_path)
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


def test_windows_older_than_the_manual_allows_is_refused(wine, setup):
    def set_build(number):
        for name in ("CurrentBuild", "CurrentBuildNumber"):
            wine.run("reg", "add", WINDOWS_KEY, "/v", name, "/d", number, "/f")

    set_build("17134")
    try:
        wine.run(setup, "/S", r"/D=C:\early", status=REFUSED)
    finally:
        set_build("17763")
    assert not (wine.drive / "early").exists()


@contextmanager
def in_place_of(program, module, code):
    """The launchers find a module in `runtime` before one in `runtime/packages`."""
    package, name = module.split(".")
    (folder := program / "runtime" / package).mkdir()
    (folder / "__init__.py").touch()
    (folder / f"{name}.py").write_text(code, encoding="utf-8")
    try:
        yield
    finally:
        shutil.rmtree(folder)


def test_a_printer_driver_finds_libraries_in_the_usual_places(wine, program):
    windows = wine.drive / "windows"
    shutil.copy(windows / "system32" / "icuuc.dll", windows / "driver.dll")
    probe = "import ctypes\ndef main(): return not ctypes.windll.kernel32.LoadLibraryW('driver')"
    with in_place_of(program, "tariffs.cli", probe):
        wine.run(program / "gridquote-cli.exe")


def test_a_save_outwaits_a_scanner(wine, program, tmp_path):
    saver = (
        "import sys, threading, pathlib; from tariffs.files.saving import save_bytes; "
        "path = pathlib.Path(sys.argv[1]); save_bytes(path, b'old'); "
        "threading.Timer(3, path.open('rb').close).start(); save_bytes(path, b'new')"
    )
    path = tmp_path / "held.xlsx"
    wine.run(program / "runtime" / "python.exe", "-c", saver, windows_path(path))
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"new"


@pytest.mark.parametrize("module", ["PySide6.QtCore", "desktop.app"])
def test_a_start_that_fails_shows_a_message(wine, program, module):
    with in_place_of(program, module, "raise ImportError('DLL load failed')"):
        process = wine.start(program / "gridquote.exe")
        try:
            wait_for(lambda: trial.window_titles(wine.environment["DISPLAY"]), process)
        finally:
            wine.stop()
            process.wait()
    if module.startswith("PySide6"):
        assert "DLL load failed" in (data_folder(wine) / "errors.log").read_text(encoding="utf-8")


@pytest.mark.parametrize("mishap", ["killed", "cannot unpack", "cut off between renames"])
def test_a_failed_upgrade_leaves_a_working_program(wine, setup, program, mishap):
    incoming = program / "gridquote-new"
    shutil.rmtree(incoming, ignore_errors=True)
    if mishap == "killed":
        process = wine.start(setup, "/S")
        wait_for((incoming / "runtime").exists, process)
        wine.stop()
        process.wait()
    elif mishap == "cannot unpack":
        incoming.touch()
        wine.run(setup, "/S", status=REFUSED)
        incoming.unlink()
    else:
        (program / "runtime").rename(program / "gridquote-old")
    assert "Total" in wine.run(program / "gridquote-cli.exe", "price", windows_path(EXAMPLE)).stdout


def test_an_upgrade_and_removal_leave_the_users_data(wine, setup, program, tmp_path):
    def command(*arguments):
        return wine.run(program / "gridquote-cli.exe", *arguments).stdout

    shutil.rmtree(data_folder(wine), ignore_errors=True)
    saved = trial.contents(data := copy_of("data", data_folder(wine)))
    next(program.glob("*/packages/tariffs")).joinpath("outdated.py").touch()
    wine.run("reg", "add", UNINSTALL_KEY, "/v", "DisplayVersion", "/d", "0.1", "/f")

    wine.run(setup, "/S")
    assert list(program.rglob("outdated.py")) == []
    assert __version__ in wine.run("reg", "query", UNINSTALL_KEY, "/v", "DisplayVersion").stdout
    assert trial.contents(data) == saved
    assert [path.name for path in program.glob("gridquote-*")] == ["gridquote-cli.exe"]
    trial.assert_opens_released_data(command, tmp_path, windows_path)
    saved = trial.contents(data)

    wine.run(program / "uninstall-gridquote.exe", "/S")
    wine.wait()
    assert not program.exists()
    assert shortcuts(wine) == []
    wine.run("reg", "query", UNINSTALL_KEY, status=1)
    assert trial.contents(data) == saved
