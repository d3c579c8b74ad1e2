"""The networks' own calculator, filled in for many sites and worked out by LibreOffice."""

import re
from decimal import Decimal

import openpyxl

from tests.documents.workbook.sheets import converted, rows

_FORMS = ("Input", "Calculations")
_ANSWER_ROWS = {
    "ldz_commodity": 73,
    "ldz_capacity": 74,
    "customer_capacity": 75,
    "customer_fixed": 76,
    "exit_capacity": 78,
}


def calculated(calculator, sites, folder):
    """For each site: its exit zone, its SOQ, and the amount of each charge.

    Each site gets its own copy of the two sheets that calculate, so LibreOffice starts only once.
    """
    book = openpyxl.load_workbook(calculator, keep_links=False)
    book.defined_names.clear()
    answers = book.create_sheet("Answers")
    for number, site in enumerate(sites):
        form, _ = (_copied(book, name, number) for name in _FORMS)
        for cell, value in _typed(site).items():
            form[cell] = value
        wanted = ["H23", "G45", *(f"I{row}" for row in _ANSWER_ROWS.values())]
        answers.append([f"={form.title}!{cell}" for cell in wanted])
    book.save(folder / "sites.xlsx")
    found = rows(converted([folder / "sites.xlsx"])["sites"], "Answers")
    return [
        (zone, soq, dict(zip(_ANSWER_ROWS, (Decimal(repr(n)) for n in amounts), strict=True)))
        for zone, soq, *amounts in found
    ]


def _copied(book, name, number):
    copy = book.create_sheet(f"{name}_{number}")
    for (row, column), cell in book[name]._cells.items():
        value = getattr(cell.value, "text", cell.value)
        if isinstance(value, str) and value.startswith("="):
            value = re.sub(rf"\b({'|'.join(_FORMS)})!", rf"\1_{number}!", value)
            # The postcode's first look-up lacks an argument. Excel moves on; LibreOffice stops.
            value = value.replace("VLOOKUP(Lookups!B:C,2,FALSE)", "NA()")
        if value is not None:
            copy.cell(row, column, value)
    return copy


def _typed(site):
    """A business on a distribution network, which is not metered daily."""
    cells = {"E12": "X", "I14": "X", "G26": "X", "G29": "X", "G35": 0.6}
    cells |= {"G20": site["postcode"], "G31": site["aq_kwh"]}
    cells["I26"] = "YES" if site["monthly_read"] else "NO"
    if "mdq_kwh" in site:
        return cells | {"G39": "DIRECT INPUT", "G43": site["mdq_kwh"]}
    return cells | {"G39": "EUC CODE", "G41": site["category"]}
