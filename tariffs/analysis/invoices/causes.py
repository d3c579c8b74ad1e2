"""Mistakes that a biller could make, each priced as the biller would have priced it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from tariffs.analysis.savings.findings import Change
from tariffs.analysis.savings.sizing import schedule_on
from tariffs.analysis.trials import Subject, as_field, row_fields
from tariffs.catalogue import Catalogue
from tariffs.display import number
from tariffs.fields import Model
from tariffs.operators.bgn import GasTable
from tariffs.operators.esbng import TransmissionTable
from tariffs.operators.esbng.schedules import VOLTAGES
from tariffs.operators.otago import LineSite, LineTable
from tariffs.operators.otago.table import GROUPS
from tariffs.operators.rate_card import RateCard
from tariffs.operators.tables import Table
from tariffs.quotes.bills import Bill
from tariffs.usage.fields import MICS

_DEMAND_SCHEDULES = ("DTS-T", "DTS-D1", "DTS-D2")


class Cause(NamedTuple):
    """`bill` is the site's price with this mistake made."""

    code: str
    text: str
    bill: Bill


_Tried = Iterator[tuple[str, str, Bill | None]]


def named_causes(subject: Subject) -> list[Cause]:
    """The mistakes that have no figure to be found, the more specific first."""
    tried = [
        *_units(subject),
        *_voltages(subject),
        *_bands(subject),
        *_tariff_years(subject),
        *_schedules(subject),
    ]
    return [Cause(code, text, bill) for code, text, bill in tried if bill]


def _with(subject: Subject, change: Change) -> Bill | None:
    trial = subject.changed(change)
    return trial.bill if trial else None


def _on_tables(subject: Subject, own: Table, tables: Iterable[Table]) -> Bill | None:
    """The site on `tables` in place of the whole series of `own`."""
    conditions = subject.conditions
    series = conditions.catalogue.in_series(own)
    others = [table for table in conditions.catalogue.tables if table not in series]
    settled = tuple(table for table in conditions.settled if table not in series)
    conditions = replace(conditions, catalogue=Catalogue([*others, *tables]), settled=settled)
    return _with(subject._replace(conditions=conditions), {"tariff": subject.bill.table.tariff})


def _first_of_each_series(subject: Subject) -> Iterable[Table]:
    return {(t.operator, t.series): t for t in reversed(subject.bill.sources)}.values()


def _tariff_years(subject: Subject) -> _Tried:
    term = subject.conditions.term
    for own in _first_of_each_series(subject):
        last = max(own.valid_to, term.days.last) if term else own.valid_to
        # Under the site's own name and dates, so that the same months are priced.
        disguise = {"tariff": own.tariff, "valid_from": own.valid_from, "valid_to": last}
        for table in subject.conditions.catalogue.in_series(own):
            bill = _on_tables(subject, own, [table.model_copy(update=disguise)])
            yield "tariff_year", f"Wrong tariff year: the rates of {table.tariff} were used.", bill


def _bands(subject: Subject) -> _Tried:
    everything = {"above_mwh": Decimal(0), "up_to_mwh": None}
    for own in _first_of_each_series(subject):
        series = [t for t in subject.conditions.series_of(own) if isinstance(t, GasTable)]
        for index, band in enumerate(own.bands if isinstance(own, GasTable) else ()):
            tables = [
                t.model_copy(update={"bands": (t.bands[index].model_copy(update=everything),)})
                for t in series
                if index < len(t.bands)
            ]
            text = f"Wrong band: the rates of band {index + 1} ({band.extent}) were used."
            yield "band", text, _on_tables(subject, own, tables)


def _voltages(subject: Subject) -> _Tried:
    if own := getattr(subject.bill.site, "voltage", None):
        for voltage in VOLTAGES:
            text = f"Wrong voltage: the losses of {voltage} were used, not those of {own}."
            yield "voltage", text, _with(subject, {**pinned_schedule(subject), "voltage": voltage})


def _units(subject: Subject) -> _Tried:
    site, table = subject.bill.site, subject.bill.table
    factor: Decimal | None = getattr(site, "power_factor", None)
    if isinstance(table, TransmissionTable):
        factor = table.kw_per_kva
    elif isinstance(table, LineTable | RateCard):
        factor = factor or table.power_factor
        text = f"kVA taken as kW: the power factor of {number(factor)} was left out."
        yield "kva_as_kw", text, _with(subject, {"power_factor": "1"})
    if factor is None:
        return
    what, share = "demand" if isinstance(site, LineSite) else "MIC", number(factor)
    text = f"kVA taken as kW: the {what} was overstated by that factor, {share}."
    yield "kva_as_kw", text, _with(subject, _scaled(subject, 1, factor))
    text = f"kW taken as kVA: the {what} was understated by that factor, {share}."
    yield "kw_as_kva", text, _with(subject, _scaled(subject, factor, 1))


def _scaled(subject: Subject, times: Decimal | int, over: Decimal | int) -> Change:
    """Every MIC or typed demand in kVA, multiplied and divided."""

    def figures(record: Model) -> dict[str, str]:
        values = {name: getattr(record, name, None) for name in (*MICS, "max_demand_kva")}
        return {name: as_field(value * times / over) for name, value in values.items() if value}

    site = subject.bill.site
    change = {**pinned_schedule(subject), **figures(site)}
    if revisions := getattr(site, "capacity_changes", ()):
        change["capacity_changes"] = [row_fields(row) | figures(row) for row in revisions]
    return change


def _schedules(subject: Subject) -> _Tried:
    site, table = subject.bill.site, subject.bill.table
    if pinned_schedule(subject).get("schedule") in _DEMAND_SCHEDULES:
        for name in _DEMAND_SCHEDULES:
            change = {"schedule": name, "quarter_hourly_meter": True}
            voltage = None if name == "DTS-T" else getattr(site, "voltage", None) or "110kV"
            text = f"Wrong schedule: {name} was used."
            yield "schedule", text, _with(subject, change | {"voltage": voltage})
    elif isinstance(table, LineTable):
        for group, label in GROUPS.items():
            text = f"Wrong group: the rates for “{label}” were used."
            yield "group", text, _with(subject, {"group": group})


def pinned_schedule(subject: Subject) -> Change:
    """Names the site's schedule, so that one mistake does not bring another with it."""
    schedule = schedule_on(subject.bill)
    return {"schedule": schedule.id} if schedule else {}
