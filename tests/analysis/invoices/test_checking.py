from decimal import Decimal

import pytest

from tariffs.analysis.invoices import Invoice, check_invoice
from tariffs.analysis.invoices.checking import blank_invoice
from tariffs.errors import InputError
from tariffs.fields import validate
from tests.analysis.savings.sites import (
    CARD,
    FARM,
    FARM_USE,
    GAS,
    GRID,
    LARGE,
    load,
    months,
    subject,
)

MILL = LARGE | {"mic_kva": 8000, "months": months()}
DEMAND = FARM | {"group": "max_demand"}
NZ_LOAD = load(1, 200, zone="Pacific/Auckland")
OWN = {"own_charges": [{"label": "Fee", "per": per, "rate": 2} for per in ("day", "once", "kwh")]}
TERM = {"start": "2012-12-01", "months": 24, "escalation_percent": 3}
ESB_TERM = {"start": "2004-04-01", "months": 18}


def billed(site):
    """The invoice of a biller who takes the site to be `site`."""
    return [
        {"month": line.period, "charge": line.charge.label, "amount": line.amount}
        for line in site.bill.lines
    ]


def check(site, *rows):
    named = [
        dict(zip(("month", "charge", "amount"), row, strict=True))
        if isinstance(row, tuple)
        else row
        for row in rows
    ]
    return check_invoice(validate(Invoice, {"rows": named}), site)


@pytest.mark.parametrize(
    ("fields", "meter", "term"),
    [
        (MILL, None, None),
        (MILL | OWN, None, ESB_TERM),
        (MILL | {"also_pays": CARD}, None, None),
        (MILL | {"capacity_changes": [{"date": "2004-03-16", "mic_mw": 9}]}, None, None),
        (GRID | {"mic_kw": 900, "connected_from": "2004-02-10"}, load(1, 1000), None),
        (GAS | OWN, None, None),
        (GAS | OWN, None, TERM),
        (GAS | {"tariff": "2007/08"}, None, None),
        (DEMAND, NZ_LOAD, None),
        (
            {
                "operator": "rate_card",
                "tariff": CARD,
                "mic_kva": 90,
                "annual_mwh": 200,
                "peak_kw": 95,
            },
            None,
            None,
        ),
    ],
)
def test_a_correct_invoice_gives_no_finding(fields, meter, term):
    site = subject(fields, meter, term)
    result = check(site, *billed(site))
    assert {line.remark for line in result.lines} == {"Agrees."}
    assert sum(line.ours for line in result.lines) == site.bill.total
    assert not result.missing
    assert len(blank_invoice(site.bill)) == len(result.lines)


@pytest.mark.parametrize(
    ("fields", "meter", "mistake", "cause", "words"),
    [
        (MILL, None, {"mic_kva": 8800}, "mic", "8,800 kVA"),
        (MILL, None, {"mic_kva": None, "mic_kw": 9001}, "mic", "9,001 kW"),
        (MILL, None, {"mic_kva": 6000}, "mic", "5,264 to 6,578 kVA"),
        (GRID | {"mic_mw": "1.4"}, load(1, 1000), {"mic_mw": "0.9"}, "mic", "900 kW"),
        (GRID | {"mic_mw": "1.4"}, load(1, 1000), {"mic_mw": 14}, "mic", "14,000 kW"),
        (
            MILL | {"capacity_changes": [{"date": "2004-03-16", "mic_mw": 7}]},
            None,
            {"capacity_changes": None},
            "mic",
            "8,000 kVA",
        ),
        (MILL, None, {"voltage": "LV"}, "voltage", "losses of LV"),
        (MILL, None, {"tariff": "2005"}, "tariff_year", "2005"),
        (MILL, None, {"mic_kva": None, "mic_kw": 8000}, "kva_as_kw", "kVA taken as kW"),
        (MILL, None, {"schedule": "DTS-D2"}, "schedule", "DTS-D2"),
        (MILL | {"also_pays": CARD}, None, {"mic_kva": 8800}, "mic", "8,800 kVA"),
        (GAS, None, {"tariff": "2007/08"}, "tariff_year", "2007/08"),
        (GAS, None, {"mdq_mwh": 60}, "mdq", "60,000 kWh"),
        (DEMAND, NZ_LOAD, {"power_factor": 1}, "kva_as_kw", "power factor of 0.95"),
        (DEMAND | FARM_USE, None, {"group": "commercial"}, "group", "Commercial"),
        (DEMAND | FARM_USE, None, {"kva": 350}, "negotiated_kva", "350 kVA"),
    ],
)
def test_a_planted_mistake_is_found_and_named(fields, meter, mistake, cause, words):
    site, wrong = subject(fields, meter), subject(fields | mistake, meter)
    rows = [row | {"month": ""} if "/" in row["month"] else row for row in billed(wrong)]
    result = check(site, *rows)
    assert {line.cause for line in result.findings} == {cause}
    assert all(words in line.remark for line in result.findings)
    if not result.missing and cause != "mic":
        assert result.overcharge == wrong.bill.total - site.bill.total


