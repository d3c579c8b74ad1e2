"""What suppliers' price lists call a British site's meter."""

from tariffs.operators.gb_electricity.groups import VOLTAGES, TariffGroup
from tariffs.operators.gb_electricity.site import BritishSite

_HALF_HOURLY = ("HH", "Half-hourly")
_PROFILED = ("NHH", "Non-half-hourly")
_ONE_RATE = ("Standard", "Single", "Single rate", "Unrestricted")
_TWO_RATES = ("Day/Night", "Day and night", "Two rate", "Economy 7", "E7")
_RATES = {"01": _ONE_RATE, "02": _TWO_RATES, "03": _ONE_RATE, "04": _TWO_RATES}


def meter_classes(site: BritishSite, group: TariffGroup) -> tuple[str, ...]:
    """Its tariff and band, and what the profile class on the MPAN's top line implies.

    A class that the user typed takes the place of the latter.
    """
    names = [group.name, group.voltage, VOLTAGES[group.voltage]]
    names += [f"Band {group.band}", group.transmission_band] if group.transmission_band else []
    mpan = site.mpan
    profile = (mpan.profile_class if mpan else "") or ("00" if group.has_mic else "")
    if profile and not site.meter_class:
        names += [profile, *(_HALF_HOURLY if profile == "00" else _PROFILED)]
        names += _RATES.get(profile, ())
    return tuple(names)
