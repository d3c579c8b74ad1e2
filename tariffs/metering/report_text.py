"""A meter report in words for people, and as a record for programs."""

from decimal import Decimal
from typing import Any

from tariffs.display import counted, listed_up_to, number, plain, shortened
from tariffs.metering.profile import (
    DAILY,
    ROW_FATES,
    BilledUse,
    BillsFile,
    GasDays,
    MeterData,
    RowGroup,
    Source,
)
from tariffs.metering.report import Flow, MeterReport, days_of, flows_of
from tariffs.periods import when_text
from tariffs.text_parsing import month_names

Facts = list[tuple[str, str]]
_MOST_NAMED = 3
_SOURCE_FIELDS = (
    "layout",
    "unit",
    "stamps",
    "clock",
    "meters",
    "readings",
    "duplicates",
    "estimates",
    "notes",
)


def headline(meter: MeterData) -> str:
    """The least that a user should check: dates, total, peak and gaps."""
    (name, flow), is_gas = next(iter(flows_of(meter).items())), isinstance(meter, GasDays)
    parts = [f"{number(flow.total_kwh, 0)} kWh{' exported' * (name == 'export')}"]
    if flow.peak is not None:
        parts.append(f"peak {number(flow.peak, 1)} {'kWh a day' if is_gas else 'kW'}")
    if isinstance(meter, BillsFile):
        parts.append(counted(len(meter.bills), "bill"))
    else:
        parts.append(counted(len(flow.gaps), "gap") if flow.gaps else "no gaps")
    return f"{days_of(meter)}\n{', '.join(parts)}"


def facts(report: MeterReport) -> dict[str, Facts]:
    """The report as labelled lines under headings, for the window and the command line."""
    source = report.source
    lines = "column" if source.layout.startswith("A column") else "row"
    groups = {
        "What it holds": _contents(report),
        "How it was read": _method(report),
        f"Its {counted(sum(rows.size for rows in source.rows), lines)}": _rows(source),
        f"Its {'rows' if lines == 'column' else 'columns'}": _columns(source),
    }
    return {title: kept for title, its in groups.items() if (kept := [n for n in its if n[1]])}


def _contents(report: MeterReport) -> Facts:
    lines = [("Dates", f"{report.days} ({counted(report.days.days, 'day')})")]
    for name, flow in report.flows.items():
        of = "" if list(report.flows) == ["import"] else f", {name}"
        lines.append((f"Total{of}", f"{_amount(flow.total_kwh)} kWh"))
        if flow.peak is not None and flow.peak_at:
            unit = "kWh on" if report.is_gas else "kW in the half-hour from"
            lines.append((f"Peak{of}", f"{number(flow.peak, 3)} {unit} {when_text(flow.peak_at)}"))
        if not report.bills:
            lines.append((f"Gaps{of}", _gaps_text(flow, "day" if report.is_gas else "half-hour")))
    for name, kvarh in report.reactive_kvarh.items():
        lines.append((f"Reactive {name}", f"{_amount(kvarh)} kVArh"))
    if by_day := [bill.day_kwh for bill in report.bills if bill.day_kwh is not None]:
        lines.append(("Of that by day", f"{_amount(sum(by_day, Decimal(0)))} kWh"))
    priced = f"{month_names(report.months)}: {_amount(report.priced_kwh)} kWh"
    return [*lines, ("Months priced", priced if report.months else "None" * (not report.bills))]


def _amount(energy: Decimal) -> str:
    return number(energy, 0 if energy >= 100_000 else 1)


def _method(report: MeterReport) -> Facts:
    source, minutes = report.source, report.interval_minutes
    every = "one a day" if minutes >= DAILY else f"one every {minutes} minutes"
    every = f"on {counted(len(report.bills), 'bill')}" if report.bills else every
    twice, estimates = source.duplicates, source.estimates
    return [
        ("Layout", source.layout),
        ("Readings", f"{source.readings:,} in {source.unit}, {every}"),
        ("Times mark", source.stamps),
        ("Clock", source.clock),
        ("Meters", listed_up_to(list(source.meters), 10)),
        ("Duplicates", f"{counted(twice, 'repeated reading')}, counted once" if twice else ""),
        ("Estimates in the file", counted(estimates, "reading") if estimates else ""),
    ]


def _rows(source: Source) -> Facts:
    def text(rows: RowGroup) -> str:
        is_placed = rows.numbers and rows.fate != "used"
        return f"{rows.size:,}" + f" ({'rows' if rows.size > 1 else 'row'} {rows.numbers})" * bool(
            is_placed
        )

    return [(ROW_FATES[rows.fate], text(rows)) for rows in source.rows]


def _columns(source: Source) -> Facts:
    roles: dict[str, list[str]] = {}
    for heading, role in source.columns:
        roles.setdefault(role, []).append(f"“{shortened(heading, 30)}”")
    return [(role.capitalize(), listed_up_to(names, 5)) for role, names in roles.items()]


def _gaps_text(flow: Flow, unit: str) -> str:
    if not flow.gaps:
        return "None"
    if len(flow.gaps) == 1:
        return f"{counted(flow.missing, unit)} from {when_text(flow.gaps[0].start)}"
    longest = sorted(flow.gaps, key=lambda gap: -gap.length)
    named = listed_up_to(
        [f"{gap.length:,} from {when_text(gap.start)}" for gap in longest], _MOST_NAMED
    )
    return f"{counted(flow.missing, unit)} in {counted(len(flow.gaps), 'gap')}: {named}"


def _bill_record(bill: BilledUse) -> dict[str, Any]:
    return {
        "row": bill.row,
        "from": bill.first.isoformat(),
        "to": bill.last.isoformat(),
        "kwh": plain(bill.kwh, 6),
        "day_kwh": None if bill.day_kwh is None else plain(bill.day_kwh, 6),
    }


def report_record(report: MeterReport) -> dict[str, Any]:
    """The report for other programs. Figures are strings, as in a price's result."""

    def flow_record(flow: Flow) -> dict[str, Any]:
        peak = None if flow.peak is None else plain(flow.peak, 6)
        return {
            "total_kwh": plain(flow.total_kwh, 6),
            "peak_day_kwh" if report.is_gas else "peak_kw": peak,
            "peak_at": flow.peak_at and flow.peak_at.isoformat(),
            "missing": flow.missing,
            "gaps": [{"start": gap.start.isoformat(), "length": gap.length} for gap in flow.gaps],
        }

    flows = {name: flow_record(flow) for name, flow in report.flows.items()}
    return {
        "file": report.file_name,
        "first_day": report.days.first.isoformat(),
        "last_day": report.days.last.isoformat(),
        "interval_minutes": report.interval_minutes,
        **{name: getattr(report.source, name) for name in _SOURCE_FIELDS},
        **({"import": None, "export": None} | flows),
        "rows": dict.fromkeys(ROW_FATES, 0) | {one.fate: one.size for one in report.source.rows},
        "columns": dict(report.source.columns),
        "reactive_kvarh": {name: plain(kvarh, 6) for name, kvarh in report.reactive_kvarh.items()},
        "bills": [_bill_record(bill) for bill in report.bills],
        "months_priced": [str(month) for month in report.months],
        "priced_kwh": None if report.bills else plain(report.priced_kwh, 6),
        "notices": [{"code": notice.code, "text": notice.in_full} for notice in report.notices],
    }
