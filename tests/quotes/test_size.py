from dataclasses import replace

import pytest

from tariffs import api
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.quotes import priced as pricing
from tariffs.quotes import size
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Details, Quote, SiteEntry
from tests.documents.site_list.lists import write_days
from tests.pricing import TODAY, bundled

GAS = {"operator": "bgn", "aq_mwh": 1000, "mdq_mwh": 9}
POWER = {"operator": "esbng", "schedule": "DTS-D1", "voltage": "MV", "mic_kva": 2000}
POWER |= {"annual_mwh": 6000, "day_percent": 70, "peak_kw": 1500}
TERM = {"start": "2027-01-01", "months": 360, "escalation_percent": 2}
FEE = {"label": "Fee", "per": "day", "rate": 1}


def priced(sites, **details):
    quote = Quote(validate(Details, details), tuple(map(SiteEntry, sites)))
    return price_quote(quote, bundled(), TODAY)


@pytest.fixture
def tried(monkeypatch):
    """The index of each site as it is priced."""
    indexes, price = [], pricing.outcomes_of
    monkeypatch.setattr(pricing, "outcomes_of", lambda *a: indexes.append(a[2]) or price(*a))
    return indexes


def test_a_quote_too_large_is_refused_after_a_few_sites_with_what_would_fit(tried):
    with pytest.raises(InputError, match=r"4,320,000 lines.*quotes of 660 sites or fewer"):
        api.price({"sites": [POWER] * 3000, "term": TERM})
    assert len(tried) <= 25


def test_every_option_counts(monkeypatch):
    monkeypatch.setattr(size, "MOST_LINES", 3000)
    options = [{"name": str(months), "term": {"months": months}} for months in (12, 24, 36)]
    assert not priced([POWER] * 20, term=TERM | {"months": 36}).unpriced
    with pytest.raises(InputError, match="too large"):
        priced([POWER] * 20, term=TERM, options=options)


def test_the_limit_is_exact_and_no_site_is_priced_twice(monkeypatch, tried):
    sites = [GAS] * 90 + [POWER] * 10
    monkeypatch.setattr(size, "MOST_LINES", 90 * 2 + 10 * 48)
    assert [bill.name for bill in priced(sites).bills] == [f"Site {n + 1}" for n in range(100)]
    assert sorted(tried) == [*range(100)]
    with pytest.raises(InputError, match="too large"):
        priced([*sites, GAS])


def test_one_large_site_refuses_nothing_wherever_it_stands(monkeypatch):
    monkeypatch.setattr(size, "MOST_LINES", 39 * 2 + 48)
    for place in range(40):
        assert not priced([GAS] * place + [POWER] + [GAS] * (39 - place)).unpriced


def test_charges_added_for_every_site_count(monkeypatch):
    before = priced([GAS] * 30)
    monkeypatch.setattr(size, "MOST_LINES", 80)
    with pytest.raises(InputError, match="too large"):
        before.with_own_charges(validate(Details, {"own_charges": [FEE]}))


def test_a_quote_that_was_sent_opens_whatever_its_size_but_cannot_grow(monkeypatch):
    sent = priced([GAS] * 3).frozen()
    monkeypatch.setattr(size, "MOST_LINES", 1)
    assert len(price_quote(sent, bundled(), TODAY).bills) == 3
    with pytest.raises(InputError, match="too large"):
        price_quote(replace(sent, sites=sent.sites * 2), bundled(), TODAY)


def test_reading_stops_once_the_meter_files_fill_a_quote(monkeypatch, tmp_path):
    files = [str(write_days(tmp_path / f"{n}.csv", 100)) for n in range(12)]
    monkeypatch.setattr(size, "MOST_MEMORY", 1390)
    assert api.price({"sites": [{"operator": "bgn", "meter_file": files[0]}] * 6})
    with pytest.raises(InputError, match="first 10 sites with a meter file"):
        api.price({"sites": [{"operator": "bgn", "meter_file": file} for file in files]})


def test_running_out_of_memory_is_told_in_a_sentence(monkeypatch):
    monkeypatch.setattr(pricing, "outcomes_of", lambda *_: bytes(2**60))
    with pytest.raises(InputError, match="too little free memory"):
        api.price({"sites": [GAS]})
