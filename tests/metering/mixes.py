"""One known load, written in any mix of layout, unit, clock, channel and decoration."""

from datetime import timedelta
from functools import cached_property
from itertools import accumulate, groupby
from random import Random
from types import SimpleNamespace

from tests.metering.files import LONDON, as_text, as_xlsx, load

METER, OTHER_METER = "1200012345678", "1200087654321"
SEASONS = {
    "winter": ("2025-02-03", "2025-02-07"),
    "spring": ("2025-03-29", "2025-04-02"),
    "summer": ("2025-07-14", "2025-07-18"),
    "autumn": ("2025-10-24", "2025-10-28"),
}
KWH_AN_HOUR = {"kW": 1, "MW": 1000}
KWH_EACH = {"kWh": 1, "MWh": 1000, "Wh": 0.001}
CHANNELS = {"codes": ("AI", "AE", "RI"), "words": ("Import", "Export", "Reactive import")}
# Of the import: the export and the reactive energy.
SHARES = (1, 0.5, 0.25)
MULTIPLIER = 40
CHOICES = {
    "season": tuple(SEASONS),
    "minutes": (15, 30, 60),
    "layout": ("starts", "ends", "date and time", "periods", "day of times", "day of numbers"),
    "unit": (*KWH_EACH, *KWH_AN_HOUR),
    "unit_in": ("heading", "column", "title", "footer", "nowhere"),
    "counts": ("usage", "usage", "daily_total", "cumulative"),
    "multiplier_in": ("", "", "column", "title"),
    "clock": ("local", "UTC in heading", "UTC in footer", "UTC in column", "UTC unsaid"),
    "channels_by": ("", "row", "column"),
    "channel_names": tuple(CHANNELS),
    "meters": ("unnamed", "one", "two", "two named once"),
    "dates": ("%d/%m/%Y", "%m/%d/%Y", "%Y-%m-%d", "%d-%b-%y", "%a %d %B %Y"),
    "saved_as": (",", ";", "\t", "xlsx"),
    "case": (str, str.upper, str.lower),
    "titled": (False, True),
    "counted": (False, True),
    "flagged": (False, True),
    "blank_rows": (False, True),
}


