"""LibreOffice works every formula out afresh, and must come to the core's cents."""

import re
from decimal import Decimal
from functools import cache

import openpyxl
import pytest

from tariffs.documents.workbook import save_workbook
from tariffs.documents.workbook.stored import read_workbook
from tariffs.quotes.customer_copy import customer_copy
from tariffs.quotes.records import quote_to_json
from tests.documents import offers
from tests.documents.workbook import quotes
from tests.documents.workbook.quotes import FARM, FLOUR, GAS, OWN, TAX, THREE_YEARS, priced
from tests.documents.workbook.sheets import (
    assert_equals_core,
    converted,
    edited,
    pdf_pages,
    records,
    smallest_letters,
    tampered,
    texts,
)

BROKEN_TERM = {"start": "2005-11-17", "months": 17, "escalation_percent": "2.5"}
LONG_TERM = {"start": "2012-10-01", "months": 360, "escalation_percent": 3}
SHED = FARM | {"name": "Shed", "group": "max_demand", "kva": 300, "max_demand_kva": 220}
SMALL_MILL = FLOUR | {"schedule": "DTS-D2", "own_charges": OWN}
TYPED = [GAS | {"own_charges": OWN}, FLOUR, SHED]
GRID = {"operator": "esbng", "schedule": "DTS-T", "meter": quotes.plant()}
MAKER = GRID | {"schedule": "ATS-T", "mec_mw": 17, "location_rate": 400}
WIND = {"operator": "esbng", "schedule": "GTS-D", "voltage": "MV", "location_rate": 300}
# A site, and a figure with a value at which other rules apply.
EDGES = {
    "Gas, up": (GAS, "Annual quantity", 14653.001),
    "Gas, down": (GAS, "Annual quantity", 73),
    "Mill": (FLOUR, "MIC", 526),
    "Shed": (SHED, "Maximum demand", 100),
    "Below its peak": (GRID | {"mic_mw": 6}, "MIC", 4.9),
    "Over its MIC": (GRID | {"mic_mw": 4}, "MIC", 4.1),
    "Importer": (MAKER | {"mic_mw": 17}, "MIC", 16.9),
    "Exporter": (MAKER | {"mic_mw": 6}, "MEC", 6),
    "Small wind": (WIND | {"mec_mw": 9}, "MEC", 10),
    "Large wind": (WIND | {"mec_mw": 10}, "MEC", 9.99),
}
QUOTES = {
    "year": lambda: priced([*quotes.every_kind(), *quotes.only_for_a_year()], tax_percent=TAX),
    "term": lambda: priced(quotes.every_kind(), term=BROKEN_TERM, tax_percent={"NZD": 15}),
    "one_month": lambda: priced([GAS], term={"start": "2012-10-05", "months": 1}),
    "long_term": lambda: priced([GAS, FARM, SMALL_MILL], term=LONG_TERM),
    "half_cents": lambda: priced(quotes.on_half_cents(), tax_percent={"EUR": 50}),
    "hostile": quotes.hostile,
    "unmetered": lambda: priced(typed_kinds(), term=BROKEN_TERM),
    "edges": lambda: priced([site | {"name": name} for name, (site, _, _) in EDGES.items()]),
    "options": offers.three_options,
    "mixed": offers.mixed,
    "all_in": lambda: offers.two_sites_for_two_years(all_in=True),
    "bills": offers.from_bills,
    "typed": lambda: priced(TYPED, term=THREE_YEARS, **quotes.LETTER),
}
WITHIN = {
    ("Inputs", "Boiler house", "Annual quantity"): 14653,
    ("Inputs", "Boiler house", "Peak day, MDQ"): 81.25,
    ("Inputs", "Boiler house", "Own charge 1: Supply"): 0.0412,
    ("Inputs", "Flour mill", "MIC"): 3100,
    ("Inputs", "Flour mill", "Used by day"): 61.5,
    ("Inputs", "Shed", "Distance"): 3,
    ("Inputs", "Whole quote", "VAT on EUR"): 23,
}
OUTSIDE = {("Inputs", name, figure): value for name, (_, figure, value) in EDGES.items()}
ONE_OPTION = {("Inputs", "24 months", "Own charge 3: Standing charge"): 80}
ONE_BILL = {("Inputs", "Bakery", 7000): 9100}
RATE = {("Rates", "2012/13", "Band 2 capacity rate, b"): 0}


def typed_kinds():
    return [site for site in quotes.every_kind() if "meter" not in site]


def raised(figures):
    """With every number in it 1% higher."""
    if isinstance(figures, dict):
        return {name: raised(value) for name, value in figures.items()}
    if isinstance(figures, list):
        return [raised(each) for each in figures]
    is_number = re.fullmatch(r"-?[\d.]+", str(figures))
    return Decimal(str(figures)) * Decimal("1.01") if is_number else figures


def with_raised_inputs(path):
    book = openpyxl.load_workbook(path)
    for row in book["Inputs"].iter_rows(min_row=4):
        row[4].value *= 1.01
    book.save(path.with_stem("raised"))
    return path.with_stem("raised")


