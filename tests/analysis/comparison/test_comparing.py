from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.analysis.comparison.alternatives import alternative, compare_alternatives
from tariffs.analysis.comparison.bills import compare_bills
from tariffs.analysis.comparison.differences import paired_sites, site_differences, sums_by_currency
from tariffs.analysis.comparison.quotes import Side, compare_quotes
from tariffs.analysis.comparison.repricing import drift, drift_remark, on_current_tables
from tariffs.catalogue import load_catalogue
from tariffs.errors import InputError
from tariffs.quotes.quote import QuotedLine, QuotedSite
from tariffs.sections import cell_text
from tests.library.quotes import BOILER, FARM, MILL, TODAY, WORKS, priced, priced_again

YEAR = {"annual_mwh": 40000, "day_percent": 60, "peak_mw": 9}


def texts(rows):
    return [[cell_text(cell) for cell in row] for row in rows]


def compared(before, after):
    return compare_quotes("Both", Side.calculated("Old", before), Side.calculated("New", after))


def test_tariff_years_side_by_side():
    quote = priced()
    options = [(year, alternative(quote, 0, {"tariff": year})) for year in ("2012/13", "2007/08")]
    headline, (section,), (chart,) = compare_bills("Years", options)
    # 2007/08, band 2: the publication's second worked example is €73,348.
    assert texts(section.totals)[0][1:] == ["€84,325.34", "€73,347.54", "-€10,977.80"]
    assert [row[0] for row in section.rows] == ["Capacity charge", "Commodity charge"]
    assert headline == "“2007/08” costs €10,977.80 less a year than “2012/13”."
    assert [sum(parts) for parts in zip(*chart.parts.values(), strict=True)] == [
        bill.total for _, bill in options
    ]
    assert any(note.startswith("2007/08: The 2007/08 tariff ended") for note in section.notes)


def test_a_chart_of_many_charges_keeps_its_totals():
    quote = priced(BOILER, MILL)
    chart = compared(quote, quote).charts[0].at_most(3)
    assert list(chart.parts) == ["Capacity charge", "Network capacity charge", "All others"]
    assert sum(part[0] for part in chart.parts.values()) == quote.totals["EUR"].net


def test_currencies_are_never_set_against_each_other():
    with pytest.raises(InputError, match="EUR and NZD cannot be compared"):
        compare_bills("Mixed", [(bill.name, bill) for bill in priced(BOILER, FARM).bills])
    totals = texts(compared(priced(BOILER), priced(FARM | {"name": "Boiler"})).sections[0].totals)
    assert totals[0] == ["Total in EUR, before tax", "€84,325.34", "€0.00", "-€84,325.34"]
    assert totals[1][:2] == ["Total in NZD, before tax", "NZ$0.00"]


@pytest.mark.parametrize(
    ("site", "changes", "as_typed"),
    [
        (MILL, {"mic_mw": "3"}, MILL | {"mic_kva": None, "mic_mw": 3}),
        (MILL, {"voltage": "38kV"}, MILL | {"voltage": "38kV"}),
        (MILL, {"schedule": "DTS-T"}, MILL | {"schedule": "DTS-T", "voltage": None}),
        (WORKS | YEAR, {"voltage": "MV"}, WORKS | YEAR | {"schedule": "DTS-D1", "voltage": "MV"}),
        (
            BOILER,
            {"load_factor_percent": 40},
            BOILER | {"mdq_mwh": None, "load_factor_percent": 40},
        ),
    ],
)
def test_an_alternative_is_the_site_as_one_would_type_it(site, changes, as_typed):
    quote = priced(site)
    assert alternative(quote, 0, changes).total == priced(as_typed).bills[0].total
    assert alternative(quote, 0, changes).total != quote.bills[0].total


def test_projected_years_are_marked_and_still_line_up():
    def over(percent):
        return priced(term={"start": "2012-10-01", "months": 24, "escalation_percent": percent})

    options = [("Flat", over(0).bills[0]), ("Rising", over(10).bills[0])]
    section = compare_bills("Escalation", options).sections[0]
    assert [row[0] for row in section.rows] == [
        "Capacity charge (projected)",
        "Commodity charge (projected)",
    ]
    lines = texts(compared(over(0), over(10)).sections[1].rows)
    assert [(row[2], row[5]) for row in lines] == [
        ("Capacity charge (projected)", "€6,754.47"),
        ("Commodity charge (projected)", "€1,678.07"),
    ]


