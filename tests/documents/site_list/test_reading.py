import csv
import io
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from tariffs.documents.opening import NoQuoteError, open_quote
from tariffs.documents.site_list import reading
from tariffs.documents.site_list.fields import site_fields
from tariffs.documents.site_list.headings import fields_headed
from tariffs.documents.site_list.reading import SiteList
from tariffs.documents.site_list.template import save_template
from tariffs.errors import InputError
from tariffs.quotes.priced import price_quote
from tests.documents.site_list.lists import refusal, totals
from tests.operators.rate_card.cards import UNITS, card
from tests.pricing import TODAY, bundled

NAMES = "name operator aq_kwh mdq_mwh voltage mic_kva annual_mwh day_percent peak_mw group kva km "
NAMES += "winter_day_kwh summer_day_kwh"
LABELS = [
    *("Site name", "Operator", "Annual quantity (kWh)", "MDQ MWh", "VOLTAGE", "MIC (kVA)"),
    *("Annual energy [MWh]", "Used by day (%)", "Peak demand in MW", "Customer group"),
    *("Capacity (kVA)", "Distance", "Winter day energy (kWh)", "Summer day energy (kWh)"),
]
ROWS = [
    ["Café boiler", "Bord Gáis Networks", 10_000_000, 54.79, *[""] * 10],
    ["Mill", "ESBNG", "", "", "mv", 2000, 8400, 70, 1.7, *[""] * 5],
    ["Farm", "otago", *[""] * 7, "Commercial", 50, 22, 21000, 48000],
]
TOTALS = [Decimal("84325.34"), Decimal("79854.11"), Decimal("4806.81")]
GAS = ["name", "operator", "aq_mwh", "mdq_mwh"]


def spelt(rows, thousands, mark):
    table = str.maketrans({",": thousands, ".": mark})
    return [[c if isinstance(c, str) else f"{c:,}".translate(table) for c in row] for row in rows]


@pytest.mark.parametrize("headings", [NAMES.split(), LABELS])
@pytest.mark.parametrize(
    ("delimiter", "encoding", "thousands", "mark"),
    [
        (",", "utf-8", "", "."),
        (",", "utf-8-sig", ",", "."),
        ("\t", "utf-16", ",", "."),
        (";", "cp1252", ".", ","),
        (";", "utf-8", "\u00a0", ","),
    ],
)
def test_every_spelling_gives_the_same_prices(
    opened, headings, delimiter, encoding, thousands, mark
):
    rows = [["Sites, 2026"], [], headings, *spelt(ROWS, thousands, mark), [""] * 14]
    quote = opened(rows, delimiter, encoding)
    assert totals(quote) == TOTALS
    assert (quote.sites[0].name(0), quote.sites[0].place) == ("Café boiler", "row 4")


def test_every_field_is_known_by_its_name_and_by_its_label():
    for name, spec in site_fields().items():
        assert fields_headed(name) == fields_headed(spec.heading) == (name,)


def test_all_sheets_of_sites_are_read_and_the_rest_is_named(opened_book):
    sheets = {"North": [LABELS, *ROWS[:2], ["Total", "", 1]], "South": [LABELS, ROWS[2]]}
    quote = opened_book(sheets | {"Notes": [["Ring on Monday"]]})
    assert totals(quote) == TOTALS
    assert quote.sites[2].place == "South, row 2"
    assert ["“Notes”" in quote.remarks[0], "row 4 is a total" in quote.remarks[1]] == [True, True]


def test_every_bad_row_is_kept_and_named(opened):
    rows = [
        ["A", "bgn", "lots", 1],
        ["B", "bgn", 50, 0.37],
        ["C", "", 50, 1],
        ["D", "bgn", 5, 1, 9],
    ]
    quote = opened([GAS, *rows])
    assert len(quote.sites) == 4
    assert [line.split(":")[0] for line in refusal(quote).splitlines()] == [
        "A (row 2)",
        "C (row 4)",
        "D (row 5)",
    ]


@pytest.mark.parametrize(
    ("headings", "words"),
    [
        (["name", "operator", "Annual quantity", "mdq_mwh"], "gives no unit"),
        (["name", "operator", "aq_mhw", "mdq_mwh"], "Did you mean “aq_mwh”?"),
        (["name", "operator", "Annual quantity (m3)", "mdq_mwh"], "holds energy"),
        (["name", "kind", "aq_mwh", "mdq_mwh"], "no column “Operator”"),
    ],
)
def test_doubtful_headings_are_refused(opened, headings, words):
    with pytest.raises(InputError, match=r"sites\.csv”, row 1") as caught:
        opened([headings, ["A", "bgn", 50, 0.37]])
    assert words in str(caught.value)


