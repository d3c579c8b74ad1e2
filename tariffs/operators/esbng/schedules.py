"""The tariff schedules: who is on each, and the letter of each of its charges."""

from collections.abc import Mapping
from typing import NamedTuple

ROLES = {
    "demand": "Uses electricity",
    "generator": "Generates for sale",
    "autoproducer": "Generates for its own use",
    "interconnector": "Exports to Northern Ireland",
    "pes": "Is the public supplier's remainder",
}
CONNECTIONS = {"distribution": "Distribution system", "transmission": "Transmission grid"}
VOLTAGES = {"LV": "Low (LV)", "MV": "Medium (MV)", "38kV": "38 kV", "110kV": "110 kV"}
# The distribution (DUoS) groups that Irish bills print, and other ways to give a voltage.
VOLTAGE_CODES = {
    **dict.fromkeys(("DG1", "DG2", "DG3", "DG4", "DG5", "DG6", "Low", "230V", "400V"), "LV"),
    **dict.fromkeys(("DG7", "Medium", "10kV", "20kV"), "MV"),
    **dict.fromkeys(("DG8", "DG9"), "38kV"),
    "DG10": "110kV",
}


class Schedule(NamedTuple):
    """`printed_as` is the schedule of the statement whose charges apply."""

    id: str
    title: str
    role: str
    connection: str
    letters: Mapping[str, str]
    printed_as: str

    @property
    def generates(self) -> bool:
        return self.role in ("generator", "autoproducer")

    @property
    def has_losses(self) -> bool:
        return self.connection == "distribution"

    @property
    def charges_capacity_by_mw(self) -> bool:
        return self.printed_as not in ("DTS-D2", "ITS")

    def clause(self, code: str) -> str:
        letter = self.letters.get(code)
        return f"{self.printed_as} ({letter})" if letter else self.printed_as


def _schedule(
    name: str, title: str, role: str, connection: str, *codes: str, printed_as: str = ""
) -> Schedule:
    letters = dict(zip(codes, "abcdefgh", strict=False))
    return Schedule(name, title, role, connection, letters, printed_as or name)


_GRID_DEMAND = ("network_capacity", "unauthorised_usage", "network_transfer", "system_services")
_DEMAND = ("network_capacity", "network_transfer", "system_services")
_GENERATION = ("generation_capacity", "direct_trip", "fast_wind_down_trip")
_FIRM_OR_NOT = ("generation_capacity", "non_firm", "direct_trip", "fast_wind_down_trip")
_T, _D = "transmission", "distribution"

SCHEDULES = {
    schedule.id: schedule
    for schedule in (
        _schedule("DTS-T", "demand, transmission", "demand", _T, *_GRID_DEMAND),
        _schedule("DTS-D1", "large demand, distribution", "demand", _D, *_DEMAND),
        _schedule("DTS-D2", "other demand, distribution", "demand", _D, *_DEMAND),
        _schedule(
            "GTS-T", "generator, transmission", "generator", _T, *_FIRM_OR_NOT, *_GRID_DEMAND
        ),
        _schedule("GTS-D", "generator, distribution", "generator", _D, *_GENERATION, *_DEMAND),
        _schedule(
            "ATS-T", "autoproducer, transmission", "autoproducer", _T, *_GENERATION, *_GRID_DEMAND
        ),
        _schedule(
            "ATS-D", "autoproducer, distribution", "autoproducer", _D, *_GENERATION, *_DEMAND
        ),
        _schedule(
            "ITS",
            "interconnector",
            "interconnector",
            "",
            "interconnector_long_term",
            "interconnector_short_term",
        ),
        _schedule("PES", "remainder, on DTS-D2", "pes", "", *_DEMAND, printed_as="DTS-D2"),
    )
}
# The schedules that a table's energy rates can name.
DEMAND_SCHEDULES = tuple(name for name, each in SCHEDULES.items() if each.connection)
