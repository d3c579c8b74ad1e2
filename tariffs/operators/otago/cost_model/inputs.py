"""What goes into the pricing model."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import AfterValidator

from tariffs.charges import NOTHING, to_cents
from tariffs.display import shortened
from tariffs.errors import InputError, Problem
from tariffs.fields import Amount, Choices, Model, Positive, Text, Whole, between, describe, field
from tariffs.formulas import Constant
from tariffs.operators.otago.individual import Injection
from tariffs.operators.otago.individual_site import EXPORT_FIELDS, injection_fault
from tariffs.operators.otago.table import GROUPS, INDIVIDUAL_GROUPS, GroupRate, each_rate_once

MODEL_FORMAT_VERSION = 1
COMPONENTS = (
    *("administration", "depreciation", "interest", "transmission"),
    *("maintenance", "corporate", "return_on_assets"),
)
SECTIONS = {
    "subtransmission": "Subtransmission lines",
    "zone_substations": "Zone substations",
    "lines_11kv": "11 kV lines",
    "distribution_substations": "Distribution substations",
    "lines_400v": "400 V lines",
    "load_control": "Load control",
}
RATE_METHODS = {
    "derived": "Derived from each group's costs",
    "held": "Held; energy rates averaged over the groups",
    "held_by_group": "Held; energy rates group by group",
}
_ONE_BY_ONE = {group: GROUPS[group] for group in INDIVIDUAL_GROUPS}
_LOAD_GROUPS = {group: label for group, label in GROUPS.items() if group not in _ONE_BY_ONE}


def _whole_cents(amount: Decimal) -> Decimal:
    if amount != to_cents(amount):
        raise ValueError(f"{amount:f} has a fraction of a cent. Type at most two decimals.")
    return amount


Dollars = Annotated[Amount, AfterValidator(_whole_cents)]


class AssetSection(Model):
    section: Annotated[str, Choices(SECTIONS)] = field("Section of the network")
    value: Dollars = field(
        "Book value", "$", hint="Leave out the own assets of major customers and generators."
    )
    shared: Dollars = field(
        "Of which shared",
        "$",
        hint="The part that major customers and generators use along with everyone else.",
        default=Decimal(0),
    )


class Customer(Model):
    """Its fields are named as a site's are, so that it can be quoted as it stands."""

    name: Text = field("Name")
    group: Annotated[str, Choices(_ONE_BY_ONE)] = field("Kind")
    own_assets: Dollars = field("Own assets", "$", hint="Those that supply this customer alone.")
    kva: Positive = field("Capacity", "kVA")
    max_demand_kva: Positive = field(
        "Maximum demand", "kVA", hint="For a generator, of its export or its use."
    )
    winter_day_kwh: Amount = field("Winter day", "kWh")
    summer_day_kwh: Amount = field("Summer day", "kWh")
    night_kwh: Amount = field("Night", "kWh")
    export_kwh: Amount | None = field("Export", "kWh", hint="In the whole year.", default=None)
    export_winter_day_kwh: Amount | None = field("Winter day export", "kWh", default=None)
    export_at_peak_kva: Amount | None = field(
        "Export at the peak",
        "kVA",
        hint="By how much the generator lowers the demand that Transpower charges for.",
        default=None,
    )

    @property
    def used_kwh(self) -> Decimal:
        return self.winter_day_kwh + self.summer_day_kwh + self.night_kwh

    @property
    def injection(self) -> Injection | None:
        exports = [getattr(self, name) for name in EXPORT_FIELDS]
        return None if None in exports else Injection(*map(Constant, exports))


class LoadGroup(Model):
    group: Annotated[str, Choices(_LOAD_GROUPS)] = field("Group")
    customers: Annotated[Whole, between(1, 100_000_000)] = field("Customers")
    kva: Positive = field("Capacity", "kVA")
    rural_kva: Amount = field("Of which rural", "kVA", hint="Beyond the urban distance.")
    zone_kva_km: Amount = field(
        "Zone", "kVA·km", hint="Each site's kVA times its distance beyond the urban one, added up."
    )
    max_demand_kva: Positive = field(
        "Maximum demand", "kVA", hint="As assessed. It shares out assets and transmission."
    )
    winter_day_kwh: Positive = field("Winter day", "kWh")
    summer_day_kwh: Positive = field("Summer day", "kWh")
    night_kwh: Amount = field("Night", "kWh", hint="Free, but it counts for corporate services.")
    winter_ratio: Positive = field(
        "Winter to summer ratio", hint="2 makes the winter day rate twice the summer one."
    )

    @property
    def used_kwh(self) -> Decimal:
        return self.winter_day_kwh + self.summer_day_kwh + self.night_kwh