def test_revisions_show_changed_added_removed_and_unpriced_sites():
    before = priced(BOILER, FARM, MILL, WORKS | YEAR, tax_percent={"EUR": 10})
    sites = [
        MILL | {"name": "Renamed"},
        BOILER | {"aq_mwh": 11000},
        WORKS,
        FARM | {"name": "B", "km": 1},
    ]
    headline, (summary, lines), _ = compared(before, priced(*sites, tax_percent={"EUR": 20}))
    assert {row[0] for row in lines.rows} == {"Boiler", "Farm", "B"}
    assert texts(lines.rows)[0][2:] == ["Commodity charge", "€16,780.63", "€18,458.70", "€1,678.07"]
    assert summary.notes[:3] == [
        "Left out of both sides, having no price on one: Works.",
        "Only in “New”: B.",
        "Only in “Old”: Farm.",
    ]
    assert summary.totals[1][0] == "Total in EUR, with tax at 10%, then 20%"
    assert "Sites with no price are left out: Works" in headline


LINES = st.builds(
    QuotedLine,
    st.sampled_from("ab"),
    st.sampled_from(["A", "A (projected)", "B"]),
    st.sampled_from(["2004-01", "2004-02", "2005-01", "2007/08", "2012/13", "Year 1"]),
    st.decimals(-99, 99, places=2),
)
SITES = st.lists(
    st.builds(
        QuotedSite,
        st.sampled_from("xyX"),
        st.sampled_from(["EUR", "NZD"]),
        st.lists(LINES).map(tuple),
    ),
    max_size=4,
)


@given(SITES, SITES)
def test_every_cent_of_both_sides_is_in_the_differences_once(before, after):
    lines = [n for pair in paired_sites(before, after) for n in site_differences(*pair)]
    for currency in ("EUR", "NZD"):
        assert sums_by_currency(lines).get(currency, (0, 0)) == tuple(
            sum(line.amount for site in side if site.currency == currency for line in site.lines)
            for side in (before, after)
        )


def test_repricing_moves_to_the_current_table_line_by_line():
    sent = priced_again(priced(BOILER | {"tariff": "2007/08"}, FARM).frozen())
    fresh = priced_again(on_current_tables(sent, load_catalogue(), TODAY), date(2027, 5, 6))
    changed = texts(compared(sent, fresh).sections[1].rows)
    assert [row[:3] for row in changed] == [
        ["Boiler", "2007/08, now 2012/13", "Capacity charge"],
        ["Boiler", "2007/08, now 2012/13", "Commodity charge"],
    ]
    assert (fresh.bills[0].total, fresh.conditions.day) == (Decimal("84325.34"), date(2027, 5, 6))


def test_a_stored_price_that_differs_from_todays_is_told():
    frozen = priced().frozen()
    assert drift(priced_again(frozen)) is None
    (site,) = frozen.saved.prices
    lines = (site.lines[0]._replace(amount=site.lines[0].amount - 5), site.lines[1])
    older = replace(frozen, saved=frozen.saved._replace(prices=(site._replace(lines=lines),)))
    assert "“Calculated today” comes to €5.00 more than “As quoted”" in drift_remark(
        priced_again(older)
    )


@pytest.mark.parametrize(
    ("changes", "charged"),
    [
        ({"mic_mw": 13}, []),
        ({"mic_kva": 12000}, ["2004-02"]),
        ({"mic_mw": "10.5"}, ["2004-01", "2004-02"]),
        ({"tariff": "2004"}, ["2004-01", "2004-02"]),
    ],
)
def test_typed_energy_above_the_mic_is_not_charged_under_a_mic_that_covers_it(changes, charged):
    months = [
        {"month": month, "day_mwh": 2400, "night_mwh": 1100, "peak_mw": peak_mw, "excess_mwh": 3}
        for month, peak_mw in (("2004-01", 11), ("2004-02", 12))
    ]
    quote = priced({"operator": "esbng", "schedule": "DTS-T", "mic_mw": 10, "months": months})
    lines = alternative(quote, 0, changes).lines
    assert [n.period for n in lines if n.charge.code == "unauthorised_usage"] == charged
    (section,) = compare_alternatives(quote, 0, [changes]).sections
    assert any("as typed" in note for note in section.notes) == ("tariff" not in changes)


def test_a_year_without_a_transmission_table_saves_no_transmission_charges():
    site = {"operator": "gb_electricity", "region": "23", "tariff": "2026/27", "annual_kwh": 30000}
    quote = priced(site)
    later = alternative(quote, 0, {"tariff": "2027/28"})
    before = sum(x.amount for x in quote.bills[0].lines if x.charge.group == "Distribution")
    headline, (section,), _ = compare_alternatives(quote, 0, [{"tariff": "2027/28"}])
    assert [cell.amount for cell in section.totals[0][1:3]] == [before, later.total]
    assert headline.endswith("Transmission charges are left out of every column.")


def test_a_warning_for_the_seller_alone_leaves_no_blank_note():
    slip = {"operator": "bgn", "tariff": "2012/13", "aq_mwh": 850_000, "load_factor_percent": 50}
    quote = priced(slip)
    assert quote.bills[0].has_notice("implausible")
    _, (section,), _ = compare_alternatives(quote, 0, [{"tariff": "2007/08"}])
    assert all(section.notes)
    assert not any("Did you mean" in note for note in section.notes)
