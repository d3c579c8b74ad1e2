"""An empty site list, with drop-down lists and an explanation of each column."""

from itertools import cycle
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from tariffs.catalogue import Catalogue
from tariffs.display import listed
from tariffs.documents.site_list.fields import site_fields
from tariffs.documents.site_list.reading import CHOICES_SHEET, HELP_SHEET
from tariffs.documents.workbook.excel import literal, write_plain
from tariffs.fields import FieldSpec, describe
from tariffs.files.saving import replacing
from tariffs.operators import OPERATORS
from tariffs.quotes.quote import MOST_SITES

_SHARED = "44546A"
# Each operator's columns have a colour of their own.
_COLOURS = ("8A5A00", "1D5A96", "1B6E3C", "7A3E8E", "9A3324", "16666B")
_HINTS = {
    "operator": "Needed in every row.",
    "schedule": "For demand on the distribution system, leave it empty and give the voltage.",
    "meter_file": "A file in the list's own folder, in place of the usage figures.",
}
_LONGEST_PROMPT = 255


def save_template(path: Path, catalogue: Catalogue) -> None:
    book = Workbook()
    sites = book.worksheets[0]
    sites.title = "Sites"
    _explain(book.create_sheet(HELP_SHEET))
    choices = book.create_sheet(CHOICES_SHEET)
    choices.sheet_state = "hidden"
    specs = [(colour, site_fields()[name]) for name, colour in _columns().items()]
    for number, (colour, spec) in enumerate(specs, 1):
        letter = get_column_letter(number)
        _head(sites, number, spec.heading, colour, 24 if spec.name in ("name", "operator") else 15)
        if spec.kind != "number":
            # As text, so that 2005/06 is no date and a meter number keeps its digits.
            sites.column_dimensions[letter].number_format = "@"
        rule = DataValidation(
            allow_blank=True, showInputMessage=True, prompt=_hint(spec)[:_LONGEST_PROMPT]
        )
        if values := _choices(spec, catalogue):
            for row, value in enumerate(values, 1):
                choices.cell(row, number, literal(value)).data_type = "s"
            rule.type, rule.formula1 = (
                "list",
                f"{CHOICES_SHEET}!${letter}$1:${letter}${len(values)}",
            )
            rule.showErrorMessage, rule.errorStyle = True, "warning"
        rule.add(f"{letter}2:{letter}{MOST_SITES + 1}")
        sites.add_data_validation(rule)
    sites.row_dimensions[1].height = 48
    sites.freeze_panes = "C2"
    with replacing(path) as file:
        write_plain(book, file)


def _columns() -> dict[str, str]:
    """Each column's field, and the colour of its heading."""
    columns = dict.fromkeys(("name", "operator", "tariff", "meter_number"), _SHARED)
    for operator, colour in zip(OPERATORS.values(), cycle(_COLOURS)):
        columns |= {name: colour for name in operator.list_columns if name not in columns}
    return columns | dict.fromkeys(("load_shape", "meter_file"), _SHARED)


def _choices(spec: FieldSpec, catalogue: Catalogue) -> list[str]:
    if spec.name == "operator":
        return [operator.name for operator in OPERATORS.values()]
    if spec.name == "tariff":
        return list(dict.fromkeys(table.tariff for table in catalogue.tables))
    # A code such as LV is known as it is; a name of ours is better given by its label.
    return [label if value.islower() else value for value, label in spec.choices.items()]


def _hint(spec: FieldSpec) -> str:
    return _HINTS.get(spec.name, spec.hint)


def _explain(sheet: Worksheet) -> None:
    titles = {"Heading": 34, "Or": 24, "For": 26, "What it holds": 80}
    for number, (title, width) in enumerate(titles.items(), 1):
        _head(sheet, number, title, _SHARED, width)
    for name in dict.fromkeys([*_columns(), *site_fields()]):
        spec = site_fields()[name]
        if spec.kind == "rows":
            continue
        users = [each.name for each in OPERATORS.values() if name in describe(each.site_model)]
        choices = f" One of: {'; '.join(spec.choices.values())}." if spec.choices else ""
        whom = "Every operator" if len(users) == len(OPERATORS) else listed(users)
        sheet.append([spec.heading, name, whom, f"{_hint(spec)}{choices}".strip()])
        for cell in sheet[sheet.max_row]:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    sheet.freeze_panes = "A2"


def _head(sheet: Worksheet, column: int, text: str, colour: str, width: int) -> None:
    cell = sheet.cell(1, column, text)
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", fgColor=colour)
    cell.alignment = Alignment(wrap_text=True, vertical="center")
    sheet.column_dimensions[get_column_letter(column)].width = width
