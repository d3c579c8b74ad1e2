"""What the summary page says, whichever document shows it."""

from tariffs.documents.content import Document
from tests.documents.workbook.quotes import FARM, FLOUR, GAS, OWN, THREE_YEARS, priced


def shown(table):
    return [list(table.headings), *([str(cell) for cell in row] for row in table.rows)]


def test_totals_keep_own_charges_apart_and_invent_no_tax():
    own = [OWN[0], OWN[1], OWN[3]]
    document = Document(priced([GAS | {"own_charges": own}, FARM], tax_percent={"EUR": "13.5"}))
    _, euro, dollars = shown(document.summary_tables[0])
    amounts = ["€84,325.34", "€350,790.00", "€435,115.34", "€58,740.57", "€493,855.91"]
    assert euro == ["In EUR, tax at 13.5%", *amounts, "4.3512"]
    assert dollars[3:6] == ["NZ$4,806.81", "not included", ""]


def test_only_projected_years_are_marked_and_a_long_term_is_summed():
    quote = priced([GAS], term=THREE_YEARS | {"months": 90})
    document = Document(quote)
    _, years, sites = document.summary_tables
    assert [row[0] for row in years.rows] == [
        "Year 1",
        *(f"Year {n} (projected)" for n in (2, 3, 4)),
        "Years 5 to 8 (projected)",
    ]
    assert sum(row[2].value for row in years.rows) == quote.totals["EUR"].net
    assert len(document.every_year[0].rows) == 8
    assert sites.rows[0][1] == "Bord Gáis Networks, 2012/13 to 2019/20 (partly projected)"


def test_a_part_year_is_not_called_a_year():
    part = FLOUR | {"connected_from": "2004-07-01"}
    assert Document(priced([part])).headlines[0][1].startswith("for part of a year")
    assert "at some sites, less" in Document(priced([part, GAS])).headlines[0][1]


def test_a_stacked_site_names_each_network_with_its_mark():
    document = Document(priced([FLOUR | {"also_pays": "Fictional Networks 2004"}]))
    assert document.summary_tables[-1].rows[0][1] == (
        "ESB National Grid, 2004; Fictional Networks, 2004 (fictional example)"
    )


def test_a_note_for_each_of_many_sites_is_counted_on_the_summary_and_kept_in_full():
    sites = [FARM | {"name": f"Farm {n}", "max_demand_kva": 60 + n} for n in range(40)]
    document = Document(priced([GAS, *sites]))
    (remark,) = [remark for remark in document.remarks if "above the capacity" in remark.text]
    assert (remark.about, remark.warning) == ("40 sites", True)
    assert "has 40 like this one, on Farm 0: The demand of 60 kVA" in remark.text
    notes = document.appendices()[0].rows
    assert sum("above the capacity" in row[2] for row in notes) == 40
    last = [notes[int(number) - 1][2] for number in document.notes_on(41).split(", ")]
    assert any("demand of 99 kVA" in text for text in last)


def test_long_terms_are_cut_on_the_summary_and_follow_in_full():
    terms = "\n".join(f"{n}. Payment is due." for n in range(1, 30))
    document = Document(priced([GAS], seller={"terms": terms}))
    assert document.terms.endswith("6. Payment is due.… (in full under “Notes”)")
    (in_full,) = [section for section in document.appendices() if section.title == "In full"]
    assert [text for _, text in in_full.rows] == terms.splitlines()
