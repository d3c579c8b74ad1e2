"""The group and the negotiated capacity that an Otago Power site could have."""

from collections.abc import Iterator
from decimal import Decimal

from tariffs.display import number
from tariffs.formulas import Constant
from tariffs.operators.adjustables import Adjustable, Capacity, Choice, DearHours, Suggestion
from tariffs.operators.advice import Adviser, as_field
from tariffs.operators.otago.site import LineSite
from tariffs.operators.otago.table import RATED_GROUPS, LineTable

_NEGOTIATED = "Otago Power must agree to it, and sets a penalty for demand above it."


class LineAdviser(Adviser[LineSite, LineTable]):
    def adjustables(self) -> Iterator[Adjustable]:
        yield Choice("group", mistake="Wrong group: the rates for “{}” were used.")
        yield Choice("kva")
        is_rated = self.site.group in RATED_GROUPS
        yield Capacity(
            "negotiated_kva",
            "kVA",
            self._kva,
            self.power_factor,
            code="negotiated_kva",
            name="capacity",
            least=self.table.minimum_kva if is_rated else Decimal(0),
            is_negotiable=is_rated,
            condition=_NEGOTIATED,
        )

    def suggestions(self) -> Iterator[Suggestion]:
        """Homes, lights and unmetered loads have no choice of group."""
        group, above_kva, peak = self.site.group, self.table.max_demand_above_kva, self.known_peak
        demand_kva = peak.to("kVA", Constant(self.power_factor)).value if peak else 0
        if group == "commercial" and demand_kva > above_kva:
            yield Suggestion(
                "group",
                "Move to the maximum demand group",
                f"With a demand above {number(above_kva)} kVA the site qualifies for the maximum "
                "demand group, which",
                {"group": "max_demand"},
                "It needs time-of-use metering, whose cost is not included.",
                "the maximum demand group",
                only_if_cheaper=False,
            )
        elif group == "max_demand":
            yield Suggestion(
                "group",
                "The price in the commercial group",
                "The commercial group",
                {"group": "commercial"},
                "With time-of-use metering and this demand, the site is not in that group.",
                "commercial group",
                is_open=False,
                only_if_cheaper=False,
            )
        if group in RATED_GROUPS and not demand_kva:
            yield Suggestion(
                "negotiated_kva",
                "What a lower capacity is worth",
                f"Each kVA below the present {number(self._kva)}",
                {"negotiated_kva": as_field(self._kva - 1)},
                f"The maximum demand is needed to tell how low is safe. {_NEGOTIATED}",
                f"{number(self._kva - 1)} kVA",
                is_open=False,
            )

    def dear_hours(self) -> DearHours | None:
        is_fixed = self.site.group in ("unmetered", "street_lights", "generator")
        return None if is_fixed else super().dear_hours()

    @property
    def _kva(self) -> Decimal:
        return self.site.negotiated_kva or self.site.kva or self.table.minimum_kva
