import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles import Font

from tariffs.documents.site_list.reading import SiteList
from tariffs.errors import InputError
from tariffs.lists.layouts import Layout
from tests.documents.site_list.lists import fields, for_all, refusal
from tests.pricing import bundled

GAS = for_all(operator="bgn", load_factor_percent="50")
TITLES = ["Site", "AQ (kWh)"]
SITES = [["Mill", 50_000], ["Shop", 20_000], ["Depot", 5_000]]
NAMES = ["Mill", "Shop", "Depot"]


@pytest.mark.parametrize("label", ["Total", "", "Cork total", "All sites", "Total 3 sites", "Sum:"])
def test_a_total_is_not_priced_whatever_it_is_called(opened, label):
    quote = opened([TITLES, *SITES, [label, 75_000]], layout=GAS)
    assert (fields(quote, "name"), quote.remarks) == (
        NAMES,
        ("Row 5 is a total, and is not priced.",),
    )


@pytest.mark.parametrize("name", ["Total Fitness", "Total 12 Main Street", "All Saints School"])
def test_a_site_may_be_called_total(opened, name):
    assert fields(opened([TITLES, *SITES, [name, 9000]], layout=GAS), "name")[-1] == name


def test_the_list_is_held_to_its_own_total_and_count(opened):
    quote = opened([["Our 4 sites"], TITLES, *SITES, ["Total", 80_000]], layout=GAS)
    assert "It gives 80,000 for “AQ (kWh)”, but the rows add up to 75,000" in quote.remarks[0]
    assert quote.remarks[1] == "The list speaks of 4 sites, but has 3."


def test_a_named_last_row_that_is_the_sum_is_pointed_out(opened):
    quote = opened([TITLES, *SITES, ["Acme Ltd", 75_000]], layout=GAS)
    assert quote.remarks[0].startswith("Row 5 is the sum of the rows above it, and is priced.")


def test_sections_subtotals_and_footnotes_are_named_and_not_priced(opened):
    rows = [TITLES, ["North"], *SITES[:2], ["Subtotal", 70_000], [], ["South"], SITES[2]]
    quote = opened([*rows, ["Grand total", 75_000], [], ["Prices exclude VAT"]], layout=GAS)
    assert fields(quote, "name") == NAMES
    assert [remark.split(",")[0] for remark in quote.remarks] == [
        *("Row 2 is a note", "Row 5 is a total", "Row 7 is a note"),
        *("Row 9 is a total", "Row 11 is a note"),
    ]


def test_a_site_with_only_its_name_is_kept(opened):
    quote = opened([TITLES, SITES[0], ["New store"], SITES[1]], layout=GAS)
    assert refusal(quote).startswith("New store (row 3)")


def test_a_second_table_is_read_by_its_own_headings(opened):
    power = [["Site", "MPRN", "EAC (kWh)"], ["Shop", "10000000001", 9000]]
    gas = [["Gas sites"], ["Site", "AQ (MWh)", "GPRN"], ["Mill", 50, "1234567"]]
    quote = opened([*power, [], *gas], layout=for_all(operator="esbng", gas_operator="bgn"))
    assert fields(quote, "operator", "annual_kwh", "aq_mwh") == [
        ["esbng", "9000", None],
        ["bgn", None, "50"],
    ]


def test_hidden_struck_and_closed_rows_are_priced_and_named(opened_book):
    def change(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet["A3"].font = Font(strike=True)

    rows = [[*TITLES, "Status"], [*SITES[0], "Live"], SITES[1], [*SITES[2], "Closed"]]
    quote = opened_book({"Sites": rows}, layout=GAS, change=change)
    assert fields(quote, "name") == NAMES
    assert quote.remarks == (
        "Priced in spite of their status: row 4 (“Closed”).",
        "Priced although hidden or filtered out in Excel: row 2.",
        "Priced although struck out in Excel: row 3.",
    )


def test_a_copied_sheet_is_not_priced_twice(opened_book):
    quote = opened_book({"Sites": [TITLES, *SITES], "Sites (2)": [TITLES, *SITES]}, layout=GAS)
    assert fields(quote, "name") == NAMES
    assert quote.remarks == ("The sheet “Sites (2)” repeats “Sites”, and is not read.",)


def test_two_years_of_the_same_sites_are_a_question(opened_book):
    sheets = {"2024": [TITLES, *SITES], "2025": [TITLES, ["Mill", 1000], *SITES[1:]]}
    with pytest.raises(InputError, match="“2024” and “2025” list the same sites"):
        opened_book(sheets, layout=GAS)
    assert fields(opened_book(sheets, layout=GAS._replace(sheets=("2025",))), "aq_kwh")[0] == "1000"


@pytest.mark.parametrize(
    "numbers", [("0123456", "123 456"), ("22 0000 0000 013", "S 00 845 H02 2200000000013")]
)
def test_a_meter_listed_twice_is_found_under_any_spelling(opened, numbers):
    rows = [[*site, number] for site, number in zip(SITES, numbers, strict=False)]
    (remark,) = opened([[*TITLES, "Meter number"], *rows], layout=GAS).remarks
    assert remark.endswith("is in row 2 and row 3. Each is priced.")


@given(
    use=st.lists(st.integers(1000, 10**7), min_size=2, max_size=6),
    unit=st.sampled_from(["heading", "row", "cell", "note"]),
    scale=st.sampled_from([("kWh", 1), ("MWh", 1000)]),
    title=st.booleans(),
    total=st.sampled_from([None, "Total", "", "Portfolio total"]),
    order=st.permutations(range(4)),
    repeat=st.booleans(),
)
def test_any_decoration_gives_back_the_same_sites(use, unit, scale, title, total, order, repeat):
    name, size = scale
    suffix = f" {name}" * (unit == "cell")
    head = [["Premises", "AQ" + f" ({name})" * (unit == "heading"), "Town", "Spend (€)"]]
    head += [["", name, "", ""]] * (unit == "row")
    body = [[f"Site {n}", f"{each:,}{suffix}", "Cork", "12.5"] for n, each in enumerate(use)]
    body[1:1] = head * repeat
    body += [[total, f"{sum(use):,}{suffix}", "", ""]] * (total is not None)
    lines = ["Gas tender", ""] * title + [f"Use is in {name}", ""] * (unit == "note")
    lines += ["\t".join(row[n] for n in order) for row in head + body]
    quote = SiteList.from_clipboard("\n".join(lines), ".", bundled()).quote(GAS)
    read = [int(kwh or 0) + int(mwh or 0) * 1000 for kwh, mwh in fields(quote, "aq_kwh", "aq_mwh")]
    assert read == [each * size for each in use]


def test_a_list_with_no_operator_is_refused_once(opened):
    with pytest.raises(InputError, match="--set operator=ID") as caught:
        opened([TITLES, *SITES], layout=Layout())
    assert len(caught.value.problems) == 1