@pytest.mark.parametrize("heading", ["Roof", "Site address"])
def test_a_column_of_no_use_is_left_out_with_a_note(opened, heading):
    quote = opened([[*GAS, heading], ["A", "bgn", 10000, 54.79, "Slate"]])
    assert totals(quote) == TOTALS[:1]
    assert heading in quote.remarks[0]


def test_a_cell_may_repeat_its_columns_unit_but_no_other(opened):
    assert totals(opened([GAS, ["A", "bgn", "10,000 MWh", "54.79mwh"]])) == TOTALS[:1]
    rows = [GAS, ["A", "bgn", "10000 kWh", 50], ["B", "bgn", 10000, 50]]
    assert "“10000 kWh” is not a number" in refusal(opened(rows))


def test_one_stray_byte_does_not_garble_the_other_names(tmp_path):
    lines = ["name,operator\nCafé Ó Sé,bgn\n".encode(), "Gáis,bgn".encode("cp1252")]
    (tmp_path / "sites.csv").write_bytes(b"".join(lines))
    sites = open_quote(tmp_path / "sites.csv", bundled()).sites
    assert [entry.name(0) for entry in sites] == ["Café Ó Sé", "Gáis"]


def test_a_number_that_reads_two_ways_is_never_guessed(opened):
    assert "10.000 or 10000" in refusal(opened([GAS, ["A", "bgn", "10.000", 55]], ";"))
    mixed = [["A", "bgn", "10,000", "54,79"], ["B", "bgn", 50, "0,37"], ["C", "bgn", 50, "0.37"]]
    assert refusal(opened([GAS, *mixed], "\t")).startswith("A (row 2)")


def test_meter_numbers_keep_their_zeros_and_lost_digits_are_reported(opened, opened_book):
    rows = [[*GAS, "GPRN"], *(["A", "bgn", 50, 0.37, n] for n in ("0012345", 12345, 7.22e13))]
    quote = opened_book({"Sites": rows}, {"E3": "0000000"})
    assert [entry.fields["meter_number"] for entry in quote.sites[:2]] == ["0012345"] * 2
    assert "row 2 and row 3" in quote.remarks[0]
    assert "(row 4): Meter number: Excel has shortened it to 7.22E+13" in refusal(quote)
    assert "7.22E+13" in refusal(opened([rows[0], ["A", "bgn", 50, 0.37, "7.22E+13"]]))


def test_what_excel_did_to_a_percentage_and_a_tariff_year_is_undone(opened_book):
    rows = [["operator", "tariff", "aq_mwh", "Load factor (%)"], ["bgn", date(2005, 6, 1), 50, 0.5]]
    (entry,) = opened_book({"Sites": rows}, {"D2": "0%"}).sites
    assert (entry.fields["tariff"], entry.fields["load_factor_percent"]) == ("2005/06", "50")


def test_an_error_cell_is_not_taken_for_an_empty_one(opened_book):
    farm = [*ROWS[2][:11], "#N/A", *ROWS[2][12:]]
    assert "“#N/A” is not a number" in refusal(opened_book({"Sites": [LABELS, farm]}))


def test_a_missing_meter_file_hides_no_other_fault_of_its_row(opened):
    (site,) = opened(
        [["operator", "meter_file", "aq_mwh", "aq_mwh"], ["bgn", "no.csv", 1, 2]]
    ).sites
    assert [problem.field for problem in site.fault.problems] == ["aq_mwh", "meter_file"]


def test_a_row_can_name_a_meter_file_beside_the_list(opened, tmp_path):
    days = [f"{date.fromordinal(date(2023, 1, 1).toordinal() + n)},100" for n in range(365)]
    (tmp_path / "gas.csv").write_text("\n".join(["Date,kWh", *days]), encoding="utf-8")
    quote = opened([["operator", "meter_file"], ["bgn", "gas.csv"]])
    assert totals(quote) == totals(opened([GAS, ["A", "bgn", 36.5, 0.1]]))
    with pytest.raises(NoQuoteError):
        open_quote(tmp_path / "gas.csv", bundled())


