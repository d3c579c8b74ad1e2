"""What the customer is told, whichever document shows it."""

from decimal import Decimal

import pytest

from tariffs.documents.content import Document
from tariffs.documents.tabulation import Figure
from tests.documents import offers
from tests.documents.offers import BOILERS, HALL, MARGIN, cents
from tests.documents.workbook import quotes
from tests.documents.workbook.quotes import FARM, FLOUR, GAS, OWN, THREE_YEARS, priced


def shown(table):
    """Each row's cells by its label. Of two rows with one label, the first."""
    return {str(label): [*map(str, cells)] for (label, *cells), _ in reversed(table.rows)}


def remarks(document):
    return [(*row.cells, row.look) for row in document.first_page[1].rows]


def test_totals_keep_own_charges_apart_and_invent_no_tax():
    own = [OWN[0], OWN[1], OWN[3]]
    document = Document(priced([GAS | {"own_charges": own}, FARM], tax_percent={"EUR": "13.5"}))
    offer, totals = shown(document.first_page[0]), shown(document.totals[0])
    assert [cell for cells in reversed(totals.values()) for cell in cells] == [
        *("€435,115.34", "€350,790.00", "€84,325.34", "€58,740.57", "€493,855.91")
    ]
    assert offer["Cost a year, before GST"] == ["NZ$4,806.81"]
    assert not any("GST at" in label for label in (*offer, *totals))
    rates = [offer[label] for label in ("Supply", "Standing charge", "Set-up (once)")]
    assert rates == [["€0.035/kWh"], ["€45.00/month"], ["€250.00"]]


def test_the_cost_the_saving_and_the_present_cost_add_up_as_shown():
    rows = {
        str(row.cells[0]): row.cells[1:]
        for row in Document(offers.three_options()).first_page[0].rows
    }
    labels = ("Cost a year, before VAT", "Saving a year", "On your present rates")
    for cost, saving, present in zip(*(rows[label] for label in labels), strict=True):
        assert cost.value + saving.value == present.value


def test_a_saving_at_some_sites_or_below_zero_is_called_so():
    offer = Document(offers.mixed()).first_page[0]
    (row,) = [row for row in offer.rows if str(row.cells[0]).startswith("Saving a year")]
    assert (row.cells[0], row.look) == (
        "Saving a year at 1 of 2 sites (a minus costs more)",
        "plain",
    )
    assert "On your present rates" not in shown(offer)


def test_rates_that_differ_by_site_are_a_range_and_each_site_has_its_own():
    document = Document(offers.tender(6))
    assert shown(document.first_page[0])["Supply"][0] == "14.48 to 14.88 p/kWh"
    rates = [str(cell) for row in document.site_tables[1].rows[2:3] for cell in row.cells]
    assert rates == ["", "", "at", "14.58 p/kWh", "14.46 p/kWh", "14.34 p/kWh"]


def test_two_charges_of_one_name_are_both_shown():
    own = [cents("Supply", "kwh", 4), cents("Supply", "kwh", 4)]
    offer = Document(priced([GAS | {"own_charges": own}, GAS])).first_page[0]
    assert [row.cells[0] for row in offer.rows[-2:]] == ["Supply (1 site)"] * 2


def test_only_projected_years_are_marked_and_the_years_add_up():
    quote = priced([GAS], term=THREE_YEARS | {"months": 90})
    document = Document(quote)
    *years, total = document.totals[0].rows
    assert ["(projected)" in row.cells[0] for row in years] == [False] + [True] * 7
    assert (
        sum(row.cells[1].value for row in years) == total.cells[1].value == quote.totals["EUR"].net
    )
    (said,) = [text for text, _ in remarks(document) if "projected" in text]
    assert said.startswith("From 1 October 2013,") and "raised by 3% a year" in said


@pytest.mark.parametrize(
    ("sites", "details", "label"),
    [
        ([FLOUR | {"connected_from": "2004-07-01"}], {}, "Cost for part of a year"),
        (
            [FLOUR | {"connected_from": "2004-07-01"}, GAS],
            {},
            "Cost for a year or, at some sites, less",
        ),
        ([GAS], {"term": THREE_YEARS | {"months": 6}}, "Cost over the term"),
    ],
)
def test_a_part_year_is_not_called_a_year_or_scaled_up(sites, details, label):
    quote = priced(sites, **details)
    (cost,) = shown(Document(quote).first_page[0])[f"{label}, before VAT"]
    assert Decimal(cost[1:].replace(",", "")) == quote.totals["EUR"].net


