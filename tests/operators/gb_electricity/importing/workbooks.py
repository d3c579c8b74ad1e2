"""Workbooks laid out as the operators' are, with made-up rates."""

import io

from openpyxl import Workbook

from tariffs.files.labelled import workbook_from_bytes
from tariffs.operators.gb_electricity.groups import GROUPS, TRANSMISSION_BANDS
from tariffs.operators.gb_electricity.regions import REGIONS

ANNEX = "Annex 1 LV, HV and UMS charges"
BANDS = "Residual Charging Bands"
WEEKDAYS = "Monday to Friday \n(Including Bank Holidays)\nAll Year"


def schedule(company="London Power Networks", effective="from 1 April 2028 - Final"):
    """The tariffs start in row 9. A tariff's fixed charge and LLFC are its place in the list."""
    annex = [
        ["Back to Overview"],
        [f"{company} - Effective {effective} LV and HV charges"],
        [
            "Time periods",
            "Red Time Band",
            "Amber Time Band",
            None,
            "Green Time Band",
            None,
            "Black",
        ],
        [WEEKDAYS, "16:00 to 19:00", "07.30 - 16.00\n19.00-21.00", None, "0:00-7:30 21:00-00:00"],
        ["Saturday and Sunday\nAll Year", None, 0, None, "00:00 - 24:00", None, "17:00 - 18:00"],
        ["Notes", "All the above times are in UK Clock time"],
        [],
        [
            *("Tariff name", "Open LLFCs", "PCs", "Red/black unit charge\np/kWh"),
            *("Amber/yellow unit charge\np/kWh", "Green unit charge\np/kWh"),
            *("Fixed charge p/MPAN/day", "Capacity charge p/kVA/day"),
            *("Exceeded capacity charge\np/kVA/day", "Reactive power charge\np/kVArh"),
        ],
        *(
            [name, place, 0, 10.5, 1.25, 0.1 + 0.2, place, *[4, 5, 0.2] * group.has_mic]
            for place, (name, group) in enumerate(GROUPS.items(), 1)
        ),
        ["Unmetered Supplies", 900, 8, 40, 3, 1],
        ["LV Generation Aggregated", 901, 0, -9, -1, -0.1],
    ]
    bands = [["Voltage of Connection", "Band", "Units", "Lower Threshold*", "Upper Threshold*"]]
    for sites, top in (
        ("LV, billing with no MIC", 4000),
        ("LV, billing with MIC", 100),
        ("HV", 600),
    ):
        bands += [
            [
                f"Designated Properties connected at {sites}" * (n == 1),
                n,
                "",
                top * (n - 1),
                top * n,
            ]
            for n in (1, 2, 3, 4)
        ]
    return {ANNEX: annex, BANDS: bands}


def transmission(before="2027/28 Draft", edition="2027/28 Final"):
    regions = sorted(REGIONS.values(), key=lambda region: region.transmission_zone)
    return {
        "T9": [
            ["Zone", "Zone Name", "HH Demand Tariff (£/kW)", "NHH Demand Tariff (p/kWh)"],
            *([n, region.name, n, n / 10] for n, region in enumerate(regions, 1)),
        ],
        "T10": [
            ["Band", None, before, edition, "Change"],
            ["Domestic", "Tariff - £/Site/Day", 0.3, 0.2, -0.1],
            *([band, None, 99, n, n - 99] for n, band in enumerate(TRANSMISSION_BANDS, 1)),
        ],
    }


def content(sheets, **cells):
    """`cells` such as D9=1 are changed in the first sheet."""
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cell, value in cells.items():
        book.worksheets[0][cell] = value
    book.save(file := io.BytesIO())
    return file.getvalue()


def workbook(sheets, name="charges.xlsx", **cells):
    return workbook_from_bytes(content(sheets, **cells), name)