def test_a_list_past_the_limit_is_refused(opened, monkeypatch):
    monkeypatch.setattr(reading, "MOST_SITES", 2)
    with pytest.raises(InputError, match="over 2 sites"):
        opened([LABELS, *ROWS])


def test_the_template_is_read_once_filled_from_its_lists(tmp_path):
    path = tmp_path / "template.xlsx"
    save_template(path, bundled())
    with pytest.raises(InputError, match="no sites"):
        open_quote(path, bundled())
    book = load_workbook(path)
    sheet = book["Sites"]
    (rule,) = [rule for rule in sheet.data_validations.dataValidation if "B2" in rule]
    ((gas,), *_) = book["Choices"][rule.formula1.partition("!")[2]]
    sheet["B2"], sheet["E2"], sheet["F2"] = gas.value, 10_000_000, 54790
    book.save(path)
    quote = open_quote(path, bundled())
    assert (totals(quote), quote.remarks) == (TOTALS[:1], ())


@given(st.lists(st.lists(st.text('ab1,.-% "', max_size=6), min_size=1, max_size=5), max_size=6))
def test_no_row_is_ever_dropped(rows):
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows([GAS, ["A", "bgn"], *rows])
    quote = SiteList.from_clipboard(text.getvalue(), ".", bundled()).quote()
    notes = sum("is a note" in remark for remark in quote.remarks)
    assert len(quote.sites) + notes == 1 + sum(any(cell.strip() for cell in row) for row in rows)
    assert len(price_quote(quote, bundled(), TODAY).outcomes) == len(quote.sites)


@pytest.mark.parametrize("filler", ["-", "–", "n/a", "N/A", 0])
def test_other_operators_columns_may_hold_a_filler(opened, filler):
    rows = [[filler if cell == "" else cell for cell in row] for row in ROWS]
    if filler not in ("-", "–"):
        assert "row 2" in refusal(opened([GAS, ["A", "bgn", 10, filler]]))
    assert totals(opened([NAMES.split(), *rows])) == TOTALS


def test_one_column_of_yearly_use_serves_gas_and_electricity(opened):
    titles = ["#", "Site", "Operator", "Annual consumption (MWh/year)", "MDQ (kWh/day)"]
    rows = [
        [*titles, *LABELS[4:6], *LABELS[7:9]],
        [1, "Boiler", "bgn", 10_000, 54_790],
        [2, "Mill", "esbng", 8400, "", "MV", 2000, 70, 1.7],
    ]
    assert totals(opened(rows)) == TOTALS[:2]


def test_a_share_kept_as_a_fraction_is_not_priced_as_under_one_percent(opened):
    titles = [*GAS[:3], "Load factor (%)", "Tariff year"]
    assert "0.5% or 50% ?" in refusal(opened([titles, ["A", "bgn", 10, 0.5]]))
    fields = opened([titles, ["A", "bgn", 10, "0.5%", "2012/2013"]]).sites[0].fields
    assert (fields["load_factor_percent"], fields["tariff"]) == ("0.5", "2012/13")


@pytest.mark.parametrize("label", ["Total", "GRAND TOTAL:", "Total (1 site)", "Subtotal for Cork"])
def test_a_total_row_names_no_customer(opened, label):
    rows = [["Acme", "A", "bgn", 10000, 54.79], [label, "", "", 10000]]
    quote = opened([["Customer", *GAS], *rows])
    assert (quote.details.customer, totals(quote)) == ("Acme", TOTALS[:1])
    assert quote.remarks == ("Row 3 is a total, and is not priced.",)


def test_a_name_that_only_starts_with_total_is_a_site(opened):
    quote = opened([GAS, ["A", "bgn", 10000, 54.79], ["Total Fitness", "", 50, 0.37]])
    assert refusal(quote).startswith("Total Fitness (row 3)")


@pytest.mark.parametrize("name", ["2026/2027", "2026-2027"])
def test_a_tariff_year_keeps_the_name_that_the_users_table_has(name):
    catalogue = bundled().under([card(2026, tariff=name, energy_rates=[UNITS | {"rate": 1}])])
    text = f"operator\ttariff\nrate_card\t{name}"
    (entry,) = SiteList.from_clipboard(text, ".", catalogue).quote().sites
    assert entry.fields["tariff"] == name
