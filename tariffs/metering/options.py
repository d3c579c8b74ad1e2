"""The `meter_*` fields of a site."""

from tariffs.fields import Model, Text, YearMonth, field


class MeterOptions(Model):
    """Which file to read, what it does not say about itself, and which year of it to price."""

    meter_file: Text | None = field("Meter file", default=None)
    meter_from: YearMonth | None = field(
        "First month priced",
        hint="Leave empty to price the newest twelve whole months in the file.",
        default=None,
    )
    meter_scale_to_year: bool = field(
        "Scale a part year to a full one",
        hint="Estimates the missing months from those in the file. The quote says so.",
        default=False,
    )
