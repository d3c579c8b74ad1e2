"""The networks' real calculators, where they are to hand, and a small one with made-up figures."""

import openpyxl

from tariffs.files.labelled import Sheet, Workbook

PEAK_DAY = "PENCE PER PEAK DAY KWH PER DAY"


def real_calculator(gb_files, start="Apr 26"):
    return next((gb_files / "gas").glob(f"Charge Calculator {start}*"))


def _block(heading, unit, rate, minimum=True):
    return [
        [heading, unit],
        ["UP TO 73,200 KWH PER ANNUM", rate, rate * 2],
        ["73,200 KWH - 732,000 KWH PER ANNUM", rate / 2, rate],
        ["732,000 KWH PER ANNUM AND ABOVE", rate * 4, rate * 8],
        ["", "x SOQ ^", "x SOQ ^"],
        ["", -0.25, -0.2],
        *([["SUBJECT TO A MINIMUM RATE OF", rate / 10, rate / 10]] if minimum else []),
        [],
    ]


def made_up_sheets(year=2031):
    return {
        "GDN Unit Rates": [
            [f"GDN UNIT RATES EFFECTIVE FROM 1ST APRIL {year} TO 31ST MARCH {year + 1}"],
            ["GDN COMPANY", "CADENT"],
            ["NETWORK", "EAST OF \nENGLAND", "LONDON"],
            *_block("LDZ SYSTEM COMMODITY CHARGES", "PENCE PER KWH", 0.05),
            *_block("LDZ SYSTEM CAPACITY CHARGES", PEAK_DAY, 0.3),
            *_block("LDZ CUSTOMER CAPACITY CHARGES", PEAK_DAY, 0.1, minimum=False),
            ["LDZ CUSTOMER FIXED CHARGES", "PENCE PER DAY"],
            ["73,200 KWH - 732,000 KWH PER ANNUM\nBI ANNUAL READ SITES", 40, 60],
            ["73,200 KWH - 732,000 KWH PER ANNUM\nMONTHLY READ SITES", 50, 70],
            ["EXIT CAPACITY UNIT RATES BY EXIT ZONE", PEAK_DAY],
            ["EA01", 0.03],
            ["NT1", "", 0.04],
            [],
            ["SoLR Unit Rate I&C", 0, 0.001],
        ],
        "EUC Codes & Load Factors": [
            ["NOTE: THIS SHEET APPLIES FOR THE 2030/31 CHARGING YEAR"],
            ["EUC CODE", "AQ (KWH)"],
            *(["E3001", 73200], ["E3002", 293000], ["E3003", 732000], ["E3004", "> 732,000"]),
            [],
            ["EUC CODE", "EA", "NT"],
            *(["E3001BND", 0.1, 0.1], ["E3001BNI", 0.25, 0.2], ["E3002BNI", 0.3, 0.3]),
            ["E3003B", 0.4, 0.5],
        ],
        "Lookups": [
            ["LOOKUP", "EXIT ZONE", "", "EXIT ZONE", "LDZ"],
            ["N1", "NT1", "", "EA1", "EA"],
            ["N1 ", "NT1", "", "NT1", "NT"],
            *(["N17", "NT1"], ["N17 9", "EA1"], ["N17 9LJ", "NT1"], ["CB1", "EA1"]),
        ],
    }


def as_workbook(sheets):
    return Workbook("gas.xlsx", [Sheet("gas.xlsx", *sheet) for sheet in sheets.items()])


def saved(path, sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path