def test_a_stacked_site_names_each_network_with_its_mark():
    document = Document(priced([FLOUR | {"also_pays": "Fictional Networks 2004"}]))
    assert document.site_tables[0].about.endswith(
        "ESB National Grid, 2004; Fictional Networks, 2004 (fictional example)"
    )


def test_twelve_months_of_a_capacity_are_one_capacity_at_a_years_rate():
    (table,) = Document(priced([FLOUR])).site_tables
    assert len(table.rows) == 5
    assert shown(table)["Network capacity charge"] == ["1.773 MW", "€16,033.59/MW", "€28,429.20"]


@pytest.mark.parametrize(
    "term", [None, {"start": "2005-11-17", "months": 12, "escalation_percent": 2}]
)
def test_each_sites_rows_add_up_and_quantity_times_rate_gives_each(term):
    quote = priced(quotes.every_kind(), term=term)
    for table, bill in zip(Document(quote).site_tables, quote.bills, strict=True):
        charges = [row.cells[1:] for row in table.rows if row.look == "plain"]
        assert sum(amount.value for _, _, amount in charges) == bill.total
        for quantity, rate, amount in charges:
            assert isinstance(rate, Figure)
            in_cents = rate.after.startswith((" c/", "%"))
            product = quantity.value * rate.value / (100 if in_cents else 1)
            assert abs(product - amount.value) <= Decimal("0.07")


def test_a_note_for_each_of_many_sites_is_counted_first_and_given_at_each():
    sites = [FARM | {"name": f"Farm {n}", "max_demand_kva": 60 + n} for n in range(40)]
    document = Document(priced([GAS, *sites]))
    ((about, text, look),) = [each for each in remarks(document) if "above the capacity" in each[1]]
    assert (about, look) == ("40 sites", "warning")
    assert text.startswith("At Farm 0, for example: The demand of 60 kVA")
    assert any("demand of 99 kVA" in note for note in document.site_tables[40].notes)
    notes = document.appendices()[0].rows
    last = [notes[int(number) - 1][2] for number in document.notes_on(41).split(", ")]
    assert any("demand of 99 kVA" in text for text in last)


def test_a_warning_of_one_option_names_it():
    said = [text for _, text, _ in remarks(Document(offers.mixed())) if "not whole years" in text]
    assert said[0].endswith("(Only for Half a year and From April.)")


def test_remedies_and_doubts_about_typing_stay_with_the_seller():
    quote = offers.three_options([HALL, BOILERS | {"aq_kwh": 12}], options=[], own_charges=[])
    notices = [notice for bill in quote.bills for notice in bill.notices]
    assert "implausible" in {notice.code for notice in notices}
    document = Document(quote)
    said = str([*document.first_page, *document.site_tables, *document.appendices()])
    assert "Only network charges are priced" in said and "too little" not in said
    assert not any(notice.remedy in said for notice in notices if notice.remedy)


def test_a_commission_is_stated_only_if_the_seller_chooses():
    assert "ommission" not in str(Document(offers.three_options()).first_page)
    seller = {"discloses_commission": True}
    own = [MARGIN, cents("Fee", "day", 10, hidden=True)]
    statement = Document(offers.three_options(seller=seller, own_charges=own)).first_page[-1]
    # 960,000 kWh at 0.6p, and 365 days at 10p.
    assert shown(statement)["12 months"] == ["£5,796.50 over the term, equal to 0.604 p/kWh"]
    assert len(statement.rows) == 3
    assert "ommission" not in str(
        Document(offers.three_options(seller=seller, own_charges=[])).first_page
    )


def test_a_long_message_is_cut_on_the_first_page_and_follows_in_full():
    message = "\n".join(f"{n}. Thank you." for n in range(1, 30))
    document = Document(priced([GAS], message=message))
    assert document.message.endswith("6. Thank you.… (see “In full”)")
    (in_full,) = [section for section in document.appendices() if section.title == "In full"]
    assert [text for _, text in in_full.rows] == message.splitlines()


def test_the_chart_has_the_groups_that_the_window_shows():
    (chart,) = Document(offers.two_sites_for_two_years()).breakdowns
    groups = ("Supply", "Distribution", "Transmission", "Levies")
    assert set(chart.largest) == {
        f"{g} ({fuel})" for g in groups for fuel in ("electricity", "gas")
    }
