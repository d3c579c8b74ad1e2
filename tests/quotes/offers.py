"""Sites, charges and price lists for the tests of offers."""

from datetime import date
from decimal import Decimal

from tariffs.fields import validate
from tariffs.quotes.price_lists.model import HeldLists, ListDetails, PriceList, PriceRow
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Details, Quote, SiteEntry
from tests.operators.rate_card.cards import DAY, NIGHT, UNITS, card, catalogue_with, steady_load

TODAY = date(2026, 12, 1)
TERM = {"start": "2027-01-01", "months": 12, "escalation_percent": 0}
CARD = card(energy_rates=[UNITS | DAY | {"rate": "0.04"}, UNITS | NIGHT | {"rate": "0.01"}])
CATALOGUE = catalogue_with(CARD)
LEVY = {"also_pays": "Climate Change Levy"}
BRITISH = {"operator": "gb_electricity", "region": "South West"}
ON_CARD = {"operator": "rate_card", "tariff": CARD.tariff}
BILLS = [
    {"from": "2025-10-01", "to": "2026-03-31", "kwh": 70_000},
    {"from": "2026-04-01", "to": "2026-09-30", "kwh": 30_000},
]
SITES = {
    "shop": BRITISH | LEVY | {"annual_kwh": 20_000},
    "pub": BRITISH | {"annual_day_kwh": 30_000, "annual_night_kwh": 9_000},
    "works": BRITISH | {"voltage": "LV", "mic_kva": 200, "meter": steady_load(50, 2025, "GB")},
    "school": {"operator": "gb_gas", "exit_zone": "SE1", "bills": BILLS} | LEVY,
    "boiler": {"operator": "bgn", "aq_mwh": 10_000, "mdq_mwh": "54.79"},
    "mill": {"operator": "esbng", "schedule": "DTS-D2", "voltage": "MV", "annual_mwh": 840}
    | {"day_percent": 70},
    "farm": {"operator": "otago", "group": "commercial", "kva": 50, "km": 22}
    | {"winter_day_kwh": 21_000, "summer_day_kwh": 48_000, "night_kwh": 11_000},
    "dairy": ON_CARD | {"meter": steady_load(10)},
    "office": ON_CARD | {"bills": BILLS, "load_shape": "office"},
}


def cents(label, rate, per="kwh", **more):
    return {"label": label, "per": per, "rate": rate, "rate_in": "cents", **more}


def supply(rate, **more):
    return cents("Supply", rate, **more)


def standing(rate):
    return cents("Standing charge", rate, "day")


def margin(rate, per="kwh"):
    return cents("Margin", rate, per, hidden=True)


def day_and_night(day, night):
    return [supply(day, window="Day", other_hours=True), supply(night, **NIGHT)]


def price_list(*rows, name="Winter", **details):
    """Each row is for electricity, unless it says otherwise. Prices are given as text."""

    def made(number, row):
        prices = {n: Decimal(v) for n, v in row.items() if n.endswith(("_rate", "ing", "_kwh"))}
        return PriceRow(number, "", "electricity")._replace(**row | prices)

    about = validate(ListDetails, {"name": name, **details})
    return PriceList(about, tuple(made(*each) for each in enumerate(rows, 1)))


def entry(site):
    """A site's `meter` is its data, already read."""
    fields = dict(SITES[site] | {"name": site} if isinstance(site, str) else site)
    meter = fields.pop("meter", None)
    return SiteEntry(fields | ({"meter_file": meter.file_name} if meter else {}), meter)


def repriced(quote, lists=()):
    return price_quote(quote, CATALOGUE, TODAY, price_lists=HeldLists(*lists))


def offer(*sites, lists=(), **details):
    """Sites are names in `SITES`, or fields. Raises unless each has a price in each option."""
    priced = repriced(Quote(validate(Details, details), tuple(map(entry, sites))), lists)
    priced.require_complete()
    return priced


def own_lines(bill):
    """Each own charge's label, quantity, rate and amount."""
    return [
        (line.charge.label, round(line.quantity.value, 3), str(line.rate.value), str(line.amount))
        for part in bill.parts
        for line in part.own
    ]


def codes(bill):
    return {notice.code for notice in bill.notices}
