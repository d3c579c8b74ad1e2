"""Small real quotes for the tests of the library and of comparisons."""

from datetime import date, datetime, timedelta

from tariffs.catalogue import load_catalogue
from tariffs.quotes.priced import price_quote
from tariffs.quotes.requests import quote_from_request

TODAY = date(2026, 3, 2)
BOILER = {
    "name": "Boiler",
    "operator": "bgn",
    "tariff": "2012/13",
    "aq_mwh": 10000,
    "mdq_mwh": 54.79,
}
FARM = {
    "name": "Farm",
    "operator": "otago",
    "group": "commercial",
    "kva": 50,
    "km": 22,
    "winter_day_kwh": 21000,
    "summer_day_kwh": 48000,
}
WORKS = {"name": "Works", "operator": "esbng", "schedule": "DTS-T", "mic_mw": 10}
MILL = {
    "name": "Mill",
    "operator": "esbng",
    "schedule": "DTS-D1",
    "voltage": "MV",
    "mic_kva": 2000,
    "annual_mwh": 8400,
    "day_percent": 70,
    "peak_mw": 1.7,
}
HOSTILE_NAMES = [
    "Ó Súilleabháin Café",
    "O'Brien \"& Sons\"'); DROP TABLE revisions; --",
    "<b>Bold</b> &amp; Co",
    "=1+1",
    "nul\x00bell\x07escape\x1b[31m end",
    "W" * 500,
    "100% _pure_ \\ [a-z]*",
]


def priced(*sites, folder=None, **details):
    catalogue = load_catalogue()
    quote = quote_from_request({"sites": list(sites or [BOILER]), **details}, folder, catalogue)
    return price_quote(quote, catalogue, TODAY)


def offer(start, *sites, **details):
    """12 and 24 months at 5 and 4.5 cents a kWh, with a margin of half a cent."""
    rate = {"label": "Supply", "per": "kwh", "rate_in": "cents"}
    options = [
        {"term": {"months": months}, "own_charges": [rate | {"rate": cents, "fuel": "gas"}]}
        for months, cents in ((12, "5"), (24, "4.5"))
    ]
    usual = {
        "term": {"start": str(start), "months": 12, "escalation_percent": 0},
        "own_charges": [rate | {"label": "Margin", "rate": "0.5", "hidden": True}],
        "options": options,
    }
    return priced(*sites, **usual | details)


def priced_again(quote, today=TODAY):
    return price_quote(quote, load_catalogue(), today)


def write_meter(path, first, days, kwh):
    """Half-hours in UTC from midnight on `first`. `kwh` is a figure, or a function of the time."""
    start = datetime.fromisoformat(first)
    moments = (start + timedelta(minutes=30 * n) for n in range(48 * days))
    rows = [f"{t:%Y-%m-%dT%H:%M}+00:00,{kwh(t) if callable(kwh) else kwh}" for t in moments]
    path.write_text("\n".join(["interval_start,import_kwh", *rows]), encoding="utf-8")
    return path
