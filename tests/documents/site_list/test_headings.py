import pytest

from tariffs.documents.site_list.headings import doubt_about, fields_headed, month_headed

KNOWN = {
    "name": "Site|Premises|Store Name|Property|Site Ref|Site Address|Location",
    "meter_number": "MPAN|MPAN Core|MPAN / MPRN|M.P.R.N.|GPRN No.|ICP #|Meter Point Reference"
    "|Supply Number|Gas MPRN|Meter No",
    "annual_kwh": "EAC (kWh)|EAC kWh|Estimated Annual Consumption (kWh)|kWh p.a.|Annual kWh"
    "|Usage kWh/yr|Total Consumption (kWh)|Consumption 2024 (kWh)|Annual Usage KWH|kWh per annum",
    "annual_mwh": "Annual volume (MWh)|MWh/a|Electricity MWh",
    "aq_kwh": "AQ (kWh)|Gas AQ kWh|Rolling AQ (kWh/year)|AQ (therms)|Annual quantity (GWh)",
    "annual_day_kwh": "Annual Day kWh|Day kWh|Day units|EAC Day|Day consumption (MWh)",
    "annual_night_kwh": "Annual Night kWh|Night units|Night EAC (kWh)",
    "mdq_kwh": "SOQ (kWh)|SOQ kWh/day|Max Daily Quantity (kWh)|MDQ kWh per day",
    "mic_kva": "ASC (kVA)|Agreed Supply Capacity (kVA)|Available capacity kVA|MIC (MVA)|MIC KVA",
    "peak_kw": "Max Demand (kW)|Maximum demand kW|MD (kW)",
    "load_factor_percent": "Load factor|LF %",
    "day_percent": "Day %|% Day",
    "voltage": "Supply Voltage|DUoS Group",
    "fuel": "Fuel|Utility type",
}


@pytest.mark.parametrize(("name", "headings"), KNOWN.items())
def test_the_trades_words_are_known(name, headings):
    assert [text for text in headings.split("|") if fields_headed(text) != (name,)] == []


@pytest.mark.parametrize(
    "heading",
    [
        *("Day rate (c/kWh)", "Annual spend (€)", "Annual cost", "Capacity charge (p/kVA/day)"),
        *("Previous year kWh", "Floor area (m2)", "Day", "Contract End", "Cost Centre", "Total"),
    ],
)
def test_money_dates_and_the_past_are_no_use(heading):
    assert (fields_headed(heading), doubt_about(heading)) == ((), "")


@pytest.mark.parametrize(
    "heading",
    ["Monthly kWh", "Weekend kWh", "Usage (kWh/day)", "Export kWh", "Multiplier", "No. of sites"],
)
def test_other_energy_is_never_taken_for_a_years_use_or_passed_over(heading):
    assert not {"annual_kwh", "aq_kwh"} & set(fields_headed(heading))
    assert doubt_about(heading)


@pytest.mark.parametrize(
    ("heading", "month"),
    [
        ("Jan-25", (2025, 1)),
        ("March 2024 (kWh)", (2024, 3)),
        ("2025-02-01", (2025, 2)),
        ("Consumption kWh: Sept", (0, 9)),
        ("Jan cost (€)", None),
        ("Market", None),
    ],
)
def test_months_are_known(heading, month):
    assert month_headed(heading) == month
