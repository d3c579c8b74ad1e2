"""ESB National Grid as the rest of Gridquote sees it."""

from typing import Any

from tariffs.fields import Record, choice_in
from tariffs.metering.options import Use
from tariffs.operators.base import Needs, Operator
from tariffs.operators.esbng.pricing import price
from tariffs.operators.esbng.schedules import SCHEDULES
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.operators.results import Pricing
from tariffs.periods import Span


class Transmission(Operator[TransmissionSite, TransmissionTable]):
    site_model = TransmissionSite
    table_models = (TransmissionTable,)
    list_columns = ("schedule", "voltage", "mic_kva", "annual_kwh", "day_percent", "peak_kw")
    guest_fields = ("voltage", "quarter_hourly_meter")

    def price(
        self, site: TransmissionSite, table: TransmissionTable, meter: Any, term: Span | None
    ) -> Pricing:
        return price(site, table, meter, term)

    def pays_for(self, table: TransmissionTable) -> str:
        return "transmission"

    def needs(self, table: TransmissionTable) -> Needs:
        return Needs(capacity=True, peak=True, day_and_night=True)

    def meter_use(self, fields: Record) -> Use:
        schedule = SCHEDULES.get(choice_in(TransmissionSite, fields, "schedule"))
        role = schedule.role if schedule else choice_in(TransmissionSite, fields, "role")
        return "remainder" if role == "pes" else "generator" if role == "generator" else "demand"


OPERATOR = Transmission
