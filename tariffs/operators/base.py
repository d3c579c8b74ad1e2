"""What an operator must give, and what it may give."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar, final

from tariffs.fields import Record
from tariffs.metering.options import Fuel, Use
from tariffs.operators.advice import Adviser
from tariffs.operators.results import Pricing
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table, Tables
from tariffs.periods import ALWAYS, LEAP_YEAR_DAYS, YEAR_DAYS, days_in
from tariffs.usage.base import SupplyPoint, Usage
from tariffs.usage.choosing import usage_of
from tariffs.usage.days import BilledDays, days_without_term, year_around

if TYPE_CHECKING:
    from tariffs.files.labelled import Workbook
    from tariffs.metering.profile import MeterData

S = TypeVar("S", bound=Site)
T = TypeVar("T", bound=Table)


class Listing(NamedTuple):
    """An operator's line in the registry: all that is known of it before `package` is imported.

    `fuel` is None where each table has its own. A levy has no sites: those of any fuel pay it.
    `country` is given where the operator is the only one for its fuel there.
    """

    id: str
    name: str
    service: str
    fuel: Fuel | None
    package: str
    short_names: tuple[str, ...] = ()
    is_levy: bool = False
    country: str = ""


class Needs(NamedTuple):
    """Which of a site's figures a table is priced on, so that a form asks for no others."""

    capacity: bool = False
    peak: bool = False
    day_and_night: bool = False
    power_factor: bool = False
    excess_energy: bool = False