class PricingModel(Model):
    format_version: Literal[1] = field("Format version", default=MODEL_FORMAT_VERSION)
    kind: Literal["otago_pricing_model"] = field("Kind of file", default="otago_pricing_model")
    name: Text = field("Name of the model", hint="For you. It is never on a quote.", default="")
    illustrative: bool = field(
        "Illustrative",
        hint="Marks every result, table and quote as resting on made-up figures. It cannot be "
        "turned off while the asset values are those of the example.",
        default=False,
    )
    administration: Dollars = field("Direct administration", "$")
    depreciation: Dollars = field("Depreciation on assets", "$")
    interest: Dollars = field("Interest charges", "$")
    transmission: Dollars = field("Transmission charges", "$")
    maintenance: Dollars = field("Distribution maintenance", "$")
    corporate: Dollars = field("Corporate services", "$")
    return_on_assets: Dollars = field("Return on assets", "$")
    buildings: Dollars = field(
        "Buildings and plant",
        "$",
        hint="The part of corporate services that follows assets, not energy.",
        default=Decimal(0),
    )
    corporate_cap: Dollars | None = field(
        "Corporate services cap",
        "$",
        hint="The most that the major customer who uses most energy pays. Empty for no cap.",
        default=None,
    )
    grid_energy: Amount = field(
        "Transpower's winter day rate",
        "c/kWh",
        hint="Its Network charge. What its two rates leave of the transmission charges is fixed.",
    )
    grid_demand: Amount = field(
        "Transpower's demand rate", "$/kVA a year", hint="Its Capacity charge."
    )
    urban_km: Positive = field(
        "Urban distance", "km", hint="Every site nearer than this counts as this far away."
    )
    urban_weight: Positive = field("Weight of urban kVA", hint="For distribution substations.")
    rural_weight: Positive = field("Weight of rural kVA", hint="For distribution substations.")
    fixed_rates: Annotated[str, Choices(RATE_METHODS)] = field(
        "Fixed and zone rates",
        hint="Either way, the energy rates recover what is left of the requirement.",
        default="derived",
    )
    assets: tuple[AssetSection, ...] = field("Assets")
    customers: tuple[Customer, ...] = field("Major customers and generators", default=())
    groups: tuple[LoadGroup, ...] = field("Groups")
    held_rates: Annotated[tuple[GroupRate, ...], AfterValidator(each_rate_once)] = field(
        "Held rates", default=()
    )

    @property
    def requirement(self) -> Decimal:
        return sum([getattr(self, name) for name in COMPONENTS], NOTHING)

    @property
    def largest(self) -> Customer | None:
        majors = [customer for customer in self.customers if customer.group == "major"]
        return max(majors, key=lambda customer: customer.used_kwh, default=None)

    def cap_of(self, customer: Customer) -> Decimal | None:
        return self.corporate_cap if customer == self.largest else None

    def check(self) -> None:
        """Raise one error for all the figures that contradict each other."""
        if problems := list(_problems(self)):
            raise InputError.of(problems)


def _problems(model: PricingModel) -> Iterator[Problem]:
    if model.requirement == model.administration:
        text = "The revenue requirement needs a cost besides administration. Fill the costs in."
        yield Problem(text, "maintenance")
    if model.buildings > model.corporate:
        text = "Buildings and plant are part of corporate services, so cannot be more. Lower them."
        yield Problem(text, "buildings")
    if not model.groups:
        yield Problem("At least one group is needed. Add it.", "groups", missing=True)
    if not any(row.value for row in model.assets):
        yield Problem("A book value above zero is needed. Fill one in.", "assets", missing=True)
    for rows, key, faults in (
        ("assets", "section", _section_faults),
        ("customers", "name", _customer_faults),
        ("groups", "group", _group_faults),
        ("held_rates", "", _held_faults),
    ):
        spec, seen = describe(PricingModel)[rows], set()
        for index, row in enumerate(getattr(model, rows)):
            found, name = list(faults(row)), getattr(row, key, None)
            if key and name in seen:
                label = shortened((SECTIONS | GROUPS).get(str(name), str(name)))
                found.append(Problem(f"“{label}” is there twice. Remove one.", key))
            seen.add(name)
            place = f"{spec.label}, row {index + 1}"
            for fault in found:
                yield Problem(f"{place}: {fault.text}", f"{rows}.{index}.{fault.field}")


def _section_faults(row: AssetSection) -> Iterator[Problem]:
    if row.shared > row.value:
        yield Problem("The shared part is above the book value. Lower it.", "shared")


def _customer_faults(row: Customer) -> Iterator[Problem]:
    for name in EXPORT_FIELDS:
        label, value = describe(Customer)[name].label, getattr(row, name)
        if row.group == "generator" and value is None:
            yield Problem(f"{label} is needed for a generator. Type 0 if there is none.", name)
        elif row.group != "generator" and value is not None:
            yield Problem(f"{label} is only for a generator. Remove it.", name)
    if row.injection and (fault := injection_fault(row.injection, Constant(row.max_demand_kva))):
        yield fault


def _group_faults(row: LoadGroup) -> Iterator[Problem]:
    if row.rural_kva > row.kva:
        yield Problem("The rural part is above the capacity. Lower it.", "rural_kva")
    if row.zone_kva_km and row.group in ("unmetered", "street_lights"):
        yield Problem("This group pays no zone charge. Type 0.", "zone_kva_km")


def _held_faults(row: GroupRate) -> Iterator[Problem]:
    if row.group in INDIVIDUAL_GROUPS:
        yield Problem("This group is priced one by one. Remove the row.", "group")
    elif row.charge in ("winter_day", "summer_day"):
        yield Problem("Energy rates recover the remainder, so are never held. Remove it.", "charge")
    elif row.charge == "max_demand" and row.group != "max_demand":
        yield Problem("Only the maximum demand group pays this. Remove the row.", "charge")
    elif row.charge == "zone" and row.group in ("unmetered", "street_lights"):
        yield Problem("This group pays no zone charge. Remove the row.", "charge")
