"""ESB National Grid as the rest of Gridquote sees it."""

from decimal import Decimal
from typing import TYPE_CHECKING, ClassVar

from tariffs.fields import Record, choice_in
from tariffs.metering.options import Use
from tariffs.operators.base import Needs, Operator, customers
from tariffs.operators.esbng.advice import TransmissionAdviser
from tariffs.operators.esbng.connection import schedule_of
from tariffs.operators.esbng.pricing import price, usage_on_schedule
from tariffs.operators.esbng.schedules import SCHEDULES, VOLTAGE_CODES
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.operators.results import Pricing
from tariffs.usage.base import SupplyPoint, Usage
from tariffs.usage.days import BilledDays

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_MOST_KVA = {"LV": 10_000, "MV": 100_000, "38kV": 300_000}


class Transmission(Operator[TransmissionSite, TransmissionTable]):
    site_model = TransmissionSite
    table_models = (TransmissionTable,)
    adviser = TransmissionAdviser
    list_columns = ("schedule", "voltage", "mic_kva", "annual_kwh", "day_percent", "peak_kw")
    list_headings: ClassVar = {"voltage": ("DUoS group", "DUoS", "DG", "DUoS tariff group")}
    list_values: ClassVar = {"voltage": VOLTAGE_CODES}
    guest_fields = ("voltage", "quarter_hourly_meter")
    typical_customers = customers(
        ("schedule", "voltage", "mic_mw", "annual_mwh", "day_percent", "peak_mw"),
        ("Shop on DTS-D2, 100 MWh", "DTS-D2", "LV", "", "100", "75", ""),
        ("Factory on DTS-D1, 2 MW", "DTS-D1", "MV", "2", "8000", "70", "1.8"),
        ("Plant on DTS-T, 20 MW", "DTS-T", "", "20", "120000", "65", "18"),
    )

    def price(
        self, site: TransmissionSite, table: TransmissionTable, usage: Usage, days: BilledDays
    ) -> Pricing:
        return price(site, table, usage, days)

    def usage(
        self,
        site: TransmissionSite,
        table: TransmissionTable,
        point: SupplyPoint,
        meter: "MeterData | None",
    ) -> Usage:
        return usage_on_schedule(site, table, point, meter)

    def fields_as_guest(self, table: TransmissionTable) -> Record:
        return {"connection": "distribution"}

    def why_alone(self, site: TransmissionSite, table: TransmissionTable) -> str:
        is_trading = schedule_of(site, table).role == "interconnector"
        return "ITS prices trades, not a site's usage." if is_trading else ""

    def reads_whole_term(self, site: TransmissionSite) -> bool:
        return bool(site.trips)

    def most_kva(self, site: TransmissionSite) -> Decimal | None:
        if site.schedule == "PES" or site.role == "pes":
            return None
        return Decimal(_MOST_KVA.get(site.voltage or "", 1_000_000))

    def pays_for(self, table: TransmissionTable) -> str:
        return "transmission"

    def needs(self, table: TransmissionTable) -> Needs:
        return Needs(capacity=True, peak=True, day_and_night=True)

    def meter_use(self, fields: Record) -> Use:
        schedule = SCHEDULES.get(choice_in(TransmissionSite, fields, "schedule"))
        role = schedule.role if schedule else choice_in(TransmissionSite, fields, "role")
        return "remainder" if role == "pes" else "generator" if role == "generator" else "demand"


OPERATOR = Transmission
