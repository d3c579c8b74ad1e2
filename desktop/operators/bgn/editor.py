"""Gas bands. The grid takes the publication's own formulas, and shows them back as printed."""

import re
from collections.abc import Mapping, Sequence

from desktop.widgets.field_text import text_of
from desktop.widgets.rows_model import Row
from desktop.widgets.section_view import SectionView
from desktop.widgets.table_pages.marked_rows import MarkedRows, has_figures
from desktop.widgets.table_pages.marks import Marks
from desktop.widgets.table_pages.pages import Page, RowsPage
from tariffs.catalogue.editing.drafts import Draft, Review
from tariffs.errors import InputError
from tariffs.fields import FieldSpec
from tariffs.operators.bgn.table import Band
from tariffs.sections import Section

_ADVICE = (
    "Each rate is a − b × ln(MDQ). Type or paste a and b, or paste the paper's own formulas, "
    "such as 139.5175 - 4.0560 * ln(MDQ), into an “a” column."
)
_FORMULA = re.compile(
    r"([\d.,]+)\s*([-−–+])\s*([\d.,]+)\s*[*×x·]?\s*ln\s*\(?\s*MDQ\s*\)?[\s*]*", re.I
)
_CATEGORY = re.compile(
    r"(?:>\s*([\d.,]+)\s*(?:MWh)?)?[\s\-–]*(?:(?:<\s*=?|≤)\s*([\d.,]+)\s*)?(?:MWh)?", re.I
)
_CHARGES = ("capacity", "commodity")


def grid_page(spec: FieldSpec, draft: Draft) -> Page | None:
    return BandsPage(spec) if spec.inner is Band else None


class BandRows(MarkedRows):
    def __init__(self) -> None:
        super().__init__(Band)

    def paste(self, cells: Sequence[Sequence[str]], top: int, left: int) -> None:
        """A table as printed has a category and one formula for each charge."""
        lines = [_trimmed(line) for line in cells if has_figures(line)]
        has_categories = bool(lines) and all(_edges(line[0]) for line in lines)
        if not (has_categories or any(_FORMULA.fullmatch(c) for line in lines for c in line)):
            super().paste(cells, top, left)
            return
        headings = " ".join(c for line in cells if not has_figures(line) for c in line).lower()
        charges = sorted((c for c in _CHARGES if c in headings), key=headings.index)
        if not charges:
            clicked = self.columns[left].name.split("_")[0]
            charges = list(_CHARGES[_CHARGES.index(clicked) :]) if clicked in _CHARGES else []
        if not charges or any(not 0 < len(line) - has_categories <= len(charges) for line in lines):
            raise InputError(
                "It is not clear which charge these rates are for. Copy one charge's table, "
                "click the first cell of its “a” column, and paste again."
            )
        rows = [dict(row) for row in self._rows] + [{} for _ in lines]
        for index, line in enumerate(lines, top):
            texts = _edges(line.pop(0)) if has_categories else {}
            for charge, text in zip(charges, line, strict=False):
                texts |= _coefficients(charge, text) or {f"{charge}_a": text, f"{charge}_b": "0"}
            self._write(rows, index, texts)
        self._reset(rows)
        self.edited.emit()

    def _write(self, rows: list[Row], index: int, texts: Mapping[str, str]) -> None:
        split = dict(texts)
        for charge in _CHARGES:
            split |= _coefficients(charge, texts.get(f"{charge}_a", ""))
        super()._write(rows, index, split)


class BandsPage(RowsPage):
    def __init__(self, spec: FieldSpec) -> None:
        super().__init__(spec, BandRows(), _ADVICE)
        self.printed = SectionView()
        self.column.addWidget(self.printed, 1)

    def show_review(self, review: Review, marks: Marks) -> None:
        super().show_review(review, marks)
        headings = ("Annual quantity", "Capacity (c/peak-day kWh)", "Commodity (c/kWh)")
        rows = [self._as_printed(row) for row in self.rows.rows()]
        self.printed.show_section(Section("The bands as printed", headings, rows))

    def _as_printed(self, row: Row) -> list[str]:
        texts = {name: text_of(spec, row.get(name)) for name, spec in self.rows.specs.items()}
        above = f"> {texts['above_mwh']}" if texts["above_mwh"].strip("0.,") else ""
        up_to = f"≤ {texts['up_to_mwh']}" if texts["up_to_mwh"] else ""
        line = [f"{' and '.join(filter(None, (above, up_to))) or 'Any'} MWh"]
        for charge in _CHARGES:
            a, b = texts[f"{charge}_a"], texts[f"{charge}_b"]
            term = f"+ {b[1:]}" if b.startswith("-") else f"− {b}"
            line.append(f"{a} {term} × ln(MDQ)" if b.strip("0.,") else a)
        return line


def _trimmed(line: Sequence[str]) -> list[str]:
    return list(line[: max(n for n, cell in enumerate(line, 1) if cell)])


def _coefficients(charge: str, text: str) -> dict[str, str]:
    found = _FORMULA.fullmatch(text.strip())
    if not found:
        return {}
    return {f"{charge}_a": found[1], f"{charge}_b": "-" * (found[2] == "+") + found[3]}


def _edges(text: str) -> dict[str, str]:
    found = _CATEGORY.fullmatch(text.strip())
    if not (found and any(found.groups())):
        return {}
    return {"above_mwh": found[1] or "0", "up_to_mwh": found[2] or ""}
