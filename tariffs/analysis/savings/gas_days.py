"""Daily gas readings: the highest days, and the same year with those days trimmed."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import numpy as np

from tariffs.analysis.savings.findings import Advice
from tariffs.analysis.savings.loads import on_finished_year, poured
from tariffs.analysis.savings.peaks import MOST_LISTED, trimmed_peaks
from tariffs.analysis.trials import Subject
from tariffs.display import counted, number
from tariffs.metering.profile import GasDays
from tariffs.metering.year import gas_year
from tariffs.periods import Month, day_text
from tariffs.sections import Cell, Section
from tariffs.usage.sums import measured


def peak_day_advice(subject: Subject, meter: GasDays, percent: Decimal) -> Advice:
    year = gas_year(meter, subject.bill.site)
    days = [year.first_day + timedelta(n) for n in range(len(year.daily_kwh))]
    is_priced = np.array([Month.of(day) in year.months for day in days])
    cap_kwh = year.mdq_kwh * (1 - percent / 100)
    cap = np.where(is_priced, float(cap_kwh), 0)
    kwh = np.minimum(year.daily_kwh, cap)
    cut = year.daily_kwh - kwh
    trial = None
    if cap.sum() >= year.daily_kwh.sum():
        kwh += poured(cut.sum(keepdims=True), cap - kwh, np.zeros(len(days), dtype=np.int64))
        trimmed = replace(meter, first_day=days[0], daily_kwh=np.where(is_priced, kwh, np.nan))
        trial = on_finished_year(subject, trimmed, Month.of(days[0]))
    count = int((cut > 0).sum())
    assumption = (
        f"It assumes that no day is above {number(cap_kwh, 0)} kWh: "
        f"{number(measured(float(cut.sum())), 0)} kWh from {counted(count, 'day')} is "
        "used on quieter days."
    )
    rows: list[list[Cell]] = [
        [day_text(days[n]), round(measured(float(year.daily_kwh[n])), 0)]
        for n in np.argsort(-year.daily_kwh, kind="stable")[:MOST_LISTED].tolist()
    ]
    notes = ["The first of them is the MDQ."]
    detail = Section("The highest gas days", ["Day", "Gas used (kWh)"], rows, notes=notes)
    return trimmed_peaks(subject, percent, trial, assumption, "peak days")._replace(detail=detail)
