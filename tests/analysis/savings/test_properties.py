"""What holds for all advice, whatever the site."""

import json
from dataclasses import replace
from decimal import Decimal

from hypothesis import given, reject, settings
from hypothesis import strategies as st

from tariffs.analysis.savings import Assumptions, advise_site
from tariffs.analysis.savings.ranking import advice_record
from tariffs.errors import InputError
from tariffs.quotes.site_pricing import price_site
from tests.analysis.savings.sites import CARD, gas_days, load, subject


def figures(low, high, places=3):
    return st.integers(int(low * 10**places), int(high * 10**places)).map(
        lambda whole: Decimal(whole).scaleb(-places)
    )


@st.composite
def usage(draw, peak_mw, zone="Europe/Dublin", export_kw=None):
    kind = draw(st.sampled_from(["year", "months", "kilo", "meter"]))
    if kind == "meter":
        count = draw(st.sampled_from([2, 12, 12]))
        seed = draw(st.integers(0, 99))
        meter = load(seed, float(peak_mw) * 800, months=count, zone=zone, export_kw=export_kw)
        return {"meter_scale_to_year": draw(st.booleans())}, meter
    mwh = peak_mw * draw(st.integers(50, 500))
    if kind == "year":
        day_percent = draw(st.integers(40, 100))
        return {"annual_mwh": mwh * 12, "day_percent": day_percent, "peak_kw": peak_mw * 1000}, None
    energy, peak, scale = ("kwh", "peak_kw", 1000) if kind == "kilo" else ("mwh", "peak_mw", 1)
    rows = [
        {"month": f"2004-{n:02}", f"day_{energy}": mwh * scale * Decimal("0.7")}
        | {"night_mwh": mwh / 4, peak: peak_mw * scale * draw(figures(0.8, 1, 2))}
        | {"excess_mwh": draw(st.sampled_from([None] * 20 + [2]))}
        for n in range(1, draw(st.sampled_from([1, 12])) + 1)
    ]
    return {"months": rows}, None


@st.composite
def with_a_mic(draw):
    peak_mw = draw(st.one_of(figures(0.05, 0.7), figures(1, 40)))
    mic_mw = round(peak_mw * draw(figures(0.7, 3, 2)), 3)
    name, scale = draw(st.sampled_from([("mic_mw", 1), ("mic_kw", 1000), ("mic_kva", 1000)]))
    generator = {"mec_mw": peak_mw * draw(figures(0.5, 3, 1)), "location_rate": 2000}
    esb, card = {"operator": "esbng", "tariff": "2004"}, {"operator": "rate_card", "tariff": CARD}
    site = draw(
        st.sampled_from(
            [
                esb | {"schedule": "DTS-T"},
                esb | {"schedule": "DTS-D1", "voltage": "LV"},
                esb | {"schedule": "DTS-D2", "voltage": "MV"},
                esb | {"voltage": "MV"},
                esb | {"voltage": "MV", "also_pays": CARD},
                esb | {"schedule": "GTS-D", "voltage": "38kV"} | generator,
                esb | {"schedule": "ATS-T"} | generator,
                card,
                card | {"voltage": "MV", "also_pays": "esbng 2004", "power_factor": "0.9"},
            ]
        )
    )
    if site["operator"] == "esbng":
        revision = {"date": "2004-02-10", "mic_mw": mic_mw * draw(figures(0.8, 1.5, 1))}
        extras = [{"capacity_changes": [revision]}, {"connected_from": "2004-01-20"}]
        extras += [extras[0] | {"mic_changes_apply": "next_period"}, {}, {}, {}]
        site = site | draw(st.sampled_from(extras))
    used, meter = draw(usage(peak_mw, export_kw=300 if "mec_mw" in site else None))
    return site | {name: mic_mw * scale} | used, meter, "2004-04-01"


@st.composite
def gas(draw):
    site = {"operator": "bgn", "tariff": draw(st.sampled_from(["2005/06", "2012/13"]))}
    if not draw(st.integers(0, 4)):
        return site, gas_days(), "2012-12-01"
    aq_mwh = draw(st.sampled_from([73, 5000, 14653, 57500])) * draw(figures(0.9, 1.1))
    percent = draw(st.integers(20, 100))
    mdq_mwh = round(aq_mwh / 365 * 100 / percent, 3)
    peaks = [{"mdq_mwh": mdq_mwh}, {"mdq_kwh": mdq_mwh * 1000}, {"load_factor_percent": percent}]
    return site | {"aq_mwh": aq_mwh} | draw(st.sampled_from(peaks)), None, "2012-12-01"


@st.composite
def lines(draw):
    kva = draw(st.integers(5, 600))
    group = draw(
        st.sampled_from(["domestic", "commercial", "max_demand", "street_lights", "major"])
    )
    site = {"operator": "otago", "group": group, "kva": kva, "km": draw(st.integers(0, 30))}
    if draw(st.booleans()):
        return site, load(kva, kva * 0.5, zone="Pacific/Auckland"), "1999-06-01"
    site |= {"winter_day_kwh": kva * 500, "summer_day_kwh": kva * draw(st.integers(0, 900))}
    extras = [{}, {"max_demand_kva": kva * draw(figures(0.2, 1.3, 2))}]
    extras.append(extras[1] | {"negotiated_kva": kva // 2 + 1, "penalty_rate": 90})
    return site | draw(st.sampled_from(extras)), None, "1999-06-01"


OWN = [
    {"label": "Supply", "per": "kwh", "rate": "0.11"},
    {"label": "Discount", "per": "percent", "rate": "-3.5"},
]
AMOUNTS = st.builds(
    Assumptions,
    headroom_percent=figures(0, 30, 1),
    trim_percent=st.integers(0, 40),
    shift_percent=st.integers(0, 100),
)


@settings(max_examples=200)
@given(
    st.one_of(with_a_mic(), with_a_mic(), gas(), lines()),
    st.sampled_from([[], OWN]),
    st.sampled_from([0, 0, 7, 24]),
    AMOUNTS,
)
def test_applying_a_change_lowers_the_total_by_exactly_its_saving(drawn, own, months, amounts):
    fields, meter, start = drawn
    term = {"start": start, "months": months, "escalation_percent": 3} if months else None
    try:
        priced = subject(fields | {"own_charges": own}, meter, term)
    except InputError:
        reject()
    site = advise_site(priced, amounts, with_curve=not months)
    (record,) = json.loads(json.dumps(advice_record([site])))["sites"]
    assert record["advice"], "a site with nothing to gain is told so"
    for advice, listed in zip(site.advice, record["advice"], strict=True):
        entry = replace(priced.entry, fields={**priced.entry.fields, **listed["change"]})
        after = price_site(entry, priced.conditions)
        assert priced.bill.total - after.total == Decimal(listed["yearly_saving"])
        assert bool(listed["change"]) == (Decimal(listed["yearly_saving"]) > 0)
        if advice.kind == "saving":
            (_, before), (_, changed) = site.compared(advice)
            assert before.total - changed.total == advice.worth > 0
            assert abs(changed.energy_kwh - before.energy_kwh) < Decimal("0.01")
            assert advice.assumption
        if advice.code == "mic" and "capacity_changes" not in fields:
            assert not {"over_mic", "over_capacity"} & {notice.code for notice in after.notices}
