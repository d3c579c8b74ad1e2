"""The quote workbook. Writing is imported on first use, so that reading never loads openpyxl."""

from collections.abc import Sequence
from pathlib import Path

from tariffs.collector import collector_paused
from tariffs.files.saving import replacing
from tariffs.quotes.priced import PricedQuote, Progress
from tariffs.sections import Section


def save_workbook(
    priced: PricedQuote,
    path: Path,
    sections: Sequence[Section] = (),
    progress: Progress | None = None,
) -> None:
    """Save the customer's workbook, whole or not at all. Each section gets a sheet."""
    from tariffs.documents.workbook.assembly import write_quote

    with replacing(path) as file, collector_paused():
        write_quote(priced, sections, file, progress or (lambda done, steps: None))


def save_sections(sections: Sequence[Section], path: Path) -> None:
    """Save findings that are no quote, such as a comparison, with a sheet for each section."""
    from tariffs.documents.workbook.assembly import write_sections

    with replacing(path) as file:
        write_sections(sections, file)
