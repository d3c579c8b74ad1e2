"""Tables made from the model, and the quotes that use them."""

import json
from datetime import date
from decimal import Decimal

import pytest

from tariffs.catalogue import Catalogue, load_catalogue
from tariffs.catalogue.loading import table_record
from tariffs.catalogue.store import save_table
from tariffs.operators.otago.cost_model.allocation import allocate
from tariffs.operators.otago.cost_model.files import example_draft, model_of
from tariffs.operators.otago.cost_model.tables import free_year, site_fields
from tariffs.quotes.customer_copy import customer_copy
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Quote, SiteEntry, Term
from tariffs.quotes.records import quote_to_json
from tests.operators.otago.cost_model.small_network import HYDRO, MILL, small, small_table, table_of
from tests.operators.otago.quoting import amounts, bill_of, notices, refusal

CAPPED_MILL = MILL | {"corporate_cap": 3000}


def test_a_saved_table_is_derived_and_prices_later_quotes():
    save_table(small_table())
    bill = bill_of(group="domestic", km=7, winter_day_kwh=1000, summer_day_kwh=2000)
    assert bill.table.title == "2026/27 (derived)"
    assert bill.total == Decimal("297.60") + Decimal("33.33") + 15 + 30 + 40
    assert "derived_rates" in notices(bill)
    assert "illustrative" not in notices(bill)
    assert bill_of(**CAPPED_MILL).total == 11000


def test_a_major_customers_lines_show_their_working_and_the_cap():
    bill = bill_of(small_table(), **CAPPED_MILL)
    lines = {line.charge.code: line for line in bill.lines}
    assert lines["maintenance"].working == "4,000 + 200 × 20"
    assert lines["corporate_cap"].amount == -1000
    assert lines["corporate"].charge.source == "Pricing model 2026/27, Major Customers"
    assert "indicative" not in notices(bill)
    assert bill_of(small_table(), **MILL).total == 11000 + 1100


def test_a_generator_is_credited_and_need_not_give_its_use():
    unused = dict.fromkeys(("winter_day_kwh", "summer_day_kwh", "night_kwh"))
    bill = bill_of(small_table(), **HYDRO | unused)
    assert (amounts(bill)["avoided_transmission"], bill.total) == (-1500, 2350)


@pytest.mark.parametrize(
    ("site", "field"),
    [
        (MILL | {"night_kwh": None}, "night_kwh"),
        (MILL | {"max_demand_kva": None}, "max_demand_kva"),
        (MILL | {"negotiated_kva": 100}, "negotiated_kva"),
        (MILL | {"own_assets": None}, "own_assets"),
        (HYDRO | {"export_at_peak_kva": None}, "export_at_peak_kva"),
        (HYDRO | {"export_at_peak_kva": 101}, "export_at_peak_kva"),
        (HYDRO | {"export_kwh": 49_999}, "export_winter_day_kwh"),
        (HYDRO | {"corporate_cap": 1}, "corporate_cap"),
    ],
)
def test_an_individual_price_names_what_it_lacks_or_cannot_use(site, field):
    assert refusal(small_table(), **site).field == field


def test_a_term_shares_out_and_escalates_an_individual_price():
    term = Term(start="2026-04-01", months=24, escalation_percent=10)
    first, second = bill_of(small_table(), term=term, **HYDRO).parts
    assert (first.total, second.total) == (2350, 2585)
    halves = [
        bill_of(small_table(), term=Term(start=start, months=6), **CAPPED_MILL)
        for start in ("2026-04-01", "2026-10-01")
    ]
    assert abs(halves[0].total + halves[1].total - 11000) < Decimal("0.06")
    assert [amounts(half)["grid_energy"] > 0 for half in halves] == [True, False]


def test_the_example_is_marked_in_its_table_its_quotes_and_their_projections():
    table = table_of(allocate(model_of(example_draft())))
    term = Term(start="2027-04-01", months=12, escalation_percent=3)
    for site in (MILL, {"group": "domestic", "winter_day_kwh": 1, "summer_day_kwh": 1}):
        for bill in (bill_of(table, **site), bill_of(table, term=term, **site)):
            assert "illustrative" in notices(bill)
            assert "illustrative" in bill.tariff_text
    assert "Illustrative" in table.source


def test_an_average_is_offered_only_where_it_hides_each_customers_price():
    majors = [MILL | {"name": f"Mill {n}"} for n in range(3)]
    changes = {"transmission": 40_000, "corporate_cap": None}
    allocation = small(customers=majors, **changes)
    bill = bill_of(table_of(allocation), group="major", kva=750)
    assert bill.total == sum(share.requirement for share in allocation.customers)
    assert "indicative" in notices(bill)
    assert refusal(small_table(customers=majors[:2], **changes), group="major", kva=1).missing


def test_a_customers_file_holds_nothing_of_the_other_customers():
    allocation = allocate(model_of(example_draft() | {"name": "Board paper"}))
    model, table = allocation.model, table_of(allocation)
    mine, _, sawmill, hydro = allocation.customers
    quote = Quote(sites=(SiteEntry(site_fields(model, sawmill.customer, table.tariff)),))
    priced = price_quote(quote, Catalogue([table]), date(2026, 6, 1))
    stored = quote_to_json(customer_copy(priced).frozen())
    assert "Example sawmill" in stored
    secrets = ["Board paper", model.corporate_cap]
    for share in (mine, hydro):
        secrets += [share.requirement, share.capital_base]
        secrets += filter(None, share.customer.model_dump(exclude={"group"}).values())
    assert [each for each in secrets if f'"{each}"' in stored or f'"{each}.00"' in stored] == []
    assert not {"revenue", "quantity"} & {
        key for row in table_record(table)["rates"] for key in row
    }
    assert "generator" not in json.dumps(table_record(table))


def test_the_suggested_year_is_the_first_free_one_from_today():
    assert free_year(load_catalogue(), date(2027, 3, 31)).tariff == "2026/27"
    save_table(small_table())
    year = free_year(load_catalogue(), date(2027, 3, 31))
    assert (year.tariff, year.valid_from) == ("2027/28", date(2027, 4, 1))
