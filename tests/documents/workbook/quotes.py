"""Quotes of every kind, for the tests of the workbook and the PDF."""

import struct
import zlib
from base64 import b64encode
from datetime import UTC, date, datetime
from functools import cache
from importlib.resources import as_file, files

import numpy as np

from tariffs.catalogue.example_card import example_card
from tariffs.catalogue.loading import load_folders
from tariffs.fields import validate
from tariffs.metering.profile import GasDays, Profile
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Details, Quote, SiteEntry
from tests.operators.otago.cost_model.small_network import HYDRO, MILL, small_table

TODAY = date(2012, 9, 3)
HOSTILE = [
    "Société Ó Súilleabháin & Māori 株式会社 😀",
    'O\'Neill "Big" Farms',
    "<b>bold</b> &amp; <img src=x>",
    "=1+1",
    "@SUM(A1) +2 -3 *?~",
    "bell\x07 null\x00 escape\x1b",
    "_x0041_ &P &L",
    "W" * 500,
]


def charge(label, per, rate):
    return {"label": label, "per": per, "rate": rate}


OWN = [
    charge("Supply", "kwh", "0.035"),
    charge("Standing charge", "month", 45),
    charge("Metering", "day", "0.415"),
    charge("Set-up", "once", 250),
    charge("Discount", "percent", "-2.5"),
]
GAS = {"name": "Boiler house", "operator": "bgn", "aq_mwh": 10000, "mdq_mwh": "54.79"}
FLOUR = {"name": "Flour mill", "operator": "esbng", "schedule": "DTS-D1", "voltage": "MV"}
FLOUR |= {"mic_kva": 2000, "annual_mwh": 8400, "day_percent": 70, "peak_mw": "1.7"}
FARM = {"name": "Dairy farm", "operator": "otago", "tariff": "1999/00", "group": "commercial"}
FARM |= {"kva": 50, "km": 22, "winter_day_kwh": 21000, "summer_day_kwh": 48000, "night_kwh": 18000}
THREE = [GAS | {"own_charges": OWN, "meter_number": "0123456"}, FLOUR, FARM]
THREE_YEARS = {"start": "2012-10-01", "months": 36, "escalation_percent": 3}
TAX = {"EUR": "13.5", "NZD": 15}


