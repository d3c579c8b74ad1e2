"""Operators' own workbooks, opened as the importers get them."""

from tariffs.files.labelled import workbook_from_bytes


def read_workbook(path):
    return workbook_from_bytes(path.read_bytes(), path.name)
