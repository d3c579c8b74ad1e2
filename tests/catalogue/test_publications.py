import shutil
import zipfile
from pathlib import Path

import pytest

import resources
from tariffs.catalogue import load_catalogue
from tariffs.catalogue.exchange import holds_tables
from tariffs.catalogue.loading import load_folders
from tariffs.cli import main
from tests.operators.gb_gas.calculators import made_up_sheets, real_calculator, saved


@pytest.fixture
def tariffs(capsys):
    def run(*arguments, status=0):
        assert main(["tariffs", *map(str, arguments)]) == status
        return " ".join("".join(capsys.readouterr()).split())

    return run


@pytest.fixture
def calculator(tmp_path):
    def make(year=2031, **cells):
        sheets = made_up_sheets(year)
        sheets["GDN Unit Rates"][4][1] = cells.get("rate", 0.05)
        return saved(tmp_path / f"gas {year} {cells.get('rate', '')}.xlsx", sheets)

    return make


def zipped(path, *files):
    with zipfile.ZipFile(path, "w") as archive:
        for file in files:
            archive.write(file, f"folder/{file.name}")
        archive.writestr("Statement.pdf", "%PDF")
    return path


def own_names():
    return sorted(table.name for table in load_catalogue().files)


def test_a_workbook_is_shown_with_its_changes_and_then_added(tariffs, calculator):
    tariffs("add", calculator(2031))
    shown = tariffs("check", calculator(2032, rate=0.055))
    for words in (
        "2032/33 is valid, and is new. For: British gas networks In force: 1 April 2032 to 31",
        "Networks: East of England and London",
        "Changes from 2031/32: Rates by band, row 1 (East of England, LDZ system commodity), Small "
        "sites: 0.05 → 0.055 (+10%) Postcodes 2032/33 is valid",
    ):
        assert words in shown
    assert own_names() == ["2031/32", "Postcodes 2031/32"]
    assert load_catalogue().get("gb_gas", "2031/32").origin == "imported"
    assert "2031/32 is already here" in tariffs("add", calculator(2031))
    added = tariffs("add", calculator(2032, rate=0.055))
    assert added.index("0.05 → 0.055") < added.index("2032/33 was added")


def test_a_zip_gives_its_known_workbooks_and_passes_over_the_rest(tariffs, calculator, tmp_path):
    other = saved(tmp_path / "loss factors.xlsx", {"LLFs": [[1]]})
    path = zipped(tmp_path / "all.zip", calculator(2031), calculator(2032), other)
    assert holds_tables(path) and holds_tables(calculator())
    assert not holds_tables(other) and not holds_tables(zipped(tmp_path / "meters.zip", other))
    tariffs("add", path)
    assert own_names()[:2] == ["2031/32", "2032/33"]
    assert "Gas Transportation Charge Calculator" in tariffs("add", other, status=2)


def test_one_bad_cell_in_a_zip_is_named_and_only_that_workbook_is_left_out(
    tariffs, calculator, tmp_path
):
    path = zipped(tmp_path / "all.zip", calculator(2031), calculator(2032, rate="TBC"))
    assert "“gas 2032 TBC.xlsx”, sheet “GDN Unit Rates”, cell B5" in tariffs("add", path, status=2)
    assert own_names() == ["2031/32", "Postcodes 2031/32"]


def test_two_versions_of_one_year_are_refused(tariffs, calculator):
    versions = calculator(), calculator(rate=0.06)
    assert "already has a table “2031/32”" in tariffs("add", *versions, status=2)


def test_a_revision_of_a_bundled_year_is_taken_only_when_asked(tariffs, calculator):
    bundled = load_catalogue().get("gb_gas", "2026/27")
    assert "differs from the bundled table, which stays" in tariffs("add", calculator(2026))
    assert load_catalogue().get("gb_gas", "2026/27") == bundled
    assert "has replaced the bundled one" in tariffs("add", calculator(2026), "--replace")
    assert len(load_catalogue().get("gb_gas", "2026/27").zones) == 2
    tariffs("delete", "gb_gas", "2026/27")
    assert load_catalogue().get("gb_gas", "2026/27") == bundled


def test_the_first_file_gives_a_bundled_table_and_no_postcodes(tariffs, calculator, tmp_path):
    tariffs("convert", calculator(rate=0.06), calculator(), "--to", tmp_path / "bundled")
    (table,) = load_folders(tmp_path / "bundled").tables
    assert (table.origin, str(table.rates[0].small)) == ("bundled", "0.06")


def test_this_years_calculator_adds_only_its_postcodes(tariffs, gb_files):
    assert "2026/27 is already here" in tariffs("add", real_calculator(gb_files))
    assert own_names() == ["Postcodes 2026/27"]


def test_the_manuals_command_makes_the_bundled_british_tables(tariffs, gb_files, tmp_path):
    def contents(folder):
        return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}

    bundled, made = Path(resources.__file__).parent / "tariffs", tmp_path / "made"
    shutil.copytree(bundled, made, ignore=shutil.ignore_patterns("gb_*", "index"))
    patterns = ("distribution/202?/*.xlsx", "distribution/202?/*.zip", "transmission/*", "gas/*26*")
    files = [path for each in patterns for path in sorted(gb_files.glob(each))]
    tariffs("convert", *files, "--to", made)
    assert contents(made) == contents(bundled)
