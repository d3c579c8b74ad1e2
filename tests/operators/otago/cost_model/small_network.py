"""A network small enough to allocate on paper, which test_worked_allocation.py does."""

from tariffs.catalogue import load_catalogue
from tariffs.operators.otago.cost_model.allocation import allocate
from tariffs.operators.otago.cost_model.files import model_of
from tariffs.operators.otago.cost_model.tables import TableYear, table_from_model

YEAR = TableYear(tariff="2026/27", valid_from="2026-04-01")


def _use(winter_day_kwh, summer_day_kwh, night_kwh):
    return {
        "winter_day_kwh": winter_day_kwh,
        "summer_day_kwh": summer_day_kwh,
        "night_kwh": night_kwh,
    }


MILL = {"name": "Mill", "group": "major", "own_assets": 4000, "kva": 250, "max_demand_kva": 200}
MILL |= _use(100_000, 200_000, 100_000)
HYDRO = {"name": "Hydro", "group": "generator", "own_assets": 2000, "kva": 120}
HYDRO |= {"max_demand_kva": 100, "export_kwh": 100_000, "export_winter_day_kwh": 50_000}
HYDRO |= {"export_at_peak_kva": 50} | _use(0, 0, 0)
HOMES = {"group": "domestic", "customers": 60, "kva": 600, "rural_kva": 200, "zone_kva_km": 1000}
HOMES |= {"max_demand_kva": 400, "winter_ratio": "1.5"} | _use(100_000, 150_000, 50_000)
SHOPS = {"group": "commercial", "customers": 20, "kva": 400, "rural_kva": 200, "zone_kva_km": 2000}
SHOPS |= {"max_demand_kva": 300, "winter_ratio": 2} | _use(50_000, 100_000, 50_000)
SMALL = {
    "name": "Small network",
    "administration": 5500,
    "depreciation": 5000,
    "interest": 1000,
    "transmission": 18_500,
    "maintenance": 10_000,
    "corporate": 11_000,
    "return_on_assets": 8000,
    "buildings": 1000,
    "corporate_cap": 3000,
    "grid_energy": 2,
    "grid_demand": 10,
    "urban_km": 5,
    "urban_weight": "1.5",
    "rural_weight": 2,
    "assets": [
        {"section": "subtransmission", "value": 40_000, "shared": 20_000},
        {"section": "zone_substations", "value": 12_000},
        {"section": "lines_11kv", "value": 18_000},
        {"section": "distribution_substations", "value": 17_000},
        {"section": "lines_400v", "value": 6000},
        {"section": "load_control", "value": 1000},
    ],
    "customers": [MILL, HYDRO],
    "groups": [HOMES, SHOPS],
    "held_rates": [{"group": "domestic", "charge": "fixed", "rate": 30}],
}


def small(**changes):
    return allocate(model_of(SMALL | changes))


def table_of(allocation):
    return table_from_model(allocation, YEAR, load_catalogue())


def small_table(**changes):
    return table_of(small(**changes))
