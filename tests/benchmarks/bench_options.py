"""British sites on a price list with a margin: three options against one."""

import random
import tempfile
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from tariffs.documents.price_list.reading import PriceFile
from tariffs.fields import validate
from tariffs.lists.layouts import Layout
from tariffs.quotes.margin import with_margin
from tariffs.quotes.quote import Details, Quote, SiteEntry
from tests.benchmarks.bench_price_list import write_csv
from tests.benchmarks.measure import Report, race, seconds
from tests.quotes.offers import LEVY, TERM, margin, repriced

SITES = 1000


def sites():
    chance = random.Random(0)
    for _ in range(SITES):
        kwh = chance.randint(2_000, 190_000)
        site = {"operator": "gb_electricity", "region": chance.randint(10, 22), **LEVY}
        use = {"annual_day_kwh": kwh * 3 // 4, "annual_night_kwh": kwh // 4}
        yield SiteEntry(site | use | {"meter_class": "04"})


def quote(*terms):
    options = [{"term": {"months": months}} for months in terms]
    details = {"term": TERM, "price_list": "Flat file", "own_charges": [margin(1)]}
    return Quote(validate(Details, details | {"options": options}), tuple(sites()))


def main(folder):
    lists = PriceFile(write_csv(folder)).read(Layout(), name="Flat file").lists

    def pricing(each):
        return lambda: repriced(each, lists).require_complete()

    three = quote(12, 24, 36)
    short_s, long_s, three_s = race([*map(pricing, (quote(12), quote(36), three))], repeats=3)
    report = Report()
    report.figure(f"{SITES:,} sites on 12, 24 and 36 months", three_s, "s")
    report.figure("Against 12 months alone", three_s / short_s, "times", at_most=3.5)
    report.figure("Against 36 months alone", three_s / long_s, "times")
    priced, edited = repriced(three, lists), replace(three.sites[0])
    key_s = seconds(lambda: priced.with_sites(0, 1, (edited,)).totals, repeats=21)
    report.figure("One site changed", key_s * 1000, "ms")
    dearer = with_margin(three.details, "kwh", Decimal(2))
    report.figure("The margin changed", seconds(lambda: priced.with_own_charges(dearer), 3), "s")
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        main(Path(home))
