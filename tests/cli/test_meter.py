import json

import pytest

from tariffs.cli import main
from tests.metering.files import Files, load, plain_rows

JUNE = load("2004-06-01", "2004-07-01")


@pytest.fixture
def run(tmp_path, capsys):
    def run(rows, *flags, operator="esbng"):
        status = main(["meter", str(Files(tmp_path).write(rows)), "--operator", operator, *flags])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return run


def flawed():
    """10 kWh in each half-hour, but for a peak, a gap of three, an estimate and a repeated row."""
    rows = [[r.start, 10, "A"] for r in JUNE]
    rows[84][1], rows[3][2] = 25.5, "E"
    return [["Start", "kWh", "Status"], *rows[:200], *rows[203:], rows[0]]


def test_the_facts_as_text(run):
    status, text = run(flawed())
    assert status == 0
    for fact in (
        "1 June 2004 to 30 June 2004 (30 days)",
        "14,385.5 kWh",
        "51 kW in the half-hour from 2 June 2004 18:00",
        "3 half-hours from 5 June 2004 04:00",
        "1 repeated reading, counted once",
        "June 2004: 14,415.5 kWh",
        "not a full year",
    ):
        assert fact in " ".join(text.split())


def test_the_facts_as_json(run):
    record = json.loads(run(flawed(), "--json")[1])
    assert record["import"] == {
        "total_kwh": "14385.5",
        "peak_kw": "51",
        "peak_at": "2004-06-02T18:00:00+01:00",
        "missing": 3,
        "gaps": [{"start": "2004-06-05T04:00:00+01:00", "length": 3}],
    }
    assert (record["export"], record["duplicates"], record["estimates"]) == (None, 1, 1)
    assert (record["first_day"], record["months_priced"]) == ("2004-06-01", ["2004-06"])


def test_gas_has_a_peak_day(run):
    rows = [["Date", "kWh"], *([f"{n} June 2004", 90 if n == 9 else 50] for n in range(1, 31))]
    flow = json.loads(run(rows, "--json", operator="bgn")[1])["import"]
    assert (flow["total_kwh"], flow["peak_day_kwh"], flow["peak_at"]) == (
        "1540",
        "90",
        "2004-06-09",
    )


def test_a_question_names_its_field_and_a_flag_answers_it(run):
    rows = [["Start", "Value"], *([r.start, 10] for r in JUNE)]
    status, text = run(rows)
    assert (status, "[meter_unit]" in text) == (2, True)
    assert "7,200 kWh" in run(rows, "--meter-unit", "kw")[1]
    assert run(rows, "--meter-unit", "amps")[0] == 2


def test_scaling_is_marked_and_a_short_file_is_still_described(run):
    assert "This is an estimate" in run(plain_rows(JUNE), "--meter-scale-to-year")[1]
    status, text = run(plain_rows(JUNE[:48]))
    assert (status, "not one whole calendar month" in " ".join(text.split())) == (0, True)


def test_a_spike_and_a_day_of_zeros_are_pointed_out(run):
    rows = plain_rows(JUNE)
    rows[5][1] = 987_654
    for row in rows[100:148]:
        row[1] = 0
    notices = json.loads(run(rows, "--json")[1])["notices"]
    assert [notice["code"] for notice in notices] == ["part_year", "suspect_peak", "zero_readings"]