@cache
def quote(name):
    return QUOTES[name]()


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    paths = {name: folder / f"{name}.xlsx" for name in QUOTES}
    for name, path in paths.items():
        save_workbook(quote(name), path)
    typed, amount = paths["typed"], b",8),2)</f><v>67544.71<"
    copies = [
        edited(typed, "within", WITHIN),
        edited(paths["edges"], "outside", OUTSIDE),
        with_raised_inputs(paths["unmetered"]),
        edited(typed, "rate", RATE),
        edited(paths["options"], "one_option", ONE_OPTION),
        edited(paths["bills"], "one_bill", ONE_BILL),
        tampered(typed, "wrong_value", amount, b",8),2)</f><v>67544.72<"),
        tampered(typed, "wrong_formula", amount, b",8),1)</f><v>67544.71<"),
    ]
    return paths | {path.stem: path for path in copies}


@pytest.fixture(scope="module")
def recalculated(saved):
    return converted(list(saved.values()))


@pytest.mark.parametrize("name", QUOTES)
def test_stored_values_equal_the_core(saved, name):
    assert_equals_core(saved[name], quote(name))


@pytest.mark.parametrize("name", QUOTES)
def test_recalculation_equals_the_core(recalculated, name):
    assert_equals_core(recalculated[name], quote(name))
    assert not any(row["Check"] for row in records(recalculated[name], "Inputs"))
    assert not any("changed" in text for text in texts(recalculated[name], "Quote"))


def test_a_wrong_stored_value_is_seen_and_recalculation_replaces_it(saved, recalculated):
    with pytest.raises(AssertionError):
        assert_equals_core(saved["wrong_value"], quote("typed"))
    assert_equals_core(recalculated["wrong_value"], quote("typed"))


def test_a_wrong_formula_is_seen_behind_a_right_stored_value(saved, recalculated):
    assert_equals_core(saved["wrong_formula"], quote("typed"))
    with pytest.raises(AssertionError):
        assert_equals_core(recalculated["wrong_formula"], quote("typed"))


def test_inputs_changed_within_their_bands_give_the_cores_new_price(recalculated):
    own = [OWN[0] | {"rate": "0.0412"}, *OWN[1:]]
    sites = [
        GAS | {"aq_mwh": 14653, "mdq_mwh": "81.25", "own_charges": own},
        FLOUR | {"mic_kva": 3100, "day_percent": "61.5"},
        SHED | {"km": 3},
    ]
    repriced = priced(sites, term=THREE_YEARS, tax_percent=TAX | {"EUR": 23})
    path = recalculated["within"]
    # The chart keeps the order of its bars, which a new price need not.
    assert_equals_core(path, repriced, with_charts=False)
    assert [row["Check"] for row in records(path, "Inputs")].count("Changed") == len(WITHIN)
    assert "A figure was changed: these are not the quoted amounts." in texts(path, "Quote")
    assert "VAT at 23%" in texts(path, "Quote")


def test_every_typed_figure_of_every_kind_of_site_is_live(recalculated):
    repriced = priced(raised(typed_kinds()), term=BROKEN_TERM)
    assert_equals_core(recalculated["raised"], repriced, with_charts=False)


def test_a_rate_changed_in_one_option_leaves_an_equal_rate_in_another(recalculated):
    second = offers.OPTIONS[1] | {"own_charges": offers.day_and_night("13.85", "10.1", 80)}
    repriced = offers.three_options(options=[offers.OPTIONS[0], second, offers.OPTIONS[2]])
    assert_equals_core(recalculated["one_option"], repriced)


def test_the_amounts_follow_a_changed_bill(recalculated):
    assert_equals_core(recalculated["one_bill"], offers.from_bills(9100), with_charts=False)


def test_an_input_outside_its_band_is_warned_of(recalculated):
    path = recalculated["outside"]
    checks = {row["Site"]: row["Check"] for row in records(path, "Inputs") if row["Check"]}
    assert [site for site, check in checks.items() if check.startswith("Outside")] == list(EDGES)
    assert checks["Gas, up"] == "Outside band 2: ask for a new quote"
    assert any("outside its band" in text for text in texts(path, "Quote"))


def test_the_gas_formula_follows_a_changed_rate(recalculated):
    capacity = records(recalculated["rate"], "Charges")[0]
    assert (capacity["Rate"], capacity["Amount"]) == (139.5175, 76441.64)
    assert any("was changed" in text for text in texts(recalculated["rate"], "Quote"))


@pytest.mark.parametrize("name", ["year", "term", "hostile"])
def test_a_workbook_that_libreoffice_saved_opens_unchanged(recalculated, name):
    opened = read_workbook(recalculated[name].read_bytes(), "saved.xlsx")
    assert opened.remarks == ()
    whole = quote_to_json(customer_copy(quote(name)).frozen())
    assert quote_to_json(opened) == whole


def test_changes_are_named_after_libreoffice_saved_them(recalculated):
    remarks = read_workbook(recalculated["within"].read_bytes(), "saved.xlsx").remarks
    assert len(remarks) == 1 + len(WITHIN)
    assert "Flour mill, MIC: changed from 2,000 kVA to 3,100." in remarks


def test_the_offer_prints_first_and_nothing_under_8_point(saved):
    for pdf in converted([saved[name] for name in ("hostile", "options", "mixed")], "pdf").values():
        pages = pdf_pages(pdf)
        assert "Cost a year" in pages[0] and "Quote · Page 1 of" in pages[0]
        assert "###" not in "".join(pages)
        assert smallest_letters(pdf) >= 8
