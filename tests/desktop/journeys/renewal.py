"""A made-up contract that is soon to end."""

from datetime import date, timedelta

from tariffs.catalogue import load_catalogue
from tariffs.documents.price_list.reading import PriceFile
from tariffs.library.price_lists import PriceListStore
from tariffs.library.store import Library
from tariffs.lists.layouts import Layout
from tariffs.quotes.priced import price_quote
from tests.library.quotes import offer

START = (date.today() - timedelta(270)).replace(day=1)


def win_last_year(folder):
    """12 months won on last year's list, at 6 cents and a margin. This year's is cheaper."""
    store = PriceListStore()
    for name, cents in (("Last year", 6), ("This year", 5)):
        rows = [f"Gas,{months},50,{cents - n}" for n, months in enumerate((12, 24))]
        path = folder / f"{name}.csv"
        path.write_text("\n".join(["Fuel,Term,Standing (c/day),Unit rate (c/kWh)", *rows]))
        store.add(*PriceFile(path).read(Layout(), name=name).lists)
    options = [{"term": {"months": months}} for months in (12, 24)]
    quote = offer(START, customer="Bakery", price_list="Last year", options=options).quote
    sent = Library().send(price_quote(quote, load_catalogue(), START, price_lists=store))
    Library().set_status(sent.id, "won", 0, START)
    store.delete("Last year")
