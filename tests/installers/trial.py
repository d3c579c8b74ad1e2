"""What the trials of installed programs share. They look at the product only from outside."""

import json
import os
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

import openpyxl

from tests.released import RELEASE, RESULTS

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "resources" / "examples" / "example-quote.json"
INSIDE = Path(__file__).with_name("inside.py")
WINDOW_LIMIT_S = 180


def run(*command, status=0, limit_s=900, **options):
    """The finished process, which must have ended with `status` unless that is None."""
    done = subprocess.run(
        command,
        input="",
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=limit_s,
        **options,
    )
    assert status in (None, done.returncode), (
        f"{command} ended with {done.returncode}:\n{done.stdout}\n{done.stderr}"
    )
    return done


def build(kind, folder, *options):
    """Build an installer by the documented command."""
    run(sys.executable, ROOT / "packaging" / "run.py", kind, "--output", folder, *options)
    (installer,) = folder.iterdir()
    return installer


def wheel(folder):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("gridquote-*.whl"))


def install_with_pip(source, folder):
    """The folder of the programs, in a new environment."""
    programs = folder / "venv" / "bin"
    run(sys.executable, "-m", "venv", programs.parent)
    # Constraints, not requirements: the package itself must ask for all that it needs.
    pins = ("--constraint", ROOT / "requirements.txt")
    run(programs / "pip", "install", "--no-compile", *pins, source, cwd=folder)
    return programs


def assert_works_on_linux(programs, python, home, display):
    # A desktop user's environment: nothing of the checkout's or the tests' is in it.
    user = {"HOME": str(home), "LANG": "C.UTF-8", "PATH": "/usr/bin:/bin"}

    def price(*arguments):
        return run(programs / "gridquote-cli", "price", *arguments, env=user, cwd=home).stdout

    assert_prices_the_example(price, home, str)
    assert_prices_a_british_site(price, home, str)
    blind = run(programs / "gridquote", env=user, cwd=home, status=None, limit_s=WINDOW_LIMIT_S)
    assert blind.returncode > 0 and "display" in blind.stderr and "Traceback" not in blind.stderr

    user["DISPLAY"] = display
    assert "complete" in run(python, INSIDE, ROOT, home, env=user, cwd=home).stdout
    with open_window([programs / "gridquote", EXAMPLE], user, home):
        pass


def assert_prices_the_example(price, folder, spell):
    """`price` runs the installed command, for which `spell` writes a path."""
    checkout = run(sys.executable, "-m", "tariffs.cli", "price", EXAMPLE, "--json", cwd=ROOT)
    expected = json.loads(checkout.stdout)
    workbook = folder / "Ōtākou café quote.xlsx"
    assert json.loads(price(spell(EXAMPLE), "--json", "--xlsx", spell(workbook))) == expected

    sheet = openpyxl.load_workbook(workbook, data_only=True).worksheets[0]
    cells = (cell for row in sheet.values for cell in row)
    amounts = {round(Decimal(cell), 2) for cell in cells if isinstance(cell, int | float)}
    assert {Decimal(site["total"]) for site in expected["sites"]} <= amounts
    assert json.loads(price(spell(workbook), "--json"))["totals"] == expected["totals"]


def assert_prices_a_british_site(price, folder, spell):
    """From an MPAN and a total, which takes three bundled tables and the load shapes."""
    site = {"operator": "gb_electricity", "meter_number": "2200000000014", "annual_kwh": 20000}
    request = {"sites": [site | {"tariff": "2026/27", "also_pays": "Climate Change Levy"}]}
    (path := folder / "british.json").write_text(json.dumps(request | {"date": "2026-12-01"}))
    (priced,) = json.loads(price(spell(path), "--json"))["sites"]
    amounts = {line["code"]: line["amount"] for line in priced["lines"]}
    # 365 days at £1.242416, and 20,000 kWh at 0.801p.
    assert (amounts["tnuos_residual"], amounts["ccl"]) == ("453.48", "160.20")
    assert Decimal(amounts["duos_red"]) > 0


def assert_opens_released_data(command, folder, spell):
    """`command` runs the installed gridquote-cli, whose data folder 1.0.0 wrote."""
    listed = json.loads(command("quotes", "list", "--json"))
    was = {reference: quote["net"] for reference, quote in RESULTS["quotes"].items()}
    assert {row["reference"]: row["net"] for row in listed} == was
    assert "2013/14" in command("tariffs", "list")
    command("quotes", "export", "AM-0002", "--xlsx", spell(exported := folder / "exported.xlsx"))
    for workbook in (exported, RELEASE / "documents" / "metered.xlsx"):
        totals = json.loads(command("price", spell(workbook), "--json"))["totals"]
        assert totals["EUR"]["net"] == was["AM-0002"]["EUR"]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_carries_licences(folder):
    assert "LESSER GENERAL PUBLIC" in (folder / "LGPL-3.txt").read_text(encoding="utf-8")
    notice = (folder / "README.txt").read_text(encoding="utf-8")
    pins = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    assert [pin for pin in pins if "==" in pin and pin.replace("==", " ") not in notice] == []


@contextmanager
def open_window(command, environment, folder):
    """Start the window with the example, and wait until the screen shows it and nothing else."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    process = subprocess.Popen(command, env=environment, cwd=folder, **pipes)
    said = []
    threading.Thread(target=said.extend, args=[process.stdout], daemon=True).start()
    try:
        display = environment["DISPLAY"]
        deadline = time.monotonic() + WINDOW_LIMIT_S
        while not any(map(_shows_example, titles := window_titles(display))):
            assert process.poll() is None, f"it ended with {process.returncode}: {said}"
            assert time.monotonic() < deadline, f"the screen shows only {titles}: {said}"
            time.sleep(0.5)
        time.sleep(4)  # For what loads after the first paint, and any message box about it.
        assert process.poll() is None, f"it ended with {process.returncode}: {said}"
        assert len(window_titles(display)) == 1, f"{window_titles(display)}: {said}"
        assert b"Traceback" not in b"".join(said), said
        yield process
    finally:
        process.kill()
        process.wait()


def window_titles(display):
    search = ("search", "--onlyvisible", "--name", ".", "getwindowname", "%@")
    found = run("xdotool", *search, env={**os.environ, "DISPLAY": display}, status=None, limit_s=30)
    return [title for title in found.stdout.splitlines() if title]


def _shows_example(title):
    customer = json.loads(EXAMPLE.read_text(encoding="utf-8"))["customer"]
    return "Gridquote" in title and (customer in title or EXAMPLE.stem in title)
