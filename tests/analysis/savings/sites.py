"""Sites, loads and tables for the tests of advice and of the invoice check."""

from datetime import date
from decimal import Decimal
from functools import cache

import numpy as np

from tariffs.analysis.savings import Assumptions, Subject, advise_site
from tariffs.catalogue import Catalogue
from tariffs.catalogue.escalation import escalated
from tariffs.catalogue.example_card import example_card
from tariffs.fields import validate
from tariffs.metering.calendar import calendar_of
from tariffs.metering.profile import GasDays, Profile
from tariffs.periods import Month
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.quote import SiteEntry, Term
from tariffs.quotes.site_pricing import price_site
from tests.operators.rate_card.cards import card
from tests.pricing import TODAY, bundled

YEAR = {"annual_mwh": 20000, "day_percent": 70, "peak_mw": 5}
GRID = {"operator": "esbng", "tariff": "2004", "schedule": "DTS-T"}
LARGE = {"operator": "esbng", "tariff": "2004", "schedule": "DTS-D1", "voltage": "MV"}
GAS = {"operator": "bgn", "tariff": "2012/13", "aq_mwh": 10000, "mdq_mwh": "54.79"}
FARM = {"operator": "otago", "group": "commercial", "kva": 300, "km": 9}
FARM_USE = {"winter_day_kwh": 150000, "summer_day_kwh": 260000, "max_demand_kva": 220}
CARD = "Fictional Networks 2004"
GAS_CARD = "Pipes 2013"
METERED = {"meter_file": "load.csv"}


@cache
def catalogue():
    """The bundled tables, a 2005 transmission table 10% dearer, and two rate cards."""
    table = bundled().get("esbng", "2004")
    dearer = escalated(table, lambda code: Decimal("1.1"), "2005", "by 10%", origin="escalated")
    unit = {"unit": "peak-day kWh"}
    gas = card(
        2013,
        "Pipes",
        fuel="gas",
        capacity_charges=[{"label": "Capacity", "rate": 1, "per": "year", **unit}],
        excess_charges=[{"label": "Overrun", "rate": 2, **unit}],
    )
    return Catalogue([*bundled().tables, dearer, example_card(2004), gas])


def subject(fields, meter=None, term=None):
    entry = SiteEntry(fields | (METERED if meter else {}), meter)
    conditions = Conditions(catalogue(), TODAY, term and validate(Term, term))
    return Subject(entry, price_site(entry, conditions), conditions)


def advised(fields, meter=None, term=None, **amounts):
    """The advice by its code."""
    site = advise_site(subject(fields, meter, term), validate(Assumptions, amounts))
    return {advice.code: advice for advice in site.advice}


def said(fields, meter=None, term=None):
    site = advise_site(subject(fields, meter, term), Assumptions())
    return " ".join(advice.in_full for advice in site.advice)


def load(seed, base_kw, *, months=12, zone="Europe/Dublin", export_kw=None, minutes=30):
    """A factory from January 2004: busier by day and in some months, with a few spikes."""
    calendar, random = calendar_of(zone, Month(2004, 1), months), np.random.default_rng(seed)
    count, half_hour = len(calendar), calendar.week_slot % 48
    shape = np.where((half_hour >= 16) & (half_hour < 38), 1, 0.5) * random.uniform(0.7, 1, count)
    shape *= random.uniform(0.7, 1, months)[calendar.month_index]
    shape[random.integers(0, count, 6)] = random.uniform(1, 1.3, 6)
    exported = export_kw and (random.uniform(0, export_kw, count) / 2).round(2)
    return Profile(
        "load.csv", zone, calendar.start, (shape * base_kw / 2).round(2), exported, minutes
    )


def gas_days():
    """300 kWh a day through 2013, but for three cold days in January."""
    kwh = np.full(365, 300.0)
    kwh[[9, 10, 20]] = [950, 1000, 700]
    return GasDays("gas.csv", date(2013, 1, 1), kwh)


def months(count=12, **figures):
    row = {"day_mwh": 1200, "night_mwh": 500, "peak_mw": 5} | figures
    return [{"month": f"2004-{n:02}", **row} for n in range(1, count + 1)]
