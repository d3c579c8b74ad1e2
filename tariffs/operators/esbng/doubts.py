"""Figures that can be priced, but are probably not what was meant."""

from collections.abc import Iterator
from decimal import Decimal

from tariffs.charges import Notice, seller_warning
from tariffs.display import number
from tariffs.operators.esbng.schedules import Schedule
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.periods import Month, day_text
from tariffs.usage.days import BilledDays
from tariffs.usage.fields import TypedMonth
from tariffs.usage.levels import Steps

# Well past any real site, and well short of the 1,000 of a figure in kW taken for MW.
_MIC_TO_PEAK = 100
# A trip is reckoned on gross output, which is somewhat above the MEC.
_OUTPUT_TO_MEC = Decimal("1.25")


def doubts(site: TransmissionSite, schedule: Schedule, mic: Steps, mec: Steps) -> Iterator[Notice]:
    if mic and schedule.role == "demand" and schedule.charges_capacity_by_mw:
        peak_mw, mic_mw = max(map(_peak_mw, site.months or [site])), mic[0][1].value
        if not site.meter_file and 0 < peak_mw * _MIC_TO_PEAK < mic_mw:
            yield _check(f"The MIC of {number(mic_mw)} MW is over {_MIC_TO_PEAK} times the peak.")
    if mic and "unauthorised_usage" in schedule.letters:
        for row in site.months:
            if row.excess_mwh and row.excess_mwh > _most_excess_mwh(row, mic):
                yield _check(
                    f"In {row.month.name} the energy above the MIC is more than the peak demand "
                    "and the MIC allow.",
                    "check_excess",
                )
    for trip in site.trips:
        if mec and trip.output_mw > _OUTPUT_TO_MEC * max(mec_mw.value for _, mec_mw in mec):
            yield _check(f"The output before the trip of {day_text(trip.date)} is above the MEC.")


def dates_outside(site: TransmissionSite, days: BilledDays) -> Iterator[Notice]:
    """Without a term, dates are read against the usage's own months."""
    if days.term:
        return
    last = days.months[-1].days.last
    for change in site.capacity_changes:
        if change.date > last:
            text = (
                f"The revision of {day_text(change.date)} changes nothing: the price ends on "
                f"{day_text(last)}. A contract term would carry it further."
            )
            yield seller_warning("outside_usage", text)
    for trip in site.trips:
        if all(month.name != str(Month.of(trip.date)) for month in days.months):
            text = (
                f"The trip of {day_text(trip.date)} is charged, but is outside the months priced."
            )
            yield Notice("outside_usage", text, warning=True)


def _peak_mw(record: TransmissionSite | TypedMonth) -> Decimal:
    return record.peak_mw or (record.peak_kw or Decimal(0)) / 1000


def _most_excess_mwh(row: TypedMonth, mic: Steps) -> Decimal:
    above_mw = _peak_mw(row) - min(mic_mw.value for _, mic_mw in mic)
    return above_mw * (24 * row.month.span.days + 1)


def _check(text: str, code: str = "check_figures") -> Notice:
    return seller_warning(code, f"{text} Check the figures and their units.")
