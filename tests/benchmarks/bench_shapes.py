"""How far a typical shape can be out: real loads priced on their readings, and on a shape.

The loads are in the folder that GRIDQUOTE_METER_SAMPLES names. There is no target.
"""

import os
from decimal import Decimal
from pathlib import Path

from tariffs import api
from tests.benchmarks.measure import Report

BRITISH = {"operator": "gb_electricity", "region": 22, "tariff": "2026/27"}
OTAGO = {"operator": "otago", "group": "commercial", "kva": 30_000}
# Each with the shapes that a user might pick for it.
LOADS = {
    "steel-2025.csv": (
        BRITISH | {"voltage": "HV", "mic_kva": 800},
        ["office", "general", "continuous"],
    ),
    "hdf-kwh.csv": ({"operator": "esbng", "schedule": "DTS-D2", "voltage": "LV"}, ["home"]),
    "nz-load-ASY0111.csv": (OTAGO, ["general", "continuous"]),
    "nz-load-BDE0111.csv": (OTAGO, ["general", "continuous"]),
}
TIMED = (
    *("duos_red", "duos_amber", "duos_green", "tnuos_zonal"),
    *("network_capacity", "capacity_margin", "winter_day", "summer_day"),
)


def priced(site):
    """The charges that depend on the time of use, all charges, and the kWh."""
    counted = {"own_charges": [{"label": "Energy", "per": "kwh", "rate": 0}]}
    (result,) = api.price({"sites": [site | counted]})["sites"]
    timed = sum(Decimal(line["amount"]) for line in result["lines"] if line["code"] in TIMED)
    kwh = sum(Decimal(line["quantity"]) for line in result["lines"] if line["code"] == "own")
    return timed, Decimal(result["total"]), kwh


def main():
    report, folder = Report(), Path(os.environ["GRIDQUOTE_METER_SAMPLES"])
    for name, (site, shapes) in LOADS.items():
        *true, kwh = priced(site | {"meter_file": str(folder / name)})
        for shape in shapes:
            *typical, _ = priced(site | {"annual_kwh": kwh, "load_shape": shape})
            for what, ours, its in zip(("timed charges", "total"), typical, true, strict=True):
                report.figure(f"{name} as {shape}, {what}", 100 * (ours / its - 1), "%")
    report.finish()


if __name__ == "__main__":
    main()
