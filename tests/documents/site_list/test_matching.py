import zipfile

import numpy as np
import pytest
from openpyxl import Workbook

from tariffs.documents.site_list.matching import Matching, is_for_several
from tariffs.quotes.quote import Quote, SiteEntry
from tests.documents.site_list.lists import totals, write_days
from tests.pricing import bundled

NUMBERS = ("0111111", "2222222", "3333333")
SITES = [
    SiteEntry({"name": name, "operator": "bgn", "meter_number": number, "aq_kwh": 36_500})
    for name, number in zip(("Mill", "Shop", "Depot"), NUMBERS, strict=True)
]


def step(done, count):
    assert done <= count


def matched(*paths):
    matching = Matching(SITES, bundled())
    matching.add(paths, step)
    return matching


def read_kwh(matching):
    return [entry.meter and np.nansum(entry.meter.daily_kwh) for entry in matching.sites]


@pytest.fixture
def folder(tmp_path):
    write_days(tmp_path / "meters" / "export.csv", 100, meters=["111111"])
    write_days(tmp_path / "meters" / "2023 gas 222 2222.csv", 110)
    write_days(tmp_path / "meters" / "other.csv", 100, meters=["9999999"])
    (tmp_path / "meters" / "terms.pdf").write_bytes(b"%PDF")
    return tmp_path / "meters"


@pytest.mark.parametrize("is_zipped", [False, True])
def test_files_go_to_their_sites_and_the_rest_is_listed(folder, is_zipped):
    with zipfile.ZipFile(folder.with_suffix(".zip"), "w") as archive:
        for path in folder.iterdir():
            archive.write(path, f"data/{path.name}")
    matching = matched(folder.with_suffix(".zip") if is_zipped else folder)
    assert read_kwh(matching) == [36_500, 40_150, None]
    assert len(totals(Quote(sites=tuple(matching.sites[:2])))) == 2
    assert matching.remarks()[:2] == ["2 of 3 sites got a meter file.", "No file is for “Depot”."]
    assert "“other.csv” holds 9999999, which no site has." in matching.remarks()
    assert sum("terms.pdf" in remark for remark in matching.remarks()) == 1


def test_one_file_serves_many_sites_and_is_held_to_the_list(tmp_path):
    path = write_days(tmp_path / "all.csv", 100, meters=NUMBERS[:2])
    matching = matched(path)
    assert is_for_several(path, SITES)
    assert read_kwh(matching) == [36_500, 73_000, None]
    assert "run at 73,000 kWh a year, but the list gave 36,500" in matching.remarks()[2]


def test_what_a_file_says_outweighs_its_name(tmp_path):
    write_days(tmp_path / "in" / "2222222.csv", 100, meters=["3333333"])
    write_days(tmp_path / "in" / "0111111.csv", 100, meters=["8888888"])
    assert read_kwh(matched(tmp_path / "in")) == [None, None, 36_500]


def test_a_file_may_bear_its_sites_name(tmp_path):
    assert read_kwh(matched(write_days(tmp_path / "SHOP.csv", 100))) == [None, 36_500, None]


def test_the_parts_of_a_year_are_joined(tmp_path):
    write_days(tmp_path / "in" / "3333333 a.csv", 100, days=range(200))
    write_days(tmp_path / "in" / "3333333 b.csv", 100, days=range(200, 365))
    matching = matched(tmp_path / "in")
    assert read_kwh(matching)[2] == 36_500
    assert "are read as one" in matching.remarks()[2]


def test_of_unlike_files_the_newest_is_taken_and_said(tmp_path):
    write_days(tmp_path / "in" / "3333333 new.csv", 100)
    write_days(tmp_path / "in" / "3333333 old.csv", 90, heading="Gas kWh", days=range(-365, 0))
    matching = matched(tmp_path / "in")
    assert read_kwh(matching)[2] == 36_500
    assert "only “3333333 new.csv” is used" in matching.remarks()[2]


def test_one_answer_serves_every_file_that_asks(tmp_path):
    matching = matched(*(write_days(tmp_path / f"{n}.csv", 100, heading="Value") for n in NUMBERS))
    question = matching.questions[0]
    assert (question.field, matching.asking(question)) == ("meter_unit", [0, 1, 2])
    matching.answer(question, "kWh", step)
    assert (read_kwh(matching), matching.questions) == ([36_500] * 3, {})


@pytest.mark.parametrize(
    ("name", "is_the_shops"),
    [
        ("2222222/readings.csv", True),
        ("2222222/readings 20230101.csv", True),
        ("2222222/4444444.csv", False),
        ("Shop/readings.csv", False),
        ("in/Shop_HH data 2023.csv", True),
        ("in/Shop Road.csv", False),
        ("in/Shop 2.csv", False),
    ],
)
def test_a_file_that_names_no_meter_goes_by_its_own_name_or_its_folders(
    tmp_path, name, is_the_shops
):
    path = write_days(tmp_path / name, 100)
    with zipfile.ZipFile(tmp_path / "inner.zip", "w") as archive:
        archive.write(path, name)
    with zipfile.ZipFile(tmp_path / "outer.zip", "w") as archive:
        archive.write(tmp_path / "inner.zip", "inner.zip")
    for given in (path.parent, tmp_path / "outer.zip"):
        assert read_kwh(matched(given)) == [None, 36_500 if is_the_shops else None, None]


def test_a_workbook_may_have_a_sheet_for_each_meter(tmp_path):
    book = Workbook()
    for title, kwh in (("2222222", 10), ("Mill", 20), ("Kiln", 30), ("Depot", 1), ("3333333", 2)):
        sheet = book.create_sheet(title)
        for line in write_days(tmp_path / "days.csv", kwh).read_text().splitlines():
            sheet.append(line.split(","))
    book.save(tmp_path / "all.xlsx")
    matching = matched(tmp_path / "all.xlsx")
    assert read_kwh(matching) == [7300, 3650, None]
    assert "“all.xlsx” holds Kiln, which no site has." in matching.remarks()
    assert "Several sheets" in matching.faults[2]


def test_parts_under_the_same_title_are_joined(tmp_path):
    for name, days in (("a", range(100)), ("b", range(100, 365))):
        path = write_days(tmp_path / "in" / f"{name}.csv", 100, meters=["2222222"], days=days)
        path.write_text(f"Daily gas\n\n{path.read_text()}")
    assert read_kwh(matched(tmp_path / "in")) == [None, 36_500, None]
