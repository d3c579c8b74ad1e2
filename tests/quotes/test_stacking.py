"""Further tables on one site's usage."""

from datetime import date
from decimal import Decimal

import pytest

from tariffs.errors import InputError
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Quote, SiteEntry
from tariffs.quotes.records import quote_from_json, quote_to_json
from tests.operators.rate_card.cards import (
    DAY,
    NIGHT,
    TODAY,
    UNITS,
    bill,
    card,
    catalogue_with,
    gas_days,
    notice_codes,
    quantities,
    random_load,
)

USAGE = {"mic_kva": 2000, "annual_mwh": 5000, "day_percent": 70, "peak_kw": 1500}
ESB = {"operator": "esbng", "schedule": "DTS-D1", "voltage": "MV"}
GAS = {"operator": "bgn", "tariff": "2012/13", "aq_mwh": 10_000, "mdq_mwh": "54.79"}
GAS_DISTRIBUTION = Decimal("84325.34")
OTAGO = {"operator": "otago", "group": "commercial", "kva": 50, "km": 3}
OTAGO_DAYS = {"winter_day_kwh": 4000, "summer_day_kwh": 5000}


def wires(year=2023, day_rate="0.02", **more):
    return card(
        year,
        capacity_charges=[{"label": "Capacity", "unit": "kVA", "per": "year", "rate": 10}],
        energy_rates=[UNITS | DAY | {"rate": day_rate}, UNITS | NIGHT | {"rate": "0.01"}],
        **more,
    )


def pipes(year=2023):
    row = {"label": "Exit", "unit": "peak-day MWh", "per": "year", "rate": 400}
    return card(year, "Pipes", fuel="gas", service="transmission", capacity_charges=[row])


def carbon(year=2023, rate=5):
    row = {"label": "Carbon tax", "unit": "MWh", "rate": rate}
    return card(year, "Revenue", fuel="gas", service="other", energy_rates=[row])


def test_transmission_and_distribution_come_to_the_same_from_either_side():
    alone = bill([], **ESB, **USAGE)
    on_esb = bill(wires(), also_pays="North 2023", **ESB, **USAGE)
    on_card = bill(wires(), also_pays="ESB National Grid", voltage="MV", **USAGE)
    assert on_esb.total == on_card.total == alone.total + 20_000 + 70_000 + 15_000
    assert round(on_esb.energy_kwh) == on_card.energy_kwh == 5_000_000
    assert on_esb.tariff_text == "2004 and North 2023"
    assert on_card.tariff_text == "North 2023 and ESB National Grid 2004"
    networks = {line.charge.label.split(":")[0] for line in on_card.lines}
    assert networks == {"North", "ESB National Grid"}


def test_a_card_keeps_its_own_year_beside_a_leap_years_table():
    standing = card(fixed_charges=[{"label": "Standing", "per": "day", "rate": 1}])
    assert quantities(bill(standing, also_pays="North", **ESB, **USAGE))["North: Standing"] == 365


def test_one_meter_file_serves_both():
    load, mic = random_load(3), {"mic_kva": 3000}
    apart = bill([], load, **ESB, **mic).total + bill(wires(), load, **mic).total
    on_esb = bill(wires(), load, also_pays="north", **ESB, **mic)
    assert on_esb.total == apart
    assert bill(wires(), load, also_pays="esbng 2004", voltage="MV", **mic).total == apart
    assert float(on_esb.energy_kwh) == pytest.approx(load.import_kwh.sum())


def test_typed_months_serve_both():
    rows = [{"month": "2023-03", "day_mwh": 300, "night_mwh": 100, "peak_mw": "1.2"}]
    usage = {"mic_kva": 2000, "months": rows}
    on_esb = bill(wires(), also_pays="North", **ESB, **usage)
    assert on_esb.total == bill([], **ESB, **usage).total + 7000 + Decimal("1698.63")
    assert bill(wires(), also_pays="esbng", voltage="MV", **usage).total == on_esb.total
    assert [notice.code for notice in on_esb.notices].count("part_year") == 1


