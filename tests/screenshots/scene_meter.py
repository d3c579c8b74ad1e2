"""A made-up factory's year, and the question that its file raises."""

import math
from pathlib import Path

from desktop.sites.meter.question import MeterQuestionDialog
from desktop.sites.meter.report import MeterReportDialog, report_dialog
from tariffs.metering.options import MeterOptions
from tests.metering.files import Files, load


def factory_kw(reading):
    at = reading.start
    works = at.weekday() < 5 and 7 <= at.hour < 19 and not (at.month == 8 and at.day < 15)
    winter = 1 + 0.15 * math.cos(at.timetuple().tm_yday / 58)
    return round(reading.kwh * (1.4 if works else 0.4) * winter, 1)


def shots(window, folder):
    files, year = Files(Path(folder)), load("2004-01-01", "2005-01-01")
    kept = year[:6500] + year[6590:]
    rows = [["Start", "Value"], *([f"{r.start:%d/%m/%Y %H:%M}", factory_kw(r)] for r in kept)]
    bills = [["From", "To", "Day kWh", "Night kWh", "Cost"]]
    bills += (
        [f"2004-{n:02}-14", f"2004-{n + 1:02}-13", 3100 - n % 4, 900, 412] for n in range(1, 12)
    )
    for name, dialog in (
        ("meter-bills", report_dialog(files.read(bills), window, MeterOptions())),
        ("meter-question", MeterQuestionDialog(files.question(rows), window)),
        ("meter-report", MeterReportDialog(files.read(rows, meter_unit="kW"), window)),
    ):
        dialog.show()
        yield name, dialog
        dialog.close()
    window.show_quote()
    window.quote_page.tabs.go_to("esbng")
    window.quote_page.tabs.form.meter_box.use_file(
        files.write(rows), {"meter_unit": "kW", "meter_stamp": "start"}
    )
    yield "meter-box", window
