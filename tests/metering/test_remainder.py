"""The PES remainder, and the files of traders and generators."""

from datetime import date
from decimal import Decimal

import numpy as np
import pytest

from tariffs.errors import InputError
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Details, Quote, SiteEntry
from tests.metering.files import assert_holds, catalogue, load, plain_rows

MAY = load("2004-05-01", "2004-06-01")
WORDS = ["Generation", "Import", "Non-PES consumption", "Export", "PES on other schedules"]
HEADINGS = [f"{words} (kWh)" for words in WORDS]


def five(kwh):
    return [kwh + 900, 400, 1000, 100, 200]


def wide(headings=HEADINGS, readings=MAY, cells=five):
    return [["Start", *headings], *([r.start, *cells(r.kwh)] for r in readings)]


@pytest.mark.parametrize(
    "rows",
    [
        wide(),
        wide([f"{letter}_kwh" for letter in "abcde"]),
        wide(
            [f"({letter}) {words} kW" for letter, words in zip("abcde", WORDS, strict=True)],
            cells=lambda kwh: [2 * n for n in five(kwh)],
        ),
        wide(
            [
                "generation_mwh",
                "import_mwh",
                "other_suppliers_mwh",
                "export_mwh",
                "other_schedules_mwh",
            ],
            cells=lambda kwh: [n / 1000 for n in five(kwh)],
        ),
        wide([*HEADINGS[::-1], "Remainder kWh"], cells=lambda kwh: [*five(kwh)[::-1], 1]),
        [
            ["Start", "Series", "kWh"],
            *([r.start, *pair] for r in MAY for pair in zip(WORDS, five(r.kwh), strict=True)),
        ],
    ],
)
def test_the_remainder_is_a_plus_b_less_c_d_and_e(files, rows):
    profile = files.read(rows, schedule="PES")
    assert_holds(profile, MAY)
    assert profile.export_kwh is None


@pytest.mark.parametrize("site", [{"schedule": "PES"}, {"role": "pes"}])
def test_it_is_priced_on_dts_d2_with_no_losses(files, site):
    bill = files.bill(wide(), operator="esbng", **site)
    lines = [line for line in bill.lines if line.charge.code == "network_transfer"]
    assert sum(line.quantity.value for line in lines) == Decimal(sum(r.kwh for r in MAY)) / 1000
    assert "DTS-D2" in lines[0].charge.source


@pytest.mark.parametrize(
    ("rows", "was", "now"),
    [
        (wide(), {"schedule": "PES"}, {"schedule": "DTS-T", "mic_mw": 5}),
        (plain_rows(MAY), {}, {"schedule": "PES"}),
        (
            plain_rows(MAY[:96]),
            {"operator": "otago"},
            {"operator": "otago", "group": "generator", "kva": 900},
        ),
        (plain_rows(MAY), {}, {"schedule": "GTS-T", "mic_mw": 5, "mec_mw": 5, "location_rate": 1}),
    ],
)
def test_a_file_read_for_one_kind_of_site_is_not_priced_for_another(files, rows, was, now):
    entry = SiteEntry({"operator": "esbng", **now}, files.read(rows, **was))
    with pytest.raises(InputError, match="read for another kind of site"):
        price_quote(Quote(Details(), (entry,)), catalogue(), date(2004, 6, 1)).require_complete()


def test_quarter_hours_are_netted_within_their_settlement_period(files):
    quarters = load("2004-05-01", "2004-05-02", minutes=15)
    rows = [[r.start, 9 if r.start.minute % 30 else 0, 0, 2, 0, 0] for r in quarters]
    assert set(files.read([["Start", *HEADINGS], *rows], schedule="PES").import_kwh) == {5}


def test_binary_noise_is_no_negative_remainder(files):
    rows = wide(cells=lambda _: [0.3, 0, 0.1, 0.2, 0])
    assert set(files.read(rows, schedule="PES").import_kwh) == {0}


def test_faults_are_named_by_row_or_series(files):
    rows = wide()
    rows[7][1:] = [10, 0, 15, 0, 0]
    assert "row 8: The remainder a + b - c - d - e is negative: -5 kWh" in files.refusal(
        rows, schedule="PES"
    )
    rows[7][1:] = [10, 0, 5, "", 0]
    assert "row 8: There is no figure for “d Export”" in files.refusal(rows, schedule="PES")
    rows[7][1:] = [""] * 5
    assert np.isnan(files.read(rows, schedule="PES").import_kwh[6])
    assert "“e PES on other schedules”" in files.refusal(
        [row[:-1] for row in wide()], schedule="PES"
    )
    assert "five series" in files.refusal(plain_rows(MAY), schedule="PES")
    twice = wide([*HEADINGS, "Wind generation kWh"], cells=lambda kwh: [*five(kwh), 1])
    assert "both give the series “a Generation”" in files.refusal(twice, schedule="PES")


@pytest.mark.parametrize("heading", ["Trade (MW)", "Export MW"])
def test_trades_are_charged_above_the_entitlement_in_each_period(files, heading):
    february = load("2004-02-01", "2004-03-01")
    rows = [["Start", heading], *([r.start, 130 if r.start.hour == 17 else 40] for r in february)]
    bill = files.bill(rows, operator="esbng", schedule="ITS", entitlement_mw=100)
    assert bill.total == 29 * 30 * Decimal("0.66")


@pytest.mark.parametrize("heading", ["Export (MW)", "Output MW", "Generation MW", "MW sent out"])
def test_a_generators_output_is_not_charged_as_use(files, heading):
    site = {"schedule": "GTS-T", "mec_mw": 20, "shallow_mw": 12, "location_rate": 400}
    bill = files.bill(
        wide([heading], cells=lambda _: [13]), operator="esbng", non_firm_rate=2, **site
    )
    amounts = {line.charge.code: line.amount for line in bill.lines if line.amount}
    assert amounts == {"generation_capacity": 12 * 400, "non_firm": 31 * 24 * 2}