class Mix(SimpleNamespace):
    """One of the CHOICES for each of their names."""

    @property
    def keeps_utc(self):
        # Nothing shows UTC but a change of the clocks, and then only beside times of day.
        shows = self.season in ("spring", "autumn") and self.layout in ("starts", "date and time")
        return self.clock != "local" and (self.clock != "UTC unsaid" or shows)

    @property
    def each_is(self):
        return "usage" if self.unit in KWH_AN_HOUR else self.counts

    @cached_property
    def readings(self):
        """High by day and low by night, in steps that every unit and share keeps exact."""
        zone, chance = "UTC" if self.keeps_utc else LONDON, Random(1)
        some = load(*SEASONS[self.season], zone, min(self.minutes, 30))
        step = timedelta(minutes=self.minutes)
        return [
            first._replace(
                end=last.end,
                kwh=chance.randrange(20, 60) * (10 if 8 <= first.start.hour < 18 else 4),
            )
            for first, last in zip(some, some[self.minutes // 60 :], strict=False)
            if not (first.utc - some[0].utc) % step
        ]

    @property
    def answers(self):
        """What the sender would say, if asked."""
        return {
            "meter_unit": self.unit,
            "meter_stamp": "end" if self.layout == "ends" else "start",
            "meter_zone": "UTC" if self.keeps_utc else "local",
            "meter_date_order": "month_first" if self.dates[1] == "m" else "day_first",
            "meter_decimal_mark": "comma" if self.saved_as == ";" else "point",
            "meter_readings": self.each_is,
            "meter_multiplier": "apply",
            "meter_id": METER,
        }

    def content(self):
        headings, rows = self._table()
        above = [["Acme Ltd: energy report"], ["Printed", "05/11/2025"], []] * self.titled
        above += [["Units", self.unit]] * (self.unit_in == "title")
        above += [[f"Multiplier: {MULTIPLIER}"]] * (self.multiplier_in == "title")
        below = [[f"All values are in {self.unit}"]] * (self.unit_in == "footer")
        below += [["All times are GMT"]] * (self.clock == "UTC in footer")
        if self.counted:
            below.insert(0, [f"Rows: {len(rows)}"])
        if self.blank_rows:
            rows[2:2] = [[], [""] * len(headings)]
        return self._saved([*above, headings, *rows, [], *below])

    def _saved(self, rows):
        def written(cell):
            if isinstance(cell, str):
                return self.case(cell)
            if self.saved_as == "xlsx":
                return cell
            figure = f"{cell:.9f}".rstrip("0").rstrip(".")
            return figure.replace(".", ",") if self.saved_as == ";" else figure

        rows = [list(map(written, row)) for row in rows]
        return as_xlsx({"Data": rows}) if self.saved_as == "xlsx" else as_text(rows, self.saved_as)

    def _table(self):
        names = list(zip(CHANNELS[self.channel_names], SHARES, strict=True))
        by_row = names if self.channels_by == "row" else [("", 1)]
        by_column = names if self.channels_by == "column" else [("", 1)]
        meters = [(OTHER_METER, 3)] * self.meters.startswith("two") + [(METER, 1)]
        rows = []
        for meter, size in meters:
            first = len(rows)
            for channel, share in by_row:
                figures = [self._figures(size * share * part) for _, part in by_column]
                for stamp, places in self._stamps():
                    is_named = self.meters != "two named once" or len(rows) == first
                    labels = self._labels(meter * is_named, channel)
                    cells = [one[n] if n is not None else "" for one in figures for n in places]
                    rows.append([*labels.values(), *stamp.values(), *cells])
        headings = [heading for name, _ in by_column for heading in self._headings(name)]
        return [*labels, *stamp, *headings], rows

    def _labels(self, meter, channel):
        labels = {
            "MPAN": (self.meters != "unnamed", meter),
            "Channel": (channel, channel),
            "Unit": (self.unit_in == "column", self._unit_of(channel)),
            "Multiplier": (self.multiplier_in == "column", MULTIPLIER),
            "Time zone": (self.clock == "UTC in column", "UTC"),
            "Status": (self.flagged, "Actual"),
        }
        return {heading: cell for heading, (is_there, cell) in labels.items() if is_there}

    def _unit_of(self, channel):
        return self.unit.replace("W", "VAr") if channel.startswith("R") else self.unit

    def _figures(self, share):
        each = KWH_EACH.get(self.unit) or KWH_AN_HOUR[self.unit] * self.minutes / 60
        each *= MULTIPLIER if self.multiplier_in else 1
        amounts = [r.kwh * share / each for r in self.readings]
        if self.each_is == "cumulative":
            at_start = self.layout in ("starts", "date and time", "day of times")
            return list(accumulate(amounts, initial=7000 / each))[not at_start :]
        if self.each_is == "daily_total":
            return [total for day in self._days() for total in accumulate(amounts[n] for n in day)]
        return amounts

    def _days(self):
        dated = groupby(enumerate(self.readings), lambda one: one[1].start.date())
        return [[n for n, _ in day] for _, day in dated]

    def _stamps(self):
        """For each row: its cells of time by their headings, and the places of its readings."""
        zone, readings = " (UTC)" * (self.clock == "UTC in heading"), self.readings
        for day in self._days():
            date = {f"Date{zone}": f"{readings[day[0]].start:{self.dates}}"}
            if self.layout.startswith("day"):
                yield date, day + [None] * (len(self._headings("")) - len(day))
                continue
            for period, n in enumerate(day, 1):
                start, end = readings[n].start, readings[n].end
                stamp = {
                    "starts": {f"Start{zone}": f"{start:{self.dates} %H:%M}"},
                    "ends": {f"Period ending{zone}": f"{end:{self.dates} %H:%M}"},
                    "date and time": date | {"Time": f"{start:%H:%M}"},
                    "periods": date | {"Period": period},
                }
                yield stamp[self.layout], [n]

    def _headings(self, channel):
        name = f"{channel} {self._unit_of(channel) * (self.unit_in == 'heading')}".strip()
        if not self.layout.startswith("day"):
            return [name or "Value"]
        starts = range(0, 1440 + 60 * (self.season == "autumn"), self.minutes)
        if self.layout == "day of numbers":
            return [f"{name or 'HH'} {n}" for n in range(1, len(starts) + 1)]
        return [f"{name} {n // 60:02}:{n % 60:02}".strip() for n in starts]
