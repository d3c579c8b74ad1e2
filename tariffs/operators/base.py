"""What an operator must give, and what it may give."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from tariffs.fields import Record
from tariffs.files.labelled import Workbook
from tariffs.metering.options import Fuel, Use
from tariffs.operators.results import Pricing
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.periods import Span

S = TypeVar("S", bound=Site)
T = TypeVar("T", bound=Table)


class Listing(NamedTuple):
    """An operator's line in the registry: all that is known of it before `package` is imported.

    `fuel` is None where each table has its own.
    """

    id: str
    name: str
    service: str
    fuel: Fuel | None
    package: str
    short_names: tuple[str, ...] = ()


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
    # The columns that it adds to the site-list template.
    list_columns: ClassVar[tuple[str, ...]] = ()
    # The fields that it asks of another operator's site that pays one of its tables as well.
    guest_fields: ClassVar[tuple[str, ...]] = ()
    # Made-up customers by title, on whom the tariff editor shows the effect of a change.
    typical_customers: ClassVar[Mapping[str, Record]] = {}
    # The titles of the workbooks that `tables_in` reads.
    publications: ClassVar[tuple[str, ...]] = ()

    def __init__(self, listing: Listing) -> None:
        self.id, self.name, self.service, self.fuel = listing[:4]

    @abstractmethod
    def price(self, site: S, table: T, meter: Any, term: Span | None) -> Pricing: ...

    def table_model_for(self, record: Record) -> type[Table]:
        return self.table_models[0]

    def tables_in(self, book: Workbook) -> list[Table]:
        """Empty unless the sheets are named as in its publications. Then all, or a refusal."""
        return []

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