def test_the_typed_day_is_that_of_the_sites_own_table():
    other_day = wires(day_start="09:00", day_end="17:00")
    priced = bill(other_day, also_pays="North", **ESB, **USAGE)
    assert quantities(priced)["North: Units, Day"] == 3_500_000
    from_the_card = bill(other_day, also_pays="esbng", voltage="110kV", **USAGE)
    # Day Hours have the card's eight hours of day, and seven of its sixteen of night.
    assert quantities(from_the_card)["ESB National Grid: Capacity margin charge"] == Decimal(
        "4156.25"
    )
    assert "spread_by_hours" in notice_codes(from_the_card)


def test_revisions_and_days_supplied_reach_the_card():
    dates = {
        "connected_to": "2004-01-31",
        "capacity_changes": [{"date": "2004-01-11", "mic_mw": 3.8}],
    }
    priced = bill(wires(), also_pays="North", **ESB, **USAGE, **dates)
    capacity = [line for line in priced.lines if line.charge.label == "North: Capacity"]
    assert [(n.quantity.value, n.days.days) for n in capacity] == [(2000, 10), (4000, 21)]


def test_days_supplied_in_the_cards_year_reach_transmission():
    priced = bill(wires(), also_pays="esbng", voltage="MV", connected_to="2023-02-28", **USAGE)
    assert max(line.days.last for line in priced.lines) == date(2023, 2, 28)
    assert min(line.days.first for line in priced.lines) == date(2023, 1, 1)


def test_a_gas_site_pays_transmission_and_carbon_tax():
    cards = [pipes(), carbon()]
    taxed = bill(cards, also_pays="Revenue", **GAS)
    assert taxed.total == GAS_DISTRIBUTION + 50_000
    assert "distribution_only" in notice_codes(taxed)
    everything = bill(cards, also_pays=["Pipes", "Revenue 2023"], **GAS)
    assert everything.total == GAS_DISTRIBUTION + 50_000 + 21_916
    assert "distribution_only" not in notice_codes(everything)
    assert everything.energy_kwh == 10_000_000
    from_the_card = bill(cards, also_pays="bgn 2012/13; Revenue", aq_mwh=10_000, mdq_mwh="54.79")
    assert from_the_card.total == everything.total
    assert "distribution_only" not in notice_codes(from_the_card)


def test_daily_gas_serves_every_table():
    days = gas_days(1000, {date(2023, 2, 1): 3000})
    stacked = bill([pipes(), carbon()], days, operator="bgn", also_pays="Pipes; Revenue")
    assert stacked.total == bill([], days, operator="bgn").total + 1200 + 367 * 5


def test_an_otago_site_gives_a_card_its_capacity_and_all_its_energy():
    levy = card(
        currency="NZD",
        energy_rates=[UNITS | {"rate": "0.01"}],
        capacity_charges=wires().capacity_charges,
    )
    site = OTAGO | OTAGO_DAYS | {"night_kwh": 1000}
    assert bill(levy, also_pays="North", **site).total == bill([], **site).total + 500 + 100
    with pytest.raises(InputError, match="Night energy is needed"):
        bill(levy, also_pays="North", **OTAGO, **OTAGO_DAYS)


def test_a_card_site_gives_otago_its_usage_and_capacity():
    kiwi, usage = wires(currency="NZD"), {"annual_day_kwh": 9000, "annual_night_kwh": 900}
    # Otago's day starts an hour before the card's, so it takes a ninth of the night.
    on_its_hours = {"annual_day_kwh": 9100, "annual_night_kwh": 800}
    alone = bill([], **OTAGO, **on_its_hours).total + bill(kiwi, mic_kva=50, **usage).total
    assert (
        bill(kiwi, also_pays="otago", group="commercial", km=3, mic_kva=50, **usage).total == alone
    )
    with pytest.raises(InputError, match="Customer group is needed"):
        bill(kiwi, also_pays="otago", mic_kva=50, **usage)