def test_the_wrong_band_is_named():
    # Band 1 has flat rates: 157.6038 c on 54,790 kWh, and 0.3439 c on 10,000 MWh.
    result = check(subject(GAS), ("", "Capacity", "86,351.12"), ("", "commodity", "€34,390.00"))
    assert [line.cause for line in result.findings] == ["band", "band"]
    assert "band 1 (up to 73 MWh)" in result.findings[0].remark
    assert "€36,415.78 more than our price" in result.verdict


def test_the_wrong_band_in_a_projected_year():
    # Band 4's 42.9842 c on 54,790 kWh, 3% dearer.
    result = check(subject(GAS, term=TERM), ("2013/14", "Capacity", "24,257.57"))
    assert "band 4" in result.findings[0].remark


def test_last_years_rates_in_the_second_year_of_a_term():
    site = subject(MILL, term=ESB_TERM)
    february = [row for row in billed(subject(MILL)) if row["month"] == "2004-02"]
    result = check(site, *(row | {"month": "Feb 2005"} for row in february))
    assert {line.remark for line in result.lines} == {
        "Wrong tariff year: the rates of 2004 were used."
    }


def test_each_month_has_its_own_cause():
    mistakes = {"2004-02": {"voltage": "38kV"}, "2004-05": {"mic_kva": 9500}, "2004-06": {}}
    rows = [
        row
        for month, mistake in mistakes.items()
        for row in billed(subject(MILL | mistake))
        if row["month"] == month
    ]
    found = {(line.item.when, line.cause) for line in check(subject(MILL), *rows).findings}
    assert found == {("February 2004", "voltage"), ("May 2004", "mic")}


def test_a_monthly_total_alone_can_be_explained_and_beside_its_parts_is_not_counted_twice():
    wrong = [row for row in billed(subject(MILL | {"mic_kva": 9500})) if row["month"] == "2004-05"]
    total = ("May 2004", "Total", sum(row["amount"] for row in wrong))
    alone, beside = check(subject(MILL), total), check(subject(MILL), *wrong, total)
    assert [line.remark for line in alone.findings] == ["Wrong MIC: 9,500 kVA was used."]
    assert alone.overcharge == beside.overcharge > 0
    footed = check(subject(MILL), *wrong, *(row | {"month": ""} for row in wrong))
    assert footed.overcharge == alone.overcharge


def test_a_cent_of_rounding_agrees_and_an_odd_figure_gets_no_cause():
    site = subject(MILL)
    first = billed(site)[0]
    assert not check(site, first | {"amount": first["amount"] + Decimal("0.01")}).findings
    (odd,) = check(site, first | {"amount": first["amount"] + Decimal("0.30")}).findings
    assert (odd.cause, odd.difference) == ("", Decimal("0.30"))
    assert [line.cause for line in check(site, first, first).findings] == ["repeated"]


def test_a_charge_that_is_not_due_is_a_finding():
    (line,) = check(subject(MILL), ("Mar 2004", "Unauthorised usage", 600)).findings
    assert (line.ours, line.difference) == (0, 600)


def test_a_yearly_charge_billed_by_the_month():
    site = subject(GAS)
    twelfth, by_days = Decimal("5628.73"), Decimal("5736.67")
    assert not check(site, ("Jan 2013", "Capacity", twelfth)).findings
    assert not check(site, ("Jan 2013", "Capacity", by_days)).findings
    assert check(site, ("Feb 2013", "Capacity", by_days)).findings
    (month,) = check(site, ("Jan 2013", "Commodity", 2000)).lines
    assert month.ours is None
    assert "all twelve months" in month.remark
    year = [(f"2013-{n:02}", "Commodity", 1000 if n > 1 else "5780.63") for n in range(1, 13)]
    (whole,) = check(site, *year).lines
    assert (whole.item.when, whole.remark) == ("January 2013 to December 2013", "Agrees.")


def test_what_cannot_be_checked_is_never_said_to_agree():
    rows = [("Mar 2009", "Demand Network Transfer Charge", 1), ("Apr 2009", "Sytem services", 1)]
    result = check(subject(MILL), *rows)
    assert result.verdict == "Not checked: 2."
    assert "March 2009 is not among the months priced" in result.lines[0].remark
    assert "Did you mean “System services charge”?" in result.lines[1].remark


@pytest.mark.parametrize(
    ("row", "field"),
    [
        (("Marsh 2004", "Total", 1), "rows.0.month"),
        (("1 Mar 2004 to 30 Apr 2004", "Total", 1), "rows.0.month"),
        (("Mar 2004", "Total", "lots"), "rows.0.amount"),
        (("Mar 2004", "", 1), "rows.0.charge"),
        (("Mar 2004", "Total", ""), "rows"),
    ],
)
def test_bad_rows_are_refused_by_name(row, field):
    with pytest.raises(InputError) as caught:
        check(subject(MILL), row)
    assert [problem.field for problem in caught.value.problems] == [field]
