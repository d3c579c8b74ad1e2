"""The price of one site."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from tariffs.catalogue.names import table_title
from tariffs.charges import NOTHING, ChargeLine, Notice, total_of
from tariffs.display import listed
from tariffs.errors import InputError
from tariffs.formulas import Formula
from tariffs.metering.options import Fuel
from tariffs.operators.base import AnyOperator
from tariffs.operators.sites import OwnCharge, Site
from tariffs.operators.tables import Table
from tariffs.periods import Span
from tariffs.quotes.payers import Payer
from tariffs.quotes.price_lists.choosing import Taken
from tariffs.usage.base import Load, Usage
from tariffs.usage.days import Period


class BillYear(NamedTuple):
    """One contract year of a bill, or (without `days`) the one year of a quote with no term.

    `runs` are its days supplied. `name` is the period of its own charges. `absorbed` are the
    network's lines that an all-in price does not bill; `margin` is what the hidden charges earn.
    """

    name: str
    days: Span | None
    runs: tuple[Period, ...]
    is_first: bool
    tables: tuple[Table, ...]
    network: tuple[ChargeLine, ...]
    own: tuple[ChargeLine, ...]
    energy: Formula
    absorbed: tuple[ChargeLine, ...] = ()
    margin: Decimal = NOTHING

    @property
    def lines(self) -> tuple[ChargeLine, ...]:
        return self.network + self.own

    @property
    def energy_kwh(self) -> Decimal:
        return self.energy.value

    @property
    def total(self) -> Decimal:
        return total_of(self.network) + total_of(self.own)

    @property
    def is_projected(self) -> bool:
        return any(table.origin == "projected" for table in self.tables)


class Supply(NamedTuple):
    """The seller's side of a bill.

    `rates` are the charges as the customer sees them, with the hidden ones folded in. `present` is
    what the same usage would cost on the present contract. `network_cost` is for an all-in price.
    `notices` are those of the bill's that came with these prices.
    """

    rates: tuple[OwnCharge, ...] = ()
    taken: Taken | None = None
    present: Decimal | None = None
    network_cost: Decimal | None = None
    notices: tuple[Notice, ...] = ()


@dataclass(eq=False, slots=True)
class Bill:
    """`table` is the one that the site names; `sources` are the real tables behind the price.

    Both they and each part's `tables` include those that the site also pays.
    """

    name: str
    operator: AnyOperator
    site: Site
    table: Table
    sources: tuple[Table, ...]
    parts: tuple[BillYear, ...]
    notices: tuple[Notice, ...]
    summary: str
    load: Load | None
    usage: Usage
    payers: tuple[Payer, ...]
    for_use: bool = True
    supply: Supply = Supply()  # noqa: RUF009 (immutable)
    network_total: Decimal = field(init=False)
    own_total: Decimal = field(init=False)
    energy_kwh: Decimal = field(init=False)

    def __post_init__(self) -> None:
        self.network_total = self.own_total = self.energy_kwh = NOTHING
        for part in self.parts:
            self.network_total += total_of(part.network)
            self.own_total += total_of(part.own)
            self.energy_kwh += part.energy_kwh

    @property
    def currency(self) -> str:
        return self.table.currency

    @property
    def fuel(self) -> Fuel:
        return self.usage.point.fuel

    @property
    def total(self) -> Decimal:
        return self.network_total + self.own_total

    @property
    def margin(self) -> Decimal:
        return sum([part.margin for part in self.parts], NOTHING)

    @property
    def network_cost(self) -> Decimal | None:
        return self.supply.network_cost

    @property
    def present(self) -> Decimal | None:
        return self.supply.present

    @property
    def saving(self) -> Decimal | None:
        return None if self.present is None else self.present - self.total

    @property
    def lines(self) -> list[ChargeLine]:
        return [line for part in self.parts for line in part.lines]

    @property
    def tables(self) -> list[Table]:
        """Every table whose rates are in the lines, projected ones too."""
        return list(dict.fromkeys(table for part in self.parts for table in part.tables))

    @property
    def tariff_text(self) -> str:
        own = self.table.operator, self.table.series
        return listed(
            [t.title if (t.operator, t.series) == own else table_title(t) for t in self.tables]
        )

    @property
    def cents_per_kwh(self) -> Decimal | None:
        """None for a site that generates, trades or uses nothing."""
        return self.total * 100 / self.energy_kwh if self.for_use and self.energy_kwh else None

    @property
    def period_text(self) -> str:
        """What the total is for, to follow the amount."""
        if self.parts[0].days:
            return "over the term"
        return "for part of a year" if self.has_notice("part_year") else "a year"

    def has_notice(self, code: str) -> bool:
        return any(notice.code == code for notice in self.notices)


class Refusal(NamedTuple):
    """A site that has no price, and why."""

    name: str
    error: InputError