def test_a_field_that_no_table_of_the_site_reads_is_refused():
    with pytest.raises(InputError, match=r"Distance \(km\) does not apply"):
        bill(wires(), also_pays="esbng", voltage="MV", km=3, **USAGE)


def test_own_charges_count_the_energy_once_and_every_network():
    own = [{"label": per, "per": per, "rate": 1} for per in ("kwh", "day", "percent")]
    priced = bill(carbon(), also_pays="Revenue", own_charges=own, **GAS)
    assert [line.amount for line in priced.parts[0].own] == [10_000_000, 365, Decimal("1343.25")]


def test_a_term_follows_each_networks_own_years():
    cards, term = [carbon(2012, "3.66"), carbon(2013, "7.3")], {"start": "2012-10-01", "months": 12}
    priced = bill(cards, term=term, also_pays="Revenue 2012", **GAS)
    # 92 and 273 of the contract year's 365 days, of 10,000 MWh.
    assert priced.total == GAS_DISTRIBUTION + Decimal("9225.21") + 54_600
    assert [table.tariff for table in priced.sources] == ["2012/13", "Revenue 2012", "Revenue 2013"]
    assert priced.energy_kwh == 10_000_000
    with pytest.raises(InputError, match="No Revenue table covers 1 January 2013"):
        bill(cards[:1], term=term, also_pays="Revenue", **GAS)
    projected = bill(cards[:1], term=term | {"escalation_percent": 5}, also_pays="Revenue", **GAS)
    assert projected.parts[0].is_projected
    assert projected.lines[-1].charge.label == "Revenue: Carbon tax (projected)"


def test_each_table_brings_its_own_notices():
    priced = bill(carbon(2019), also_pays="Revenue", **GAS)
    assert sum(notice.code == "table_expired" for notice in priced.notices) == 2


@pytest.mark.parametrize("name", ["Revenue", "Revenue 2021"])
@pytest.mark.parametrize("later", [[], [carbon(2021, 9)], [carbon(2021), carbon(2023, 9)]])
def test_a_saved_quote_keeps_its_stacked_table(name, later):
    quote = Quote(sites=(SiteEntry(GAS | {"also_pays": name}),))
    saved = price_quote(quote, catalogue_with(carbon(2021)), TODAY).frozen()
    opened = quote_from_json(quote_to_json(saved), "quote")
    again = price_quote(opened, catalogue_with(*later), date(2030, 1, 1))
    assert again.bills[0].total == GAS_DISTRIBUTION + 50_000


@pytest.mark.parametrize(
    ("site", "names", "words"),
    [
        (GAS, "North", "is for electricity, and Bord Gáis Networks 2012/13 for gas"),
        (OTAGO | OTAGO_DAYS, "North", "is in EUR"),
        (GAS, "Revenue; Revenue 2023", "would pay Revenue twice"),
        (GAS, "bgn 2007/08", "would pay Bord Gáis Networks twice"),
        (GAS, "Revenu", "no table “Revenu”. Use Revenue 2023"),
        ({"operator": "esbng", "schedule": "ITS"}, "North", "prices trades"),
    ],
)
def test_what_cannot_be_stacked_is_refused(site, names, words):
    with pytest.raises(InputError, match=words) as caught:
        bill([wires(), carbon()], also_pays=names, **site)
    assert caught.value.problems[0].field == "also_pays"


def test_a_card_takes_the_booked_capacity_of_another_operators_site():
    booked = bill(pipes(), also_pays="Pipes", booked_kwh=60_000, **GAS)
    assert booked.total == GAS_DISTRIBUTION + 60 * 400


def test_a_card_takes_the_power_factor_of_another_operators_site():
    row = {"label": "Reactive", "rate": "0.01", "measure": "month", "free_percent": 25}
    table = card(reactive_charges=[row])
    priced = bill(table, also_pays="North", power_factor="0.8", **ESB, **USAGE)
    # At 0.8, each kWh draws 0.75 kVArh.
    assert priced.total == bill([], **ESB, **USAGE).total + 25_000
