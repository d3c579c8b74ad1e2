"""The business import tariffs that every distributor has, and the bands that choose one."""

import re
from typing import NamedTuple

from tariffs.display import shortened
from tariffs.fields import Choices, folded

VOLTAGES = {"LV": "Low voltage", "LV Sub": "Low voltage, at a substation", "HV": "High voltage"}
# The three sets of residual bands, by the transmission tables' codes.
NO_MIC = "LV_NoMIC_"
BAND_SETS = {NO_MIC: "LV with no MIC, by kWh a year", "LV": "LV, by kVA", "HV": "HV, by kVA"}
BANDS = (1, 2, 3, 4)
AGGREGATED = "Non-Domestic Aggregated"
RELATED_MPAN = f"{AGGREGATED} (related MPAN)"


class TariffGroup(NamedTuple):
    """`band` is None where no residual is paid. Only a site-specific tariff `has_mic`."""

    name: str
    voltage: str
    has_mic: bool
    band: int | None

    @property
    def band_set(self) -> str:
        return self.voltage.removesuffix(" Sub") if self.has_mic else NO_MIC

    @property
    def transmission_band(self) -> str | None:
        return f"{self.band_set}{self.band}" if self.band else None

    def in_band(self, band: int | None) -> "TariffGroup":
        return tariff_group(self.voltage, self.has_mic, band)


def tariff_group(voltage: str, has_mic: bool, band: int | None) -> TariffGroup:
    family = f"{voltage} Site Specific" if has_mic else AGGREGATED
    ending = f"Band {band}" if band else "No Residual"
    return TariffGroup(f"{family} {ending}", voltage, has_mic, band)


GROUPS = {
    group.name: group
    for group in (
        *(tariff_group("LV", False, band) for band in (None, *BANDS)),
        TariffGroup(RELATED_MPAN, "LV", False, None),
        *(tariff_group(voltage, True, band) for voltage in VOLTAGES for band in (None, *BANDS)),
    )
}
TRANSMISSION_BANDS = [f"{band_set}{band}" for band_set in BAND_SETS for band in BANDS]
_BY_NAME = {folded(name): group for name, group in GROUPS.items()}
# As folded, so that 6.6 kV is `66kv`. Extra-high voltages have been refused by then.
_VOLTAGES = {
    "low|(230|240|400|415)v?": "LV",
    "lvs|lvsubstation": "LV Sub",
    "high|(33|66|11|20)kv|(6600|11000)v?": "HV",
}
_NOT_PRICED = {
    r"\behv\b|extra.?high|edcm|\b(2[2-9]|[3-9]\d|\d{3}) ?kv\b": "Extra-high-voltage (EHV)",
    r"unmetered|\bums\b": "Unmetered",
    "generat|export": "Generation",
    "^domestic": "Domestic",
}


def group_named(name: str) -> TariffGroup | None:
    """Some years' schedules put “or CT” in the aggregated tariffs' names."""
    return _BY_NAME.get(folded(name).replace("aggregatedorct", "aggregated"))


def unpriced_kind(name: str) -> str:
    """The kind of site that a tariff's or a voltage's name is for, if it is not priced here."""
    kinds = (kind for words, kind in _NOT_PRICED.items() if re.search(words, name, re.IGNORECASE))
    return next(kinds, "")


def _refuse_unpriced(given: object) -> None:
    if kind := unpriced_kind(str(given)):
        raise ValueError(
            f"{kind} sites are not priced, only metered business import at LV and HV. "
            "Enter the site's own rates as a rate card."
        )


class _VoltageChoices(Choices):
    def match(self, given: object) -> str:
        _refuse_unpriced(given)
        usual = (
            name for words, name in _VOLTAGES.items() if re.fullmatch(words, folded(str(given)))
        )
        return super().match(next(usual, given))


class _GroupChoices(Choices):
    def match(self, given: object) -> str:
        if group := group_named(str(given)):
            return group.name
        _refuse_unpriced(given)
        raise ValueError(
            f"“{shortened(str(given))}” is no tariff. Use the distributor's name for it, such as "
            f"HV Site Specific Band 2 or {AGGREGATED} Band 1."
        )


VOLTAGE_CHOICES = _VoltageChoices(VOLTAGES)
GROUP_CHOICES = _GroupChoices({name: name for name in GROUPS})
