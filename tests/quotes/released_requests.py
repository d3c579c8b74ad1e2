"""Seeded sites without a term, with the made-up cards and meter files that they name.

`python -m tests.quotes.released_requests`, with the first release ahead on PYTHONPATH, wrote
released-prices.json. Only the public interface is used, so that any release can run it.
"""

import io
import json
import math
import os
from contextlib import redirect_stdout
from datetime import UTC, date, datetime, timedelta
from itertools import groupby
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from tariffs import api
from tariffs.cli import main

PRICES = Path(__file__).with_name("released-prices.json")
ESB, GAS = "ESB National Grid", "Bord Gáis Networks 2007/08"
# First day, days, minutes a reading, and the days (counted from the first) that are missing.
METERS = {
    "year": (date(2023, 1, 1), 365, 30, ()),
    "leap": (date(2023, 7, 1), 366, 30, ()),
    "gaps": (date(2022, 10, 1), 400, 30, (40, 41, 42, *range(150, 175), 300)),
    "hourly": (date(2023, 1, 1), 365, 60, ()),
    "part": (date(2023, 3, 10), 140, 30, ()),
    "export": (date(2003, 4, 1), 366, 30, ()),
    "remainder": (date(2004, 1, 1), 60, 30, ()),
    "daily": (date(2023, 1, 1), 365, 1440, ()),
    "daily-gaps": (date(2023, 4, 1), 366, 1440, (9, 10, 200)),
    "daily-part": (date(2023, 2, 1), 150, 1440, ()),
}
# The most that a reading holds in each.
FURTHER_COLUMNS = {
    "export": {"Export kWh": 400},
    "remainder": {
        f"{series} kWh": 9
        for series in ("c Non-PES consumption", "d Export", "e PES on other schedules", "b Import")
    },
}
DAY = {"window": "Day", "start": "08:00", "end": "23:00"}
NIGHT = {"window": "Night", "start": "23:00", "end": "08:00"}
PEAK = {"window": "Peak", "months": "Nov-Feb", "days": "Mon-Fri", "start": "17:00", "end": "19:00"}
REST = {"window": "Rest", "other_hours": True}


def _rows(label, *rows, **shared):
    return [{"label": label, **shared, **row} for row in rows]


CARDS = {
    "Plain": {
        "fixed_charges": [
            {"label": per.title(), "rate": "7.31", "per": per} for per in ("day", "month", "year")
        ],
        "energy_rates": _rows("Units", DAY | {"rate": "0.031"}, NIGHT | {"rate": "0.004"}),
    },
    "Timed": {
        "capacity_charges": _rows("Capacity", {"rate": 12, "unit": "kVA", "per": "year"}, least=50),
        "energy_rates": _rows(
            "Units",
            PEAK | {"rate": 4},
            NIGHT | {"rate": "0.5"},
            REST | {"rate": 2},
            rate_in="cents",
        ),
        "demand_rates": _rows("Demand", {"rate": "1.5", "unit": "kW", "floor_percent": 50}),
        "excess_charges": _rows("Excess", {"rate": 5, "unit": "kVA"}),
    },
    "Lossy": {
        "day_start": "07:00",
        "capacity_charges": _rows("Capacity", {"rate": "31.7", "unit": "MW", "per": "day"}),
        "energy_rates": [
            {"label": "Units", "rate": "8.2", "unit": "MWh"},
            {"label": "Levy", "rate": "0.002", "before_losses": True},
        ],
        "demand_rates": _rows(
            "Demand", PEAK | {"rate": "0.2"}, REST | {"rate": 0}, unit="kVA", per="day"
        ),
        "excess_charges": _rows("Excess", {"rate": "0.6", "unit": "kWh"}),
        "loss_factors": [DAY | {"factor": "1.05"}, NIGHT | {"factor": "1.03"}],
    },
    "Blocks": {
        "block_rates": [
            *_rows(
                "Monthly",
                {"up_to_kwh": 30000, "rate": "0.05"},
                {"above_kwh": 30000, "rate": "0.02"},
            ),
            *_rows(
                "Daily",
                {"up_to_kwh": 900, "rate": "0.01"},
                {"above_kwh": 900, "rate": "0.03"},
                per="day",
            ),
            *_rows(
                "Yearly",
                {"up_to_kwh": 5e5, "rate": "0.004"},
                {"above_kwh": 5e5, "rate": 0},
                per="year",
            ),
        ],
    },
    "Ratchet": {
        "power_factor": "0.9",
        "capacity_charges": _rows("Capacity", {"rate": "0.8", "unit": "kW", "per": "month"}),
        "demand_rates": _rows(
            "Demand",
            {"rate": 4, "unit": "kVA", "ratchet_percent": 85, "ratchet_months": 5},
            least=120,
        ),
    },
    "Kiwi": {
        "currency": "NZD",
        "time_zone": "Pacific/Auckland",
        "fixed_charges": _rows("Standing", {"rate": 2, "per": "day"}),
        "energy_rates": _rows(
            "Units", {"months": "May-Sep", "rate": "0.02"}, REST | {"rate": "0.01"}
        ),
    },
    "Pipes": {
        "fuel": "gas",
        "service": "transmission",
        "capacity_charges": _rows(
            "Capacity", {"rate": "0.4", "unit": "peak-day kWh", "per": "year"}
        ),
        "energy_rates": _rows(
            "Commodity", {"months": "Oct-Mar", "rate": "0.003"}, REST | {"rate": "0.001"}
        ),
        "excess_charges": _rows("Overrun", {"rate": "0.3", "unit": "peak-day kWh"}),
    },
    "Mains": {
        "fuel": "gas",
        "fixed_charges": _rows("Standing", {"rate": 40, "per": "month"}),
        "block_rates": _rows(
            "Gas", {"up_to_kwh": 50000, "rate": "0.01"}, {"above_kwh": 50000, "rate": "0.006"}
        ),
        "demand_rates": _rows(
            "Peak day", {"rate": 20, "unit": "peak-day MWh", "ratchet_percent": 70}
        ),
    },
}
POWER_CARDS = ("Plain", "Timed", "Lossy", "Blocks", "Ratchet")


