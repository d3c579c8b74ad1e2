"""A customer's figures on a rate card. Its fields are named as the other operators' are."""

from typing import Any

from tariffs.fields import (
    Amount,
    Day,
    LoadFactor,
    Model,
    Percent,
    Positive,
    PowerFactor,
    Text,
    YearMonth,
    describe,
    field,
)
from tariffs.operators.bgn.site import GasSite
from tariffs.operators.esbng.site import TransmissionSite, TypedMonth
from tariffs.operators.esbng.table import Voltage
from tariffs.operators.sites import Site


def _as_on(model: type[Model], name: str, hint: str = "") -> Any:
    """Labelled as on another operator's site, so that one column of a site list serves both."""
    spec = describe(model)[name]
    return field(spec.label, spec.unit, hint=hint or spec.hint, default=spec.default)


class CardMonth(Model):
    month: YearMonth = field("Month")
    total_kwh: Amount | None = field(
        "Total", "kWh", hint="If day and night are not known.", default=None
    )
    day_kwh: Amount | None = _as_on(TypedMonth, "day_kwh", "Energy in the card's day hours.")
    night_kwh: Amount | None = _as_on(TypedMonth, "night_kwh")
    peak_kw: Amount | None = _as_on(TypedMonth, "peak_kw")
    day_mwh: Amount | None = _as_on(TypedMonth, "day_mwh", "Energy in the card's day hours.")
    night_mwh: Amount | None = _as_on(TypedMonth, "night_mwh")
    peak_mw: Amount | None = _as_on(TypedMonth, "peak_mw")
    excess_mwh: Amount | None = _as_on(TypedMonth, "excess_mwh")


class WindowUse(Model):
    window: Text = field("Hours", hint="As the card names them, such as Peak.")
    annual_kwh: Amount = field("Energy in a year", "kWh")


_ANNUAL = "Used in a year, at the meter."
_AQ = "The gas used in a year (AQ)."


class CardSite(Site):
    tariff: Text | None = field("Rate card", hint="The card of rates to use.", default=None)
    mic_kva: Amount | None = _as_on(TransmissionSite, "mic_kva")
    mic_kw: Amount | None = _as_on(TransmissionSite, "mic_kw")
    mic_mw: Amount | None = _as_on(TransmissionSite, "mic_mw")
    annual_kwh: Amount | None = _as_on(TransmissionSite, "annual_kwh", _ANNUAL)
    annual_mwh: Amount | None = _as_on(TransmissionSite, "annual_mwh", _ANNUAL)
    day_percent: Percent | None = _as_on(
        TransmissionSite, "day_percent", "Left empty, use is taken as even around the clock."
    )
    by_hours: tuple[WindowUse, ...] = field("Energy by the card's hours", default=())
    peak_kw: Amount | None = _as_on(TransmissionSite, "peak_kw")
    peak_mw: Amount | None = _as_on(TransmissionSite, "peak_mw")
    months: tuple[CardMonth, ...] = field("Monthly figures", default=())
    power_factor: PowerFactor | None = field(
        "Power factor", hint="Turns kW into kVA. Leave it empty for the card's.", default=None
    )
    voltage: Voltage | None = _as_on(
        TransmissionSite, "voltage", "It sets ESB National Grid's loss factor. MV is 10 or 20 kV."
    )
    quarter_hourly_meter: bool = _as_on(TransmissionSite, "quarter_hourly_meter")

    aq_kwh: Positive | None = _as_on(GasSite, "aq_kwh", _AQ)
    aq_mwh: Positive | None = _as_on(GasSite, "aq_mwh", _AQ)
    mdq_kwh: Positive | None = _as_on(GasSite, "mdq_kwh")
    mdq_mwh: Positive | None = _as_on(GasSite, "mdq_mwh")
    load_factor_percent: LoadFactor | None = _as_on(GasSite, "load_factor_percent")
    booked_kwh: Positive | None = field(
        "Booked capacity",
        "kWh",
        hint="The gas a day that the site has booked. Left empty, it is the peak day.",
        default=None,
    )

    connected_from: Day | None = _as_on(TransmissionSite, "connected_from")
    connected_to: Day | None = _as_on(TransmissionSite, "connected_to")
