"""A region's distribution charges, and Britain's transmission charges, each for a year."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import field_validator, model_validator

from tariffs.display import listed_up_to
from tariffs.fields import Amount, Choices, Model, Number, Positive, PowerFactor, Text, Whole, field
from tariffs.formulas import Rate
from tariffs.hours import Hours, Slots, Window, coverage_faults, hours_of, joined, slots_of
from tariffs.operators.gb_electricity.groups import (
    BAND_SETS,
    GROUP_CHOICES,
    GROUPS,
    RELATED_MPAN,
    TRANSMISSION_BANDS,
)
from tariffs.operators.gb_electricity.regions import REGION_CHOICES, REGIONS
from tariffs.operators.tables import Factors, Table

COLOURS = {"red": "Red", "amber": "Amber", "green": "Green"}
TRANSMISSION = "Transmission"
FINAL = "Final"
_NONE = Decimal(0)
# By the field of `TariffRates` that holds the rate. A line's code is `duos_` and that name.
DISTRIBUTION_CHARGES = {
    "red": "Red units",
    "amber": "Amber units",
    "green": "Green units",
    "fixed": "Fixed charge",
    "capacity": "Capacity charge",
    "exceeded": "Exceeded capacity charge",
    "reactive": "Reactive power charge",
}


def _check_rows(found: Iterable[str], wanted: Iterable[str]) -> None:
    counts = Counter(found)
    if twice := [name for name, count in counts.items() if count > 1]:
        raise ValueError(f"there is more than one row for {listed_up_to(twice, 3)}. Keep one.")
    if missing := [name for name in wanted if name not in counts]:
        raise ValueError(f"there is no row for {listed_up_to(missing, 3)}. Add what is missing.")


class BandTops(Model):
    """Where residual bands 1 to 3 end. An edge belongs to the lower band."""

    sites: Annotated[str, Choices(BAND_SETS)] = field("Sites")
    band_1: Positive = field("Band 1 up to")
    band_2: Positive = field("Band 2 up to")
    band_3: Positive = field("Band 3 up to")

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if not self.band_1 < self.band_2 < self.band_3:
            raise ValueError("each band must end above the one before. Correct the edges.")
        return self

    @property
    def tops(self) -> tuple[Decimal, ...]:
        return self.band_1, self.band_2, self.band_3


class BritishTable(Table):
    operator: Literal["gb_electricity"] = field("Operator")
    status: Text = field(
        "Status", hint="As published. A quote warns of any but Final.", default=FINAL
    )
    power_factor: PowerFactor = field(
        "Usual power factor", hint="For a site with no reactive readings.", default=Decimal("0.95")
    )
    band_tops: tuple[BandTops, ...] = field("Residual bands", default=())

    @field_validator("band_tops")
    @classmethod
    def _every_set(cls, rows: tuple[BandTops, ...]) -> tuple[BandTops, ...]:
        _check_rows((BAND_SETS[row.sites] for row in rows), BAND_SETS.values() if rows else ())
        return rows

    @property
    def name(self) -> str:
        return f"{self.series} {self.tariff}"

    @property
    def network(self) -> str:
        raise NotImplementedError

    @property
    def day_hours(self) -> Hours:
        """A two-rate meter has seven night hours. Which seven varies, but these are usual."""
        return hours_of(slots_of("07:00", "24:00"))

    @property
    def usual_factor(self) -> Rate:
        return self.figure("power_factor", "charging statement 2.73")

    def tops_of(self, band_set: str) -> Sequence[Decimal]:
        return next((row.tops for row in self.band_tops if row.sites == band_set), ())


class TariffRates(Model):
    name: Annotated[str, GROUP_CHOICES] = field("Tariff")
    red: Number = field("Red", "p/kWh")
    amber: Number = field("Amber", "p/kWh")
    green: Number = field("Green", "p/kWh")
    fixed: Number = field("Fixed", "p/day", default=_NONE)
    capacity: Number = field("Capacity", "p/kVA/day", default=_NONE)
    exceeded: Number = field("Exceeded capacity", "p/kVA/day", default=_NONE)
    reactive: Number = field("Reactive power", "p/kVArh", default=_NONE)
    llfcs: Text = field(
        "Line loss factor classes",
        hint="The host distributor's codes for this tariff, with spaces between them.",
        default="",
    )


class TimeBand(Window):
    window: Annotated[str, Choices(COLOURS)] = field("Time band")


class DuosTable(BritishTable):
    region: Annotated[str, REGION_CHOICES] = field("Region")
    free_kvarh: Amount = field("Free reactive energy", "kVArh/kWh", default=Decimal("0.33"))
    tariffs: tuple[TariffRates, ...] = field("Tariffs")
    time_bands: tuple[TimeBand, ...] = field(
        "Time bands", hint="On the UK clock. Every half-hour of the week needs exactly one row."
    )

    @field_validator("time_bands")
    @classmethod
    def _cover_the_week(cls, bands: tuple[TimeBand, ...]) -> tuple[TimeBand, ...]:
        if faults := coverage_faults([band.slots for band in bands]):
            raise ValueError(f"{', and '.join(faults)}. Give each half-hour one band.")
        return bands

    @field_validator("tariffs")
    @classmethod
    def _every_tariff(cls, rows: tuple[TariffRates, ...]) -> tuple[TariffRates, ...]:
        _check_rows((row.name for row in rows), (name for name in GROUPS if name != RELATED_MPAN))
        return rows

    @property
    def series(self) -> str:
        return self.region

    @property
    def network(self) -> str:
        return f"{self.region} distribution"

    @property
    def has_codes(self) -> bool:
        return any(row.llfcs for row in self.tariffs)

    def has_rates_of(self, other: Self) -> bool:
        """An independent's copy lacks the host's codes, and may divide the same hours otherwise."""
        return self._figures() == other._figures() and (
            not self.has_codes or self.tariffs == other.tariffs
        )

    def _figures(self) -> object:
        rates = {row.name: row.model_dump(exclude={"llfcs"}) for row in self.tariffs}
        hours = [self.slots_of(colour) for colour in COLOURS]
        terms = self.name, self.in_force, self.status, self.power_factor, self.free_kvarh
        return rates, hours, self.band_tops, terms

    def slots_of(self, colour: str) -> Slots:
        return joined(band.slots for band in self.time_bands if band.window == colour)

    def charge_labels(self) -> dict[str, str]:
        return {f"duos_{name}": label for name, label in DISTRIBUTION_CHARGES.items()}

    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        rows = [row.model_dump() for row in self.tariffs]
        for row in rows:
            for name in DISTRIBUTION_CHARGES:
                row[name] *= factor(f"duos_{name}")
        return {"tariffs": rows}


class ResidualRate(Model):
    band: Annotated[str, Choices({band: band for band in TRANSMISSION_BANDS})] = field("Band")
    rate: Amount = field("Rate", "£/site/day")


class ZoneRates(Model):
    zone: Whole = field("Zone")
    name: Text = field("Name")
    triad: Amount = field("Half-hourly sites", "£/kW")
    evening: Amount = field("Other sites", "p/kWh")


class TnuosTable(BritishTable):
    residuals: tuple[ResidualRate, ...] = field("Residual charges")
    zones: tuple[ZoneRates, ...] = field("Zonal charges")
    evening_hours: Window = field(
        "Hours charged at other sites", default=Window(start="16:00", end="19:00")
    )
    triad_hours: Window = field(
        "Hours that stand for the Triads",
        hint="Gridquote's estimate, not a published rule.",
        default=Window(months="Nov-Feb", days="Mon-Thu", start="17:00", end="18:00"),
    )

    @field_validator("residuals")
    @classmethod
    def _every_band(cls, rows: tuple[ResidualRate, ...]) -> tuple[ResidualRate, ...]:
        _check_rows((row.band for row in rows), TRANSMISSION_BANDS)
        return rows

    @field_validator("zones")
    @classmethod
    def _every_zone(cls, rows: tuple[ZoneRates, ...]) -> tuple[ZoneRates, ...]:
        zones = sorted(region.transmission_zone for region in REGIONS.values())
        _check_rows((f"zone {row.zone}" for row in rows), (f"zone {zone}" for zone in zones))
        return rows

    @property
    def series(self) -> str:
        return TRANSMISSION

    @property
    def network(self) -> str:
        return "British transmission"

    def charge_labels(self) -> dict[str, str]:
        return {"tnuos_residual": "Transmission residual", "tnuos_zonal": "Transmission zonal"}

    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        residual, zonal = factor("tnuos_residual"), factor("tnuos_zonal")
        return {
            "residuals": [
                {"band": row.band, "rate": row.rate * residual} for row in self.residuals
            ],
            "zones": [
                row.model_dump() | {"triad": row.triad * zonal, "evening": row.evening * zonal}
                for row in self.zones
            ],
        }