def logo(width=240, height=80):
    """A PNG in base64: three stripes."""

    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    colours = (b"\x1f\x4e\x79", b"\x2e\x9e\x6b", b"\xf2\xb1\x34")
    row = b"\0" + b"".join(colours[3 * x // width] for x in range(width))
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
    body = chunk(b"IDAT", zlib.compress(row * height)) + chunk(b"IEND", b"")
    return b64encode(b"\x89PNG\r\n\x1a\n" + header + body).decode()


LETTER = {
    "customer": "Example Foods Ltd (fictional)",
    "number": "Q-0007",
    "date": "2012-09-03",
    "message": "Thank you for your enquiry. Here are the charges for your three sites.",
    "internal_notes": "They would settle for less",
    "tax_percent": TAX,
    "seller": {
        "company": "Example Energy (fictional)",
        "contact": "Business accounts\nquotes@example.com",
        "terms": "Network charges are passed through at cost. Payment is due within 30 days.",
        "logo_png": logo(),
    },
}


@cache
def catalogue():
    with as_file(files("resources") / "tariffs") as folder:
        return load_folders(folder).under([example_card(2004), small_table()])


@cache
def plant(zone="Europe/Dublin", scale=1.0):
    """A year of half-hours that import up to 5 MW and export up to 16 MW."""
    chance, count = np.random.default_rng(4), 368 * 48
    start = int(datetime(2003, 12, 31, tzinfo=UTC).timestamp()) // 1800
    imports, exports = ((chance.random(count) * most * scale).round(3) for most in (2500, 8000))
    return Profile("plant.csv", zone, start, imports, exports)


@cache
def gas_days():
    daily_kwh = (np.random.default_rng(5).random(366) * 40_000 + 9000).round(1)
    return GasDays("gas.csv", date(2004, 1, 1), daily_kwh)


def entry(site):
    fields = {name: value for name, value in site.items() if name != "meter"}
    if "meter" in site:
        fields["meter_file"] = f"C:/Users/someone/{site['meter'].file_name}"
    return SiteEntry(fields, site.get("meter"))


def quote_of(sites, **details):
    return Quote(validate(Details, details), tuple(map(entry, sites)))


def priced(sites, *, complete=True, **details):
    result = price_quote(quote_of(sites, **details), catalogue(), TODAY)
    if complete:
        result.require_complete()
    return result


def three_years():
    return priced(THREE, term=THREE_YEARS, **LETTER)


def hostile():
    sites = [
        GAS | {"name": name, "meter_number": name, "own_charges": [charge(name, "once", 5000 + n)]}
        for n, name in enumerate(HOSTILE)
    ]
    every = " ".join(reversed(HOSTILE))
    seller = {"company": "=1+1", "contact": every, "terms": every * 5}
    return priced(sites, customer=every, number="<b>&P", message=every, seller=seller)


def every_kind():
    """Sites that can each be priced for a year and over a term that starts in 2005."""
    esb, card = {"operator": "esbng"}, {"operator": "rate_card"}
    months = [
        {"month": f"2004-{n:02}", "day_mwh": 2400 + n, "night_mwh": 1100, "peak_mw": 3 + n}
        | {"excess_mwh": "3.5"}
        for n in range(1, 13)
    ]
    trips = [{"date": "2006-06-03", "kind": "direct", "output_mw": 285}]
    makes = esb | {"meter": plant(), "mec_mw": 17, "location_rate": 400}
    otago = FARM | {"kva": 300}
    return [
        *(GAS | {"aq_mwh": aq, "mdq_mwh": mdq} for aq, mdq in ((50, "0.37"), (80000, "313.11"))),
        GAS | {"own_charges": OWN},
        {"operator": "bgn", "aq_kwh": 40_000_000, "load_factor_percent": 60},
        {"operator": "bgn", "meter": gas_days()},
        FLOUR | {"own_charges": OWN},
        esb | {"schedule": "DTS-T", "mic_mw": 10, "months": months},
        esb | {"schedule": "DTS-D2", "voltage": "LV", "annual_kwh": 90_000, "day_percent": 65},
        esb | {"schedule": "DTS-D1", "voltage": "38kV", "mic_mw": "6.4", "meter": plant()},
        esb
        | {"schedule": "DTS-T", "mic_mw": 4, "meter": plant(), "own_charges": OWN}
        | {"connected_from": "2004-02-10", "connected_to": "2006-11-20"}
        | {"capacity_changes": [{"date": "2004-03-16", "mic_mw": "4.5"}]},
        esb | {"schedule": "GTS-T", "station": "Moneypoint", "trips": trips},
        esb | {"schedule": "GTS-D", "voltage": "MV", "mec_mw": 12, "location_rate": "-150.5"},
        makes | {"schedule": "GTS-T", "shallow_mw": 12, "non_firm_rate": "1.25", "mic_mw": 6},
        makes | {"schedule": "ATS-T", "mic_mw": 5},
        makes | {"schedule": "ATS-D", "voltage": "38kV", "mic_mw": 18},
        FARM | {"own_charges": OWN},
        FARM | {"group": "domestic", "kva": None, "km": 3},
        FARM | {"group": "street_lights"},
        otago | {"group": "max_demand", "max_demand_kva": 220},
        otago | {"negotiated_kva": 40, "max_demand_kva": 55, "penalty_rate": 20},
        {"operator": "otago", "tariff": "1999/00", "group": "major", "kva": 19000},
        {"operator": "otago", "tariff": "1999/00", "group": "max_demand", "kva": 7500, "km": 12}
        | {"meter": plant("Pacific/Auckland")},
        card | {"mic_kva": 400, "annual_kwh": 900_000, "day_percent": 70, "peak_kw": 410},
        card | {"mic_kva": 4000, "meter": plant(), "own_charges": OWN},
        FLOUR | {"also_pays": "Fictional Networks"},
    ]


def only_for_a_year():
    modelled = {"operator": "otago", "tariff": small_table().tariff}
    trades = [{"month": "2004-02", "short_term_mwh": 1250}]
    return [
        {"operator": "esbng", "schedule": "ITS", "long_term_charge": 1500, "months": trades},
        modelled | MILL | {"corporate_cap": 3000},
        modelled | HYDRO,
    ]


def on_half_cents():
    """Amounts that end on half a cent, which binary floats miss, and one that is just short."""
    rates = ["1.005", "2.675", "1.115", "8.345", "-1.005", "1234567.895", "0.0049999999"]
    own = [charge(f"Fee {n}", "once", rate) for n, rate in enumerate(rates)]
    own += [charge(f"Energy {n}", "kwh", f"0.00{n}5") for n in range(10, 40)]
    return [GAS | {"aq_mwh": aq, "mdq_mwh": "0.5", "own_charges": own} for aq in ("70.35", "57.05")]
