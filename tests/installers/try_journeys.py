"""The three journeys for real, in the program as pip installs it. Slow, and run only when named."""

import json
import os
from datetime import date
from pathlib import Path

import pytest

from tariffs.library.store import Library
from tests.desktop.journeys import offer, renewal, tender
from tests.documents.workbook.sheets import pdf_pages
from tests.installers.robot import MAIN, driving
from tests.installers.trial import install_with_pip, run, wheel
from tests.operators.gb_electricity.sites import SOUTH_WEST_MPAN


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    return install_with_pip(wheel(folder), folder)


@pytest.fixture
def user(display, tmp_path):
    """A British user's environment, with the data folder that the test fills."""
    home = os.environ["GRIDQUOTE_HOME"]
    yield {
        "HOME": str(tmp_path),
        "GRIDQUOTE_HOME": home,
        "DISPLAY": display,
        "LANG": "en_GB.UTF-8",
        "PATH": "/usr/bin:/bin",
    }
    assert not Path(home, "errors.log").exists()


def test_from_an_mpan_to_a_pdf_with_three_options(programs, user, tmp_path):
    offer.add_list(tmp_path)
    with driving(programs / "gridquote", user, tmp_path) as robot:
        robot.click(0.28, 0.57)  # New quote.
        robot.type(offer.CUSTOMER)
        for text in (offer.START, offer.LIST_NAME[0], offer.MARGIN):
            robot.type(text, after_tabs=2)
        robot.press("ctrl+shift+n")
        robot.type(SOUTH_WEST_MPAN, after_tabs=1)
        robot.type(offer.ANNUAL_KWH, after_tabs=7)
        robot.press("ctrl+j")
        robot.press("ctrl+shift+p")
        robot.choose_file("Save as PDF", pdf := tmp_path / "offer.pdf")
    offer.check_first_page(pdf_pages(pdf)[0])


def test_from_a_tender_and_its_meter_files_to_a_workbook(programs, user, tmp_path):
    sites = tender.write_tender(tmp_path / "tender.xlsx")
    meters, preview = tender.write_meters(tmp_path / "meters"), "Import a tender"
    with driving(programs / "gridquote", user, tmp_path) as robot:
        robot.press("ctrl+shift+o")
        robot.choose_file(preview, sites, then=preview)
        robot.press("Down")  # The annual consumption is in kWh.
        robot.type("Low", after_tabs=5)
        robot.press("alt+f")
        robot.choose_file("The folder of meter files", meters, then=preview)
        robot.press("alt+p")
        robot.turn_to(MAIN)
        robot.press("ctrl+s")
        robot.choose_file("Save to Excel", book := tmp_path / "quote.xlsx")
    priced = run(programs / "gridquote-cli", "price", book, "--json", env=user)
    tender.check_prices(json.loads(priced.stdout))
    (saved,) = Library().search("", date.today())
    assert sum(site.meter is not None for site in Library().load(saved.id)[1].sites) == 25


def test_from_a_won_quote_to_its_renewal(programs, user, tmp_path):
    renewal.win_last_year(tmp_path)
    with driving(programs / "gridquote", user, tmp_path) as robot:
        robot.press("alt+n")  # Renew.
        robot.press(*["shift+Tab"] * 8)
        robot.type("Th")
        robot.press("ctrl+shift+p")
        robot.choose_file("Save as PDF", pdf := tmp_path / "renewal.pdf")
    first = pdf_pages(pdf)[0]
    assert all(words in first for words in ("Bakery", "Q-0002", "100,000", "200,000"))
