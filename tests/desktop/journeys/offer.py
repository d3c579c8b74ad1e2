"""A made-up price list and customer, and what their three-option PDF must show."""

from tariffs.documents.price_list.reading import PriceFile
from tariffs.library.price_lists import PriceListStore
from tariffs.lists.layouts import Layout

CUSTOMER, START, ANNUAL_KWH, MARGIN = "Harbour Bakery", "1 Apr 2027", "48,000", "0.6"
LIST_NAME = "Winter fixed"
LIST = """Fuel,Term (months),Standing charge (p/day),Unit rate (p/kWh)
Electricity,12,45,14.1
Electricity,24,45,13.7
Electricity,36,45,13.5
"""
# Each of the list's, with the margin.
UNIT_RATES = ("14.7", "14.3", "14.1")


def write_list(folder):
    (path := folder / "prices.csv").write_text(LIST, encoding="utf-8")
    return path


def add_list(folder):
    (read,), _ = PriceFile(write_list(folder)).read(Layout(), name=LIST_NAME)
    PriceListStore().add(read)


def check_first_page(text):
    for words in (CUSTOMER, "12 months", "24 months", "36 months", *UNIT_RATES):
        assert words in text
    assert "margin" not in text.casefold()
    assert "13.7" not in text