class Operator(ABC, Generic[S, T]):
    """A subclass gives its models and `price`. All else has a default that suits most."""

    site_model: type[S]
    # Most operators have one kind of table. Where there are more, `table_model_for` picks.
    table_models: ClassVar[tuple[type[Table], ...]]
    # What savings, invoice checks and comparison ask of it.
    adviser: ClassVar[type[Adviser[Any, Any]]] = Adviser
    # False where every charge is for a year, so that a part year's usage still pays them in full.
    bills_monthly: ClassVar[bool] = True
    # True where a year is the table's 365 or 366 days, even if the usage's year has the other.
    bills_table_days: ClassVar[bool] = False
    # Shares a typed total out among each day's hours, where the site names no kind of business.
    default_shape: ClassVar[str | None] = None
    # The columns that it adds to the site-list template.
    list_columns: ClassVar[tuple[str, ...]] = ()
    # What customers' lists call its fields, and the codes that they give for a field's values.
    list_headings: ClassVar[Mapping[str, Sequence[str]]] = {}
    list_values: ClassVar[Mapping[str, Mapping[str, str]]] = {}
    # Words in a list's headings that show that it has sites of this operator.
    list_signs: ClassVar[tuple[str, ...]] = ()
    # False where only its own sites can pay its tables.
    can_be_guest: ClassVar[bool] = True
    # The fields that it asks of another operator's site that pays one of its tables as well.
    guest_fields: ClassVar[tuple[str, ...]] = ()
    # Made-up customers by title, on whom the tariff editor shows the effect of a change.
    typical_customers: ClassVar[Mapping[str, Record]] = {}
    # The titles of the workbooks that `tables_in` reads.
    publications: ClassVar[tuple[str, ...]] = ()
    # What a new site in the window starts with.
    new_site_fields: ClassVar[Record] = {}
    # Own charges without their rates: the costs that suppliers here usually pass on.
    usual_own_charges: ClassVar[tuple[Record, ...]] = ()

    def __init__(self, listing: Listing) -> None:
        self.id, self.name, self.service, self.fuel = listing[:4]
        self.is_levy = listing.is_levy

    @abstractmethod
    def price(self, site: S, table: T, usage: Usage, days: BilledDays) -> Pricing:
        """The lines for just these days. Raises InputError where a figure is wrong or missing."""

    def usage(self, site: S, table: T, point: SupplyPoint, meter: "MeterData | None") -> Usage:
        """For its own site. Override this to add a way of typing the energy."""
        return usage_of(point, meter)

    @final
    def supply_point(self, site: S, table: T) -> SupplyPoint:
        fuel, capacity, year = self.fuel_of(table), site.capacity_steps(table), table.first_year
        return SupplyPoint(
            site, fuel, table.time_zone, table.day_hours, year, capacity, shape=self.default_shape
        )

    @final
    def one_year(self, table: T, usage: Usage) -> BilledDays:
        """Without a contract: the usage's own days where it has dates, else the table's year."""
        point, supplied = usage.point, usage.point.site.supplied
        # A site's dates lie in its own table's year, which need not be this one's.
        is_dated = supplied != ALWAYS or len(point.capacity) > 1
        if usage.has_dates:
            lengths = {days_in(usage.runs), table.first_year.days}
            is_a_day_out = self.bills_table_days and lengths == {YEAR_DAYS, LEAP_YEAR_DAYS}
            if is_dated or (self.bills_monthly and not is_a_day_out):
                return days_without_term(usage.runs, supplied, year_around(usage.runs))
        year = point.year if is_dated else table.first_year
        return days_without_term((year,), supplied, year)

    def settled(self, site: S, table: T, usage: Usage) -> S:
        """The site with whatever its own table decides for its `further_series`."""
        return site

    def guest_fields_for(self, table: T) -> tuple[str, ...]:
        """Those of the `guest_fields` that this table has a use for."""
        return self.guest_fields

    def fields_as_guest(self, table: T) -> Record:
        """What paying this table says of another operator's site."""
        return {}

    def why_alone(self, site: S, table: T) -> str:
        """Why the site can pay no further table; empty if it can."""
        return ""

    def reads_whole_term(self, site: S) -> bool:
        """Whether a year's pricing depends on the rest of the term. Options share it otherwise."""
        return False

    def regions(self, site: S, table: T) -> tuple[str, ...]:
        """Every name by which a price list may call the site's region, the usual one first."""
        return (self.network_name(table),)

    def meter_classes(self, site: S, table: T, usage: Usage) -> tuple[str, ...]:
        """Every name by which a price list may call its kind of meter, besides what was chosen."""
        return ()

    def most_kva(self, site: S) -> Decimal | None:
        """Well above what any connection at the site's voltage carries."""
        return None

    def table_model_for(self, record: Record) -> type[Table]:
        return self.table_models[0]

    def tables_in(self, book: "Workbook") -> list[Table]:
        """Empty unless the sheets are named as in its publications. Then all, or a refusal."""
        return []

    def looked_up(self, fields: Record, tables: Tables) -> Record:
        """The fields that a postcode gives. They are kept with the site, as if typed."""
        return {}

    def series_for(self, site: S) -> str:
        """Which run of yearly tables prices the site. Empty where the tariff's name is enough."""
        return ""

    def further_series(self, site: S) -> Sequence[str]:
        """Its other runs of tables that the site always pays, such as transmission."""
        return ()

    def fuel_of(self, table: T) -> Fuel:
        assert self.fuel, "an operator of both fuels says which each table is for"
        return self.fuel

    def pays_for(self, table: T) -> str:
        """`distribution`, `transmission`, `both` or `other`."""
        return "distribution"

    def network_name(self, table: T) -> str:
        """What names a table's whole series, in messages and in `also_pays`."""
        return self.name

    def table_name(self, table: T, name: str) -> str:
        """A table's tariff or title, told apart from those of other series."""
        return f"{self.network_name(table)} {name}"

    def needs(self, table: T) -> Needs:
        return Needs()

    def meter_use(self, fields: Record) -> Use:
        """What a site's meter file is taken to hold. The fields may be unfinished or wrong."""
        return "demand"

    def fields_from_meter_number(self, number: str) -> Record | None:
        """What a meter number says of its site; None unless it is surely this operator's."""
        return None


AnyOperator = Operator[Any, Any]


def customers(fields: Sequence[str], *rows: Sequence[str]) -> dict[str, Record]:
    """For `typical_customers`: each row has a title, then the fields. Empty ones are left out."""
    return {
        title: {name: value for name, value in zip(fields, values, strict=True) if value}
        for title, *values in rows
    }
