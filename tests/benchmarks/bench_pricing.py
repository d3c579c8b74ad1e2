"""Pricing a loaded site-year of 17,520 half-hours, against NREL-PySAM's Utilityrate5.

Each timed call goes from the site's fields to its finished lines, on a load that no call has
priced before, and includes choosing the year and searching for gaps. What is kept between calls is
the calendar and the table's wording, never a sum. The two sides take turns at ten calls in a row,
as in a list of sites.
"""

import time
from datetime import date
from itertools import count, islice

from tariffs.quotes.conditions import Conditions
from tariffs.quotes.quote import SiteEntry
from tariffs.quotes.site_pricing import price_site
from tests.benchmarks.measure import Report, race
from tests.operators.rate_card import sam
from tests.operators.rate_card.cards import DAY, NIGHT, UNITS, card, catalogue_with, random_load

TURNS, IN_A_ROW = 31, 10
DAY_RATE, NIGHT_RATE, DEMAND_RATE = 0.0831, 0.0191, 4.113
CARD = card(
    sam.YEAR,
    time_zone=sam.ZONE,
    energy_rates=[UNITS | DAY | {"rate": DAY_RATE}, UNITS | NIGHT | {"rate": NIGHT_RATE}],
    demand_rates=[{"label": "Demand", "unit": "kW", "rate": DEMAND_RATE}],
)
SITES = {
    "Rate card": {"operator": "rate_card"},
    "DTS-T": {"operator": "esbng", "schedule": "DTS-T", "mic_mw": 2},
    "DTS-D1": {"operator": "esbng", "schedule": "DTS-D1", "voltage": "MV", "mic_mw": 2},
}


def reference(load):
    day_and_night = sam.schedule(lambda _, hour: 1 if 8 <= hour < 23 else 2)
    return sam.rate_model(
        load.import_kwh,
        ec_sched_weekday=day_and_night,
        ec_sched_weekend=day_and_night,
        ec_tou_mat=sam.energy_periods(DAY_RATE, NIGHT_RATE),
        dc_flat_mat=sam.flat_demand(DEMAND_RATE),
    )


def main():
    report, seeds = Report(), count()
    conditions = Conditions(catalogue_with(CARD), date(sam.YEAR, 6, 1))

    def entry(fields, year=sam.YEAR):
        load = random_load(next(seeds), year, sam.ZONE)
        return SiteEntry(fields | {"meter_file": load.file_name}, load)

    def contest(fields, in_a_row):
        """Milliseconds a call, PySAM's and ours."""
        unpriced = iter([entry(fields) for _ in range(TURNS * in_a_row)])

        def theirs():
            for _ in range(in_a_row):
                model.execute()

        def ours():
            for each in islice(unpriced, in_a_row):
                price_site(each, conditions)

        return [1000 * taken / in_a_row for taken in race([theirs, ours], TURNS)]

    for year, (name, fields) in enumerate(SITES.items(), 2021):
        first, start = entry(fields, year), time.perf_counter()
        price_site(first, conditions)
        taken_ms = 1000 * (time.perf_counter() - start)
        report.figure(f"{name}, first call, which builds the calendar", taken_ms, "ms")

    same = entry(SITES["Rate card"])
    model = reference(same.meter)
    model.execute()
    apart = abs(float(price_site(same, conditions).total) - model.Outputs.utility_bill_w_sys_year1)
    report.figure("The card's 36 rounded lines against PySAM's year", apart, "EUR", at_most=0.18)

    # Not reported: PySAM takes twice as long in whichever contest comes first.
    contest(SITES["Rate card"], IN_A_ROW)
    for name, fields in SITES.items():
        theirs, ours = contest(fields, IN_A_ROW)
        report.figure("Utilityrate5, execute() alone", theirs, "ms")
        report.figure(name, ours, "ms")
        report.figure("  faster by", theirs / ours, "times", at_least=5)
        theirs, ours = contest(fields, 1)
        report.figure("  one call at a time, on a cold processor cache", theirs / ours, "times")
    report.finish()


if __name__ == "__main__":
    main()
