"""The British gas distribution networks as the rest of Gridquote sees them."""

from contextlib import suppress
from typing import TYPE_CHECKING, ClassVar

from tariffs.errors import InputError
from tariffs.fields import Record, is_blank
from tariffs.files.labelled import Workbook
from tariffs.inputs import given
from tariffs.operators.base import Operator
from tariffs.operators.gb_gas.advice import GasAdviser
from tariffs.operators.gb_gas.calculator import RATES_SHEET, TITLE, rates_in
from tariffs.operators.gb_gas.postcodes import SERIES, Postcodes, postcodes_in
from tariffs.operators.gb_gas.pricing import price
from tariffs.operators.gb_gas.quantities import exit_zone
from tariffs.operators.gb_gas.site import GasSupplyPoint
from tariffs.operators.gb_gas.table import NetworkRates
from tariffs.operators.results import Pricing
from tariffs.operators.tables import Table, Tables
from tariffs.usage.base import SupplyPoint, Usage
from tariffs.usage.days import BilledDays
from tariffs.usage.fields import GAS_PEAKS

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_LDZ_NAMES = {
    "EA": "Eastern",
    "EM": "East Midlands",
    "NE": "North East",
    "NO": "Northern",
    "NT": "North Thames",
    "SE": "South East",
    "SO": "Southern",
    "SW": "South West",
    "WN": "Wales North",
    "WS": "Wales South",
}


class BritishGas(Operator[GasSupplyPoint, NetworkRates]):
    site_model = GasSupplyPoint
    table_models = (NetworkRates, Postcodes)
    adviser = GasAdviser
    bills_monthly = False
    list_columns = ("exit_zone", "aq_kwh", "mdq_kwh", "monthly_read")
    list_signs = ("LDZ", "exit zone")
    list_values: ClassVar = {
        "monthly_read": dict.fromkeys(("M", "Monthly", "D", "Daily"), "true")
        | dict.fromkeys(("A", "Annual", "Annually", "Yearly", "Q", "Quarterly"), "false")
        | dict.fromkeys(("6 monthly", "Six monthly", "Half yearly", "Non-monthly"), "false")
    }
    guest_fields = ("exit_zone", "monthly_read")
    publications = (f"the {TITLE}",)
    typical_customers = {
        "Shop in Manchester, 50,000 kWh": {"exit_zone": "NW1", "aq_kwh": 50_000},
        "School in London, 400,000 kWh": {
            "exit_zone": "NT2",
            "aq_kwh": 400_000,
            "monthly_read": True,
        },
        "Factory in Glasgow, 20,000,000 kWh": {
            "exit_zone": "SC4",
            "aq_kwh": 20_000_000,
            "mdq_kwh": 90_000,
        },
    }
    new_site_fields = {"also_pays": "Climate Change Levy"}
    usual_own_charges = tuple(
        {"label": label, "per": per, "rate_in": "cents"}
        for label, per in (
            ("National transmission commodity", "kwh"),
            ("Unidentified gas", "kwh"),
            ("Metering", "day"),
        )
    )

    def price(
        self, site: GasSupplyPoint, table: NetworkRates, usage: Usage, days: BilledDays
    ) -> Pricing:
        return price(site, table, usage, days)

    def usage(
        self,
        site: GasSupplyPoint,
        table: NetworkRates,
        point: SupplyPoint,
        meter: "MeterData | None",
    ) -> Usage:
        usage = super().usage(site, table, point, meter)
        if usage.shows_peaks and given(site, *GAS_PEAKS):
            # The networks bill the registered SOQ, whatever the meter's highest day was.
            usage.notices[:] = [
                n for n in usage.notices if (n.code, n.warning) != ("not_used", True)
            ]
        return usage

    def series_for(self, site: GasSupplyPoint) -> str:
        return self.id

    def table_model_for(self, record: Record) -> type[Table]:
        return Postcodes if "postcodes" in record else NetworkRates

    def tables_in(self, book: Workbook) -> list[Table]:
        if not book.optional_sheet(RATES_SHEET):
            return []
        rates = rates_in(book)
        return [rates, postcodes_in(book, rates)]

    def looked_up(self, fields: Record, tables: Tables) -> Record:
        lists = [each for each in tables.of(self.id, SERIES) if isinstance(each, Postcodes)]
        if not lists or is_blank(fields.get("postcode")) or not is_blank(fields.get("exit_zone")):
            return {}
        return {"exit_zone": lists[-1].zone_of(str(fields["postcode"]))}

    def regions(self, site: GasSupplyPoint, table: NetworkRates) -> tuple[str, ...]:
        with suppress(InputError):
            zone = exit_zone(site, table)
            # The Southern and Northern networks each hold a further LDZ beside that of their name.
            network = () if zone.network in _LDZ_NAMES.values() else (zone.network,)
            return zone.zone, zone.ldz, _LDZ_NAMES.get(zone.ldz, zone.network), *network
        return ()

    def network_name(self, table: Table) -> str:
        return self.name if table.holds_rates else f"{self.name}, postcodes"

    def table_name(self, table: Table, name: str) -> str:
        return f"{self.name} {name}"


OPERATOR = BritishGas
