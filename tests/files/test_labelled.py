from decimal import Decimal

import pytest

from tariffs.errors import InputError
from tariffs.files.labelled import Place, Sheet, Workbook

RATES = Sheet("rates.xlsx", "Annex 1", [["", "Tariff\n name"], ["LV", 0.1 + 0.2, "1,250.5", "n/a"]])


def test_a_label_is_found_in_any_case_and_spacing():
    assert RATES.find("tariff name") == Place(0, 1)


def test_numbers_are_as_excel_shows_them():
    assert [str(RATES.number(Place(1, column))) for column in (1, 2)] == ["0.3", "1250.5"]
    assert RATES.number(Place(9, 9), blank=Decimal(0)) == 0


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: RATES.number(Place(1, 3)), "“rates.xlsx”, sheet “Annex 1”, cell D2: .*“n/a”"),
        (lambda: RATES.number(Place(0, 0)), "cell A1: .*nothing"),
        (lambda: RATES.find("Tariff name", after=0), "no “Tariff name” below row 1"),
        (lambda: Workbook("a.xlsx", [RATES]).sheet("Annex 2"), "“a.xlsx” has no sheet “Annex 2”"),
    ],
)
def test_a_refusal_names_the_place(attempt, words):
    with pytest.raises(InputError, match=words):
        attempt()


def test_a_sheet_is_found_by_the_start_of_its_name():
    book = Workbook("a", [Sheet("a", name, []) for name in ("Annex 10", "ANNEX_1 LV and HV")])
    assert book.sheet("Annex 1").name == "ANNEX_1 LV and HV"
