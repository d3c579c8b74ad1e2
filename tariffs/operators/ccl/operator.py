"""The Levy as a table that a site of either fuel pays beside its network's."""

from collections.abc import Iterator
from typing import Annotated

from tariffs.charges import LEVIES, Charge, ChargeLine, Mend, Notice
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.fields import Choices, Percent, field
from tariffs.formulas import ZERO, Formula, constant
from tariffs.hours import EVERY_HOUR
from tariffs.inputs import typed
from tariffs.metering.options import Fuel
from tariffs.operators.adjustables import Mistake
from tariffs.operators.advice import Adviser
from tariffs.operators.base import Operator
from tariffs.operators.ccl.table import LABEL, LevyRates
from tariffs.operators.results import Pricing
from tariffs.operators.sites import Site
from tariffs.periods import YEAR_DAYS, days_in
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays

RELIEFS = {
    "none": "None",
    "agreement": "Climate change agreement",
    "exempt": "Exempt: home, charity, small",
}
_NOTES = {
    "none": "At the main rate.",
    "agreement": "Reduced under a climate change agreement.",
    "exempt": "Exempt use pays none.",
}


class LevyPayer(Site):
    levy_relief: Annotated[str, Choices(RELIEFS)] = field(
        "Levy relief",
        hint="An agreement cuts the rate. Homes, charities and small supplies pay no Levy.",
        default="none",
    )
    levy_relief_percent: Percent | None = field(
        "Use that is relieved",
        "%",
        hint="The share of the energy that the relief covers. Left empty, it is all.",
        default=None,
    )


class LevyAdviser(Adviser[LevyPayer, LevyRates]):
    def mistakes(self) -> Iterator[Mistake]:
        if self.site.levy_relief != "none":
            text = "The Levy was charged at its main rate, without the site's relief."
            yield Mistake("levy_relief", text, {"levy_relief": None, "levy_relief_percent": None})


class Levy(Operator[LevyPayer, LevyRates]):
    site_model = LevyPayer
    table_models = (LevyRates,)
    adviser = LevyAdviser
    bills_monthly = False
    guest_fields = ("levy_relief", "levy_relief_percent")

    def price(self, site: LevyPayer, table: LevyRates, usage: Usage, days: BilledDays) -> Pricing:
        usage.require(EVERY_HOUR, f"The {LABEL} is charged on it.")
        charge = Charge(
            "ccl",
            LABEL,
            "kWh",
            "p/kWh",
            table.cite("main rates"),
            rate_in_cents=True,
            note=_NOTES[site.levy_relief],
            group=LEVIES,
        )
        rate = levy_rate(site, table, usage.point.fuel)
        lines = [
            ChargeLine(charge, table.tariff, usage.energy(run) or ZERO, rate, days.dated(run))
            for run in days.runs
        ]
        return Pricing(lines, list(_notices(site, table, usage)), "")

    def fuel_of(self, table: LevyRates) -> Fuel:
        text = f"The {LABEL} is no site's operator. Name it under “Also pays” of a British site."
        raise InputError(text, "operator")

    def pays_for(self, table: LevyRates) -> str:
        return "other"


def levy_rate(site: LevyPayer, table: LevyRates, fuel: Fuel) -> Formula:
    rate, relieved = table.figure(f"{fuel}_rate", "main rates"), typed(site, "levy_relief_percent")
    if site.levy_relief == "none":
        if relieved:
            raise site.needs("levy_relief", "Choose one, or clear the share that is relieved.")
        return rate
    is_exempt = site.levy_relief == "exempt"
    off = constant(100) if is_exempt else table.figure(f"{fuel}_discount", "reduced rates")
    return rate * (constant(100) - (off * relieved / 100 if relieved else off)) / 100


def _notices(site: LevyPayer, table: LevyRates, usage: Usage) -> Iterator[Notice]:
    if table.caveat:
        yield Notice("transcribed_rates", "", remedy=table.caveat)
    small_kwh, kwh = getattr(table, f"{usage.point.fuel}_small_kwh"), usage.year_energy()
    days = days_in(usage.runs) or YEAR_DAYS
    is_small = small_kwh and kwh and kwh.value * YEAR_DAYS <= small_kwh * days
    if is_small and site.levy_relief != "exempt":
        yield Notice(
            "small_supply",
            f"The {LABEL} is included, but a supply of under about {number(small_kwh)} kWh a "
            "year is usually exempt from it and pays reduced VAT.",
            warning=True,
            remedy="The limit applies to each bill, so winter bills may still bear both.",
            mend=Mend("Mark as exempt", (("levy_relief", "exempt"),)),
        )


OPERATOR = Levy
