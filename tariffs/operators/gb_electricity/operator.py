"""British electricity as the rest of Gridquote sees it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import ClassVar

from tariffs.charges import Notice
from tariffs.fields import Record
from tariffs.files.labelled import Workbook
from tariffs.operators.base import Needs, Operator
from tariffs.operators.gb_electricity.advice import BritishAdviser
from tariffs.operators.gb_electricity.connection import connection_of, group_in_mpan
from tariffs.operators.gb_electricity.distribution import price_distribution
from tariffs.operators.gb_electricity.groups import GROUPS
from tariffs.operators.gb_electricity.meter_classes import meter_classes
from tariffs.operators.gb_electricity.mpan import parse_mpan
from tariffs.operators.gb_electricity.site import BritishSite
from tariffs.operators.gb_electricity.table import (
    FINAL,
    TRANSMISSION,
    BritishTable,
    DuosTable,
    TnuosTable,
)
from tariffs.operators.gb_electricity.transmission import price_transmission
from tariffs.operators.results import Pricing
from tariffs.operators.tables import Table
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays
from tariffs.usage.fields import MICS


class BritishElectricity(Operator[BritishSite, BritishTable]):
    site_model = BritishSite
    table_models = (DuosTable, TnuosTable)
    adviser = BritishAdviser
    can_be_guest = False
    bills_table_days = True
    default_shape = "general"
    list_columns = ("region", "voltage", "mic_kva", "annual_kwh", "tariff_group")
    list_signs = ("MPAN",)
    # Lists give a residual band by the transmission tables' code, such as HV2.
    list_values: ClassVar = {
        "tariff_group": {
            each.transmission_band: each.name
            for each in GROUPS.values()
            if each.transmission_band and each.voltage != "LV Sub"
        }
    }
    publications = ("Schedule of charges and other tables", "TNUoS tariff tables")
    # The region counts only on a transmission table.
    typical_customers = {
        title: {"region": "Southern", "voltage": voltage, "mic_kva": kva, "annual_kwh": kwh}
        for title, voltage, kva, kwh in (
            ("Shop, 20,000 kWh", "LV", None, 20_000),
            ("Workshop, LV, 200 kVA", "LV", 200, 400_000),
            ("Factory, HV, 1,500 kVA", "HV", 1500, 5_000_000),
        )
    }
    new_site_fields = {"also_pays": "Climate Change Levy"}
    usual_own_charges = tuple(
        {"label": label, "per": "kwh", "rate_in": "cents"}
        for label in (
            *("Balancing (BSUoS)", "Renewables Obligation", "Feed-in Tariff"),
            *("Contracts for Difference", "Nuclear RAB", "Capacity Market"),
            "Hydro benefit (AAHEDC)",
        )
    )

    def price(
        self, site: BritishSite, table: BritishTable, usage: Usage, days: BilledDays
    ) -> Pricing:
        if isinstance(table, DuosTable):
            pricing = price_distribution(site, table, usage, days)
        else:
            assert isinstance(table, TnuosTable)
            pricing = price_transmission(site, table, usage, days)
        if table.status.casefold() == FINAL.casefold():
            return pricing
        text = f"The rates of {table.name} are not final ({table.status.lower()}), and may change."
        return pricing._replace(notices=[Notice("provisional_rates", text, True), *pricing.notices])

    def series_for(self, site: BritishSite) -> str:
        return site.in_region.name

    def further_series(self, site: BritishSite) -> Sequence[str]:
        return (TRANSMISSION,)

    def settled(self, site: BritishSite, table: BritishTable, usage: Usage) -> BritishSite:
        group = None if site.tariff_group else group_in_mpan(site, table)
        return site.model_copy(update={"tariff_group": group.name}) if group else site

    def regions(self, site: BritishSite, table: BritishTable) -> tuple[str, ...]:
        return site.in_region.names

    def meter_classes(
        self, site: BritishSite, table: BritishTable, usage: Usage
    ) -> tuple[str, ...]:
        return meter_classes(site, connection_of(site, table, usage).group)

    def most_kva(self, site: BritishSite) -> Decimal | None:
        if not any(vars(site)[name] for name in MICS):
            # A site with no MIC has at most 69 kVA, but a larger one's may be still to be typed.
            return Decimal(500)
        return Decimal(5_000 if site.voltage in ("LV", "LV Sub") else 50_000)

    def table_model_for(self, record: Record) -> type[Table]:
        return TnuosTable if "zones" in record else DuosTable

    def tables_in(self, book: Workbook) -> list[Table]:
        from tariffs.operators.gb_electricity.importing.schedule import schedule_tables
        from tariffs.operators.gb_electricity.importing.transmission import transmission_tables

        return [*(schedule_tables(book) or transmission_tables(book))]

    def pays_for(self, table: BritishTable) -> str:
        return "transmission" if isinstance(table, TnuosTable) else "distribution"

    def network_name(self, table: BritishTable) -> str:
        return table.network

    def needs(self, table: BritishTable) -> Needs:
        return Needs(capacity=True, day_and_night=True)

    def fields_from_meter_number(self, number: str) -> Record | None:
        """The region is to be left open, where the site can take it from the number itself."""
        try:
            return {"region": None} if parse_mpan(number).region else {}
        except ValueError:
            return None


OPERATOR = BritishElectricity
