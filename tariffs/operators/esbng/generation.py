"""Generation charges: location-based capacity, non-firm export and commissioning."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from tariffs.bands import Banded, as_measured
from tariffs.charges import Charge, ChargeLine, Notice
from tariffs.display import number
from tariffs.fields import needed
from tariffs.formulas import ZERO, Formula, least
from tariffs.inputs import typed
from tariffs.operators.esbng.connection import MECS, capacity_mw
from tariffs.operators.esbng.revisions import while_importer
from tariffs.operators.esbng.schedules import Schedule
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.stations import find_station, is_listed
from tariffs.operators.esbng.table import GROUP, LABELS, TransmissionTable
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays, Period
from tariffs.usage.figures import monthly_column
from tariffs.usage.levels import Level, Steps, stretches


class Generation:
    """Prices one site's export capacity, month by month."""

    def __init__(
        self, site: TransmissionSite, table: TransmissionTable, schedule: Schedule
    ) -> None:
        self._site, self._table, self._schedule = site, table, schedule
        mec_mw, self._rate = capacity_mw(site, table, MECS), typed(site, "location_rate")
        self.station = None
        if site.station and (is_listed(table, site.station) or not (mec_mw and self._rate)):
            self.station = find_station(table, site.station, site.station_unit)
        self._source = table.cite(schedule.clause("generation_capacity"))
        if station := self.station:
            mec_mw = mec_mw or table.rate(
                station.mec_mw, f"{station.title}: MEC", "MW", "Schedule 1"
            )
            self._rate = self._rate or table.rate(
                station.rate, f"{station.title}: location rate", "€/MW/month", "Schedule 1"
            )
        if mec_mw is None:
            raise needed(TransmissionSite, "mec_mw", "Type it, or pick a station.")
        self.mec = [(date.min, mec_mw), *site.revisions("mec_mw")]  # Term 2.7: always on the day.
        self._shallow_mw = typed(site, "shallow_mw") if schedule.id == "GTS-T" else None
        self._non_firm_rate = typed(site, "non_firm_rate")
        if self._non_firm_rate and not self._shallow_mw and schedule.id == "GTS-T":
            raise needed(TransmissionSite, "shallow_mw", "The non-firm rate is paid above it.")
        if self._non_firm_rate and self._shallow_mw and site.meter_file:
            self._shallow_mw = as_measured(self._shallow_mw)

    def exports(self, usage: Usage) -> Usage | None:
        """The metered export, or the energy typed as non-firm; None where neither is known."""
        if usage.has_export and usage.shows_peaks:
            return usage.exported()
        typed_rows = any(row.non_firm_mwh is not None for row in self._site.months)
        return (
            monthly_column(usage.point, self._site.months, "non_firm_mwh") if typed_rows else None
        )

    def lines(
        self, month: Period, billed: BilledDays, exports: Usage | None, mic: Steps
    ) -> Iterator[ChargeLine]:
        is_auto = self._schedule.role == "autoproducer"
        for run in while_importer(mic, self.mec, month.days, False) if is_auto else (month.days,):
            for days, mec_mw in stretches(self.mec, run):
                charge, rate = self._capacity_charge(mec_mw.value)
                paid_mw = self._banded(mec_mw, mic)
                paid_mw = least(paid_mw, self._shallow_mw) if self._shallow_mw else paid_mw
                rate = billed.share(rate, "month", days)
                yield ChargeLine(charge, month.name, paid_mw, rate, days)
        if not (self._shallow_mw and self._non_firm_rate and exports):
            return
        above_mwh = exports.energy_above(month, Level(self._shallow_mw, "MW"), "MWh")
        non_firm_mwh = above_mwh or exports.energy(month, unit="MWh")
        if non_firm_mwh and (non_firm_mwh.value or not above_mwh):
            charge = Charge(
                "non_firm",
                "Non-firm capacity charge",
                "MWh",
                "€/MWh",
                self._table.cite(self._schedule.clause("non_firm")),
                note="Export above the shallow capacity. No rate is published: this one was typed.",
                group=GROUP,
            )
            yield ChargeLine(charge, month.name, non_firm_mwh, self._non_firm_rate, month.days)

    def _banded(self, mec_mw: Formula, mic: Steps) -> Formula:
        """So that the workbook warns when the MEC is changed to one that pays another way."""
        if self._schedule.role == "autoproducer":
            mic_mw = max(step.value for _, step in mic if step.value < mec_mw.value)
            mec_mw = Banded(mec_mw, "the range that pays generation capacity", above=mic_mw)
        if not self._schedule.has_losses:
            return mec_mw
        threshold_mw = self._table.free_generation_below_mw
        if mec_mw.value < threshold_mw:
            return Banded(mec_mw, "the range that is free of charge", below=threshold_mw)
        return Banded(mec_mw, "the range that is charged for", at_least=threshold_mw)

    def _capacity_charge(self, mec_mw: Decimal) -> tuple[Charge, Formula]:
        threshold_mw = self._table.free_generation_below_mw
        rate, source = self._rate, self._source
        if self._schedule.has_losses and mec_mw < threshold_mw:
            rate, note = ZERO, f"Nothing is due below {number(threshold_mw)} MW at distribution."
        elif rate is None:
            raise needed(TransmissionSite, "location_rate", "Type it, or pick a station.")
        else:
            note = (
                "On the lesser of MEC and shallow capacity." if self._shallow_mw else "On the MEC."
            )
            if self.station and self._site.location_rate is None:
                source += f" and Schedule 1, {self.station.title}"
            else:
                note += " The rate was typed, and is not from Schedule 1."
            if rate.value < 0:
                note += " The rate is negative, so this is a credit."
        code = "generation_capacity"
        return Charge(
            code, LABELS[code], "MW", "€/MW/month", source, "standing", note=note, group=GROUP
        ), rate

    def commissioning(self) -> list[ChargeLine]:
        output_mwh = typed(self._site, "commissioning_mwh")
        if output_mwh is None or self._table.commissioning_rate is None:
            return []
        rate = self._table.figure("commissioning_rate", "GCC")
        charge = Charge(
            "commissioning",
            LABELS["commissioning"],
            "MWh",
            rate.unit,
            rate.source,
            "once",
            group=GROUP,
        )
        return [ChargeLine(charge, self._table.tariff, output_mwh, rate)]

    def notices(self, export_known: bool) -> Iterator[Notice]:
        site = self._site
        if site.commissioning_mwh is not None and self._table.commissioning_rate is None:
            text = f"No commissioning charge (GCC) is published for {self._table.tariff}."
            yield Notice("no_commissioning_rate", text)
        if self._schedule.id != "GTS-T" and (site.shallow_mw, site.non_firm_rate) != (None, None):
            text = f"{self._schedule.id} charges on the MEC, and has no shallow or non-firm charge."
            yield Notice("not_charged", text)
        if self._table.origin == "projected" and (site.location_rate or site.non_firm_rate):
            text = "The location and non-firm rates are not escalated over the term."
            yield Notice("not_escalated", text)
        has_non_firm = self._shallow_mw and any(
            mec_mw.value > self._shallow_mw.value for _, mec_mw in self.mec
        )
        if has_non_firm and not (self._non_firm_rate and export_known):
            yield Notice(
                "non_firm_left_out",
                "Export above the shallow capacity pays a non-firm charge, which this price leaves "
                "out.",
                warning=True,
                remedy="It needs a non-firm rate, and monthly figures or half-hourly meter data "
                "for that export.",
            )