def prepare(folder):
    """Write the meter files into `folder`, and add the tables to the data folder in use."""
    for name, shape in METERS.items():
        (folder / f"{name}.csv").write_text("".join(_readings(name, *shape)), encoding="utf-8")
    shared = {"format_version": 1, "operator": "rate_card", "source": "Made up"}
    shared |= {"valid_from": "2023-01-01", "valid_to": "2023-12-31"}
    shared |= {"currency": "EUR", "time_zone": "Europe/Dublin"}
    cards = [shared | {"tariff": f"{n} 2023", "network": n} | rows for n, rows in CARDS.items()]
    bundle, model = folder / "cards.json", folder / "model.json"
    bundle.write_text(json.dumps({"format_version": 1, "tables": cards}), encoding="utf-8")
    for command in (
        ["tariffs", "add", bundle],
        ["model", "new", model, "--example"],
        ["model", "table", model, "--as", "2001/02", "--from", "2001-04-01"],
    ):
        with redirect_stdout(io.StringIO()):
            assert not main([str(word) for word in command])


def _readings(name, first, days, minutes, missing):
    random, start = Random(name), datetime(first.year, first.month, first.day, tzinfo=UTC)
    more = FURTHER_COLUMNS.get(name, {})
    first_column = "a Generation kWh" if name == "remainder" else "Import kWh"
    headings = ["Date", "kWh"] if minutes == 1440 else ["Interval start", first_column, *more]
    yield ",".join(headings) + "\n"
    for step in range(days * 1440 // minutes):
        moment = start + timedelta(minutes=step * minutes)
        if (moment - start).days not in missing:
            kw = 150 + abs(moment.month - 7) * 25 + 220 * (8 <= moment.hour < 19)
            kwh = math.floor(kw * (0.6 + random.random()) * minutes / 6) / 10
            yield f"{moment.date() if minutes == 1440 else moment.isoformat()},{kwh}"
            yield "".join(f",{round(share * random.random(), 1)}" for share in more.values()) + "\n"


class _Sites(Random):
    def figure(self, low, high):
        return round(low + (high - low) * self.random(), 2)

    def maybe(self, chance, **fields):
        return fields if self.random() < chance else {}

    def day(self, year):
        return str(date(year, 1, 1) + timedelta(days=int(self.random() * 365)))

    def meter(self, *names):
        name = self.choice(names or ("year", "year", "leap", "gaps", "hourly", "part", "daily"))
        site = {"meter_file": f"{name}.csv"}
        site |= self.maybe(0.6 * ("part" in name), meter_scale_to_year=True)
        return site | self.maybe(0.5 * (name == "gaps"), meter_estimate_months=True)

    def months(self, year, row):
        first, count = self.choice([(0, 12), (0, 12), (6, 12), (1, 3), (10, 1)])
        names = (f"{year + n // 12}-{n % 12 + 1:02}" for n in range(first, first + count))
        return {"months": [{"month": name, **row()} for name in names]}

    def connected(self, year):
        first, last = sorted([self.day(year), self.day(year)])
        return self.maybe(0.15, connected_from=first) | self.maybe(0.15, connected_to=last)

    def power(self, year):
        """A demand of about half a megawatt, given in one of the ways there are."""
        way = self.choice(["yearly", "yearly", "monthly", "meter"])
        if way == "meter":
            return self.meter() | self.connected(2023)
        if way == "monthly":
            return self.connected(year) | self.months(
                year,
                lambda: {
                    "day_kwh": self.figure(6e4, 16e4),
                    "night_mwh": self.figure(10, 60),
                    "peak_kw": self.figure(400, 800),
                },
            )
        site = self.choice([{"annual_mwh": self.figure(300, 2500)}, {"annual_kwh": 1_234_567}])
        site |= self.maybe(0.95, day_percent=self.figure(50, 80))
        return site | self.maybe(0.92, peak_kw=self.figure(400, 800)) | self.connected(year)

    def mic(self):
        unit, scale = self.choice([("mw", 1), ("kw", 1000), ("kva", 1000)])
        return {f"mic_{unit}": round(self.figure(0.45, 1.2) * scale, 2)}

    def esbng(self):
        schedule = self.choice(
            [
                "DTS-T",
                "DTS-T",
                "DTS-D1",
                "DTS-D1",
                "DTS-D2",
                "GTS-T",
                "GTS-D",
                "ATS-T",
                "ATS-D",
                "PES",
                "ITS",
                "",
                "",
            ]
        )
        site = {"operator": "esbng", "tariff": "2004"}
        if schedule == "ITS":
            site |= {"schedule": "ITS", "long_term_charge": self.figure(0, 9000)}
            if self.random() < 0.5:
                return site | self.meter("export") | {"entitlement_mw": 0.3}
            return site | {"months": [{"month": "2004-02", "short_term_mwh": self.figure(0, 900)}]}
        if schedule:
            site["schedule"] = schedule
        else:
            site |= {"role": "demand", "connection": self.choice(["distribution", "transmission"])}
            site |= self.maybe(0.3, quarter_hourly_meter=False)
        if not schedule.endswith("T") and site.get("connection") != "transmission":
            site["voltage"] = self.choice(["LV", "MV", "38kV"])
        if schedule == "PES":
            return {"operator": "esbng", "tariff": "2004", "schedule": "PES"} | self.meter(
                "remainder"
            )
        site |= self.power(2004) | self.mic()
        if "meter_file" in site and schedule.startswith(("G", "A")):
            site = site | self.maybe(
                0.7, meter_file="export.csv", connected_from=None, connected_to=None
            )
        year = 2004 if site.get("meter_file") in (None, "export.csv") else 2023
        changes = [{"date": self.day(year), "mic_mw": self.figure(0.4, 1.5)} for _ in range(2)]
        if schedule.startswith(("G", "A")):
            mec = self.figure(0.2, 2) if schedule.startswith("A") else self.figure(5, 150)
            typed = {"mec_mw": mec, "location_rate": self.figure(-50, 700)}
            site |= self.choice([typed, typed, {"station": "Huntstown"}])
            trip = self.choice([{"kind": "direct"}, {"mw_per_second": 20}, {"mw_per_second": 9}])
            site |= self.maybe(0.5, trips=[trip | {"date": self.day(year), "output_mw": 140}])
            site |= self.maybe(0.3 * (schedule == "GTS-T"), shallow_mw=0.2, non_firm_rate=1.1)
            changes[1] = {"date": self.day(year), "mec_mw": round(mec * 1.5, 2)}
        if self.random() < 0.3:
            site |= {"capacity_changes": changes} | self.maybe(0.5, mic_changes_apply="next_period")
        return site | self.maybe(0.2, also_pays=[f"{self.choice(POWER_CARDS)} 2023"])

    def otago(self):
        group = self.choice(
            [
                "domestic",
                "commercial",
                "max_demand",
                "max_demand",
                "unmetered",
                "street_lights",
                "major",
                "major",
                "generator",
            ]
        )
        site = {"operator": "otago", "tariff": "1999/00", "group": group, "km": self.figure(0, 30)}
        if group == "unmetered":
            site["loads"] = self.choice([1, 7])
        site |= self.maybe(
            {"domestic": 0.6, "unmetered": 0}.get(group, 0.97), kva=self.figure(5, 900)
        )
        if self.random() < 0.35:
            site |= self.meter(*["export"] * (group == "generator")) | self.maybe(
                0.4, power_factor=0.88
            )
        else:
            site |= {
                f"{n}_kwh": self.figure(2e3, 4e5) for n in ("winter_day", "summer_day", "night")
            }
            if group in ("max_demand", "major", "generator"):
                site["max_demand_kva"] = self.figure(200, 900)
        if group in ("major", "generator") and self.random() < 0.7:
            site |= {"tariff": "2001/02", "own_assets": self.figure(0, 3e5)}
            site |= self.maybe(group == "generator", export_at_peak_kva=90)
            if group == "generator" and "meter_file" not in site:
                site |= {"export_kwh": 9e5, "export_winter_day_kwh": 3e5}
            site |= self.maybe(0.3 * (group == "major"), corporate_cap=500)
        elif group in ("commercial", "max_demand"):
            site |= self.maybe(0.6, negotiated_kva=self.figure(100, 400), penalty_rate=45)
        return site | self.maybe(0.2, also_pays=["Kiwi 2023"])

    def gas(self):
        if self.random() < 0.35:
            return self.meter("daily", "daily-gaps", "daily-part")
        mwh = round(10 ** self.figure(1, 5.2), 1)
        peak = [{"mdq_mwh": round(mwh / 190, 3)}, {"mdq_kwh": mwh * 4}, {"load_factor_percent": 55}]
        return self.choice([{"aq_mwh": mwh}, {"aq_kwh": round(mwh * 1000)}]) | self.choice(peak)

    def bgn(self):
        site = {"operator": "bgn", "tariff": self.choice(["2005/06", "2007/08", "2012/13"])}
        return site | self.gas() | self.maybe(0.3, also_pays=[self.choice(["Pipes", "Mains"])])

    def gas_card(self):
        card, other = self.choice([("Pipes", "Mains"), ("Mains", "Pipes")])
        site = {"operator": "rate_card", "tariff": f"{card} 2023"} | self.gas()
        site |= self.maybe(0.4, booked_kwh=self.figure(4000, 12000)) | self.connected(2023)
        return site | self.maybe(0.4, also_pays=[self.choice([GAS, other])])

    def card(self):
        card, other = self.choice([(a, b) for a in POWER_CARDS for b in POWER_CARDS if a != b])
        site = {"operator": "rate_card", "tariff": f"{card} 2023"} | self.mic()
        way = self.random()
        if card == "Timed" and way < 0.4:
            hours = {"Peak": 4e4, "Night": self.figure(1e5, 4e5), "Rest": self.figure(5e5, 9e5)}
            site["by_hours"] = [{"window": n, "annual_kwh": kwh} for n, kwh in hours.items()]
            site["peak_kw"] = self.figure(400, 800)
        elif way > 0.88:
            site |= self.months(2023, lambda: {"total_kwh": self.figure(1e4, 2e5), "peak_mw": 0.6})
        else:
            site |= self.power(2023)
        site |= self.maybe(0.3, power_factor=0.85) | self.maybe(0.15, also_pays=[other])
        return site | self.maybe(0.25, also_pays=[ESB], voltage=self.choice(["LV", "MV"]))

    def spoiled(self, site):
        """With a figure missing, out of range, or given twice."""
        name = self.choice([name for name in site if name not in ("operator", "tariff")])
        twice = {"aq_mwh": 5, "aq_kwh": 5} if site["operator"] == "bgn" else {"also_pays": "Mains"}
        return self.choice(
            [site | {name: None}, site | {name: None}, site | {name: -1}, site | twice]
        )


def sites():
    kinds = {"esbng": 150, "otago": 75, "bgn": 45, "card": 110, "gas_card": 40}
    rates = {"kwh": "0.1234", "day": "1.5", "month": "-20", "once": "250", "percent": "3.5"}
    for kind, count in kinds.items():
        for number in range(count):
            made = _Sites(f"{kind} {number}")
            site = getattr(made, kind)()
            if made.random() < 0.07:
                site = made.spoiled(site)
            own = [{"label": f"Our {per}", "per": per, "rate": rate} for per, rate in rates.items()]
            site |= made.maybe(0.25, own_charges=[each for each in own if made.random() < 0.6])
            yield {"name": f"{kind} {number}", **site}


def outcome(priced):
    """A priced site in short: for each run of one code, its periods and amounts."""
    runs = groupby(
        sorted(priced["lines"], key=lambda line: line["code"]), lambda line: line["code"]
    )
    return {
        "lines": {
            code: " ".join(f"{x['period']}={x['amount']}" for x in run) for code, run in runs
        },
        "notices": sorted({notice["code"] for notice in priced["notices"]}),
    }


def outcome_alone(site):
    try:
        return outcome(api.price({"sites": [site]})["sites"][0])
    except api.InputError as error:
        return {"refused": sorted({problem.field or "" for problem in error.problems})}


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        os.environ["GRIDQUOTE_HOME"] = scratch
        os.chdir(scratch)
        prepare(Path(scratch))
        rows = [f"{json.dumps(s['name'])}: {json.dumps(outcome_alone(s))}" for s in sites()]
        os.chdir(PRICES.parent)
    PRICES.write_text("{\n" + ",\n".join(rows) + "\n}\n", encoding="utf-8")
