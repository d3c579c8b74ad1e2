"""What a card refuses, and that a stored one opens."""

import json
from pathlib import Path

import pytest

from tariffs.catalogue.example_card import example_card
from tariffs.catalogue.loading import table_from_record, table_record
from tariffs.errors import InputError
from tests.operators.rate_card.cards import DAY, NIGHT, UNITS, bill, card

RATE = UNITS | {"rate": 1}
SAMPLE = Path(__file__).parents[2] / "samples" / "rate-card-v1.json"


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "has no charges"),
        ({"energy_rates": [RATE | DAY]}, "in “Units”, no rate covers 23:00-08:00"),
        ({"energy_rates": [RATE, RATE | NIGHT | {"days": "Sun"}]}, "cover 23:00-08:00 on Sun"),
        ({"energy_rates": [RATE | {"months": "Mar-Oct"}]}, "00:00-24:00 in Nov-Feb"),
        ({"energy_rates": [RATE | {"other_hours": True}] * 2}, "two rates cover"),
        ({"energy_rates": [RATE | DAY | {"other_hours": True}]}, "takes no days or times"),
        ({"demand_rates": [RATE | DAY | {"unit": "kW"}]}, "no rate covers 23:00-08:00"),
        ({"energy_rates": [RATE], "loss_factors": [DAY | {"factor": 1}]}, "Loss factors: no rate"),
        ({"energy_rates": [RATE], "loss_factors": [{"factor": 4.3}]}, "from 0.5 to 2"),
        ({"block_rates": [RATE | {"up_to_kwh": 5}]}, "a hole above 5 kWh"),
        ({"block_rates": [RATE | {"up_to_kwh": 5}, RATE | {"above_kwh": 6}]}, "from 5 to 6 kWh"),
        ({"block_rates": [RATE | {"up_to_kwh": 5}, RATE | {"above_kwh": 4}]}, "overlap above 4"),
        ({"block_rates": [RATE | {"months": "Jan-Nov"}]}, "in December, there is a hole"),
        ({"block_rates": [RATE | {"months": "Jan", "per": "year"}]}, "cannot have a season"),
        ({"block_rates": [RATE | {"per": "day"}, RATE]}, "different periods"),
        ({"fixed_charges": [RATE | {"per": "day"}] * 2}, "“Units” is there twice"),
        ({"fuel": "gas", "energy_rates": [RATE | DAY, RATE | NIGHT]}, "metered by the day"),
        ({"fuel": "gas", "demand_rates": [RATE | {"unit": "kVA"}]}, "not charged by the kVA"),
        ({"demand_rates": [RATE | {"unit": "peak-day kWh"}]}, "Use kVA, kW or MW"),
        ({"energy_rates": [RATE], "network": "A; B"}, "semicolon"),
        ({"energy_rates": [RATE], "day_start": "00:00", "day_end": "24:00"}, "for the night"),
        ({"energy_rates": [RATE] * 501}, "over 500 rows"),
    ],
)
def test_refusals_say_what_is_wrong(fields, words):
    with pytest.raises(InputError, match=words):
        card(**fields)


def test_other_hours_may_differ_by_season():
    rest = [
        RATE | {"other_hours": True, "months": m, "rate": r}
        for m, r in (("Jan", 2), ("Feb-Dec", 0))
    ]
    seasons = card(energy_rates=[RATE | DAY | {"rate": 0}, *rest])
    assert bill(seasons, annual_kwh=8760).total == 31 * 9 * 2


def test_a_network_charge_never_has_the_code_of_an_own_charge():
    assert [*card(energy_rates=[RATE | {"label": "Own"}]).charge_labels()] == ["own_charge"]


def test_the_example_is_marked_wherever_it_is_named():
    example = example_card(2031)
    priced = bill(example, annual_kwh=1000, mic_kva=100, peak_kw=50)
    named = [example.tariff, example.network, priced.summary, priced.tariff_text]
    assert all("Fictional" in text for text in named + [n.charge.source for n in priced.lines])
    assert example.valid_from.year == 2031


def test_the_stored_sample_opens_with_every_kind_of_row():
    sample = table_from_record(json.loads(SAMPLE.read_text(encoding="utf-8")), SAMPLE.name)
    assert table_from_record(json.loads(json.dumps(table_record(sample))), "copy") == sample
    priced = bill(sample, annual_kwh=10_000, day_percent=60, mic_kw=10, peak_kw=12)
    # Fixed, capacity, day, night, the two blocks, demand and excess, with 10% losses.
    assert priced.total == 365 + 20 + 660 + 44 + 40 + 70 + 12 * 132 + 12 * 6


def test_a_networks_years_follow_on_however_its_name_is_spelt():
    years = [
        card(year, network, energy_rates=[UNITS | {"rate": rate}])
        for year, network, rate in ((2023, "Northern MV", "0.1"), (2024, "northern mv", "0.2"))
    ]
    assert bill(years, term={"start": "2023-01-01", "months": 24}, annual_kwh=1000).total == 300
