"""Cards, loads and bills for the tests of rate cards and of stacking."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

import numpy as np

from tariffs.catalogue import Catalogue, load_catalogue
from tariffs.fields import validate
from tariffs.metering.calendar import midnight
from tariffs.metering.profile import GasDays, Profile
from tariffs.operators.rate_card import RateCard
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.quote import SiteEntry, Term
from tariffs.quotes.site_pricing import price_site

TODAY = date(2023, 6, 1)
DAY = {"window": "Day", "start": "08:00", "end": "23:00"}
NIGHT = {"window": "Night", "start": "23:00", "end": "08:00"}
UNITS = {"label": "Units"}


def card(year=2023, network="North", **fields):
    record = {
        "operator": "rate_card",
        "tariff": f"{network} {year}",
        "network": network,
        "valid_from": f"{year}-01-01",
        "valid_to": f"{year}-12-31",
        "currency": "EUR",
        "time_zone": "Europe/Dublin",
        "source": "A test paper",
    }
    return validate(RateCard, record | fields)


def catalogue_with(*cards):
    return Catalogue([*load_catalogue().tables, *cards])


def bill(cards, meter=None, term=None, **fields):
    """A site on the first of the cards, unless `fields` name another operator."""
    cards = cards if isinstance(cards, list) else [cards]
    if "operator" not in fields:
        fields = {"operator": "rate_card", "tariff": cards[0].tariff} | fields
    if meter is not None:
        fields["meter_file"] = meter.file_name
    conditions = Conditions(catalogue_with(*cards), TODAY, term and validate(Term, term))
    return price_site(SiteEntry(fields, meter), conditions)


def steady_load(kw=0, year=2023, zone="Europe/Dublin", spikes=()):
    """A year at one demand. `spikes` gives another kW to half-hours, by their aware start."""
    start = midnight(date(year, 1, 1), zone)
    kwh = np.full(midnight(date(year + 1, 1, 1), zone) - start, kw / 2)
    for moment, spike_kw in dict(spikes).items():
        kwh[int(moment.timestamp()) // 1800 - start] = spike_kw / 2
    return Profile("load.csv", zone, start, kwh)


def random_load(seed, year=2023, zone="Europe/Dublin", scale_kw=400):
    """Busy by day, with a level of its own in each thirty days."""
    empty, random = steady_load(0, year, zone), np.random.default_rng(seed)
    count = len(empty.import_kwh)
    shape = 1.2 - np.cos(np.arange(count) * 2 * np.pi / 48)
    levels = np.repeat(random.uniform(0.3, 1.3, 13), 1440)[:count]
    kwh = (shape * levels * random.gamma(9, 1 / 9, count) * scale_kw / 2).round(3)
    return Profile("load.csv", zone, empty.start, kwh)


def gas_days(kwh, spikes=()):
    days = np.full(365, float(kwh))
    for day, spike_kwh in dict(spikes).items():
        days[(day - date(2023, 1, 1)).days] = spike_kwh
    return GasDays("gas.csv", date(2023, 1, 1), days)


def amounts(priced):
    return [str(line.amount) for line in priced.lines]


def quantities(priced):
    """The sum of the quantities under each label."""
    sums = defaultdict(Decimal)
    for line in priced.lines:
        sums[line.charge.label] += line.quantity.value
    return {label: round(total, 6) for label, total in sums.items()}


def by_period(priced):
    return {line.period: round(line.quantity.value, 6) for line in priced.lines}


def notice_codes(priced):
    return {notice.code for notice in priced.notices}
