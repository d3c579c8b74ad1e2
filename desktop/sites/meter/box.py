"""The place in a form for a meter file: choosing it, answering its questions, removing it."""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from desktop.shell.session import Session
from desktop.shell.tasks import run_task
from desktop.widgets.dropping import accept_files
from desktop.widgets.field_text import decimal_mark
from desktop.widgets.labels import TextLabel
from desktop.widgets.messages import ask, choose_file_to_open, reporting
from desktop.widgets.theme import restyle
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.metering.options import READING_FIELDS, YEAR_FIELDS, MeterOptions
from tariffs.metering.questions import MeterQuestion
from tariffs.quotes.quote import SiteEntry
from tariffs.quotes.requests import meter_options, read_site_meter

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData
    from tariffs.metering.reading import MeterFile

METER_FILES = "Meter data (*.csv *.tsv *.txt *.df2 *.xlsx *.xls *.ods)"
_TITLE = "Meter file"


class MeterBox(QWidget):
    """`values` gives the site's fields; `set_meter` takes its `meter_*` fields and its data."""

    def __init__(
        self,
        session: Session,
        values: Callable[[], Mapping[str, Any]],
        set_meter: "Callable[[Mapping[str, Any], MeterData | None], None]",
    ) -> None:
        super().__init__()
        self._session, self._values, self._set_meter = session, values, set_meter
        self.choose = QPushButton("Drop a meter file here, or click to choose one")
        self.choose.setMinimumHeight(self.fontMetrics().height() * 2 + 8)
        self.choose.clicked.connect(self._choose)
        self.name = TextLabel()
        self.report, self.options, self.remove = map(
            QPushButton, ("How it was read…", "Options…", "Remove")
        )
        self.report.clicked.connect(self._show_report)
        self.options.clicked.connect(self._change_options)
        self.remove.clicked.connect(lambda: set_meter({}, None))
        buttons = QHBoxLayout()
        for button in (self.report, self.options, self.remove):
            restyle(button, look="link")
            buttons.addWidget(button)
        buttons.addStretch(1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 4)
        layout.addWidget(self.choose)
        layout.addWidget(self.name)
        layout.addLayout(buttons)
        accept_files(self, self.use_file)

    def show_entry(self, entry: SiteEntry) -> None:
        named, is_read = str(entry.fields.get("meter_file") or ""), entry.meter is not None
        name = shortened(PureWindowsPath(named).name, 44)
        text = f"Usage from “{name}”" if is_read else f"“{name}” has not been read."
        if entry.meter is not None:
            text += f"\n{_headline(entry.meter)}"
        self.name.say(text if named else "")
        restyle(self.name, tone="" if is_read else "error")
        self.choose.setHidden(is_read)
        self.report.setVisible(is_read)
        self.options.setVisible(self._path(entry) is not None)
        self.remove.setVisible(bool(named))

    def use_text(self, text: str) -> None:
        """Cells from Excel, with their headings. It writes figures as this computer does."""
        from tariffs.metering.reading import MeterFile

        mark = "comma" if decimal_mark() == "," else "point"
        self.use_file(MeterFile("Pasted cells", text.encode()), {"meter_decimal_mark": mark})

    def use_file(self, path: "Path | MeterFile", answers: Mapping[str, Any] | None = None) -> None:
        """Read the file, asking what it cannot settle. On failure the site stays as it was."""
        from tariffs.metering.reading import MeterFile

        fields = {
            **(answers or {}),
            "meter_file": str(path) if isinstance(path, Path) else path.name,
        }
        site = {n: v for n, v in self._values().items() if n not in MeterOptions.model_fields}
        catalogue = self._session.priced.conditions.catalogue
        # However many questions follow, the file is split only once.
        opened = cache(lambda: MeterFile.at(path) if isinstance(path, Path) else path)

        def read(_progress: object) -> "MeterData":
            return read_site_meter(opened(), site | fields, catalogue)

        with reporting(self, _TITLE):
            while True:
                try:
                    meter = run_task(self, f"Reading {path.name}", read, abandon=True)
                except InputError as error:
                    if (answered := self._answers(error, fields)) is None:
                        return
                    fields = answered
                else:
                    self._set_meter(fields, meter)
                    return

    def _answers(self, error: InputError, fields: dict[str, Any]) -> dict[str, Any] | None:
        if isinstance(error, MeterQuestion):
            from desktop.sites.meter.question import MeterQuestionDialog

            answer = MeterQuestionDialog(error, self).answer()
            return None if answer is None else fields | {error.field: answer}
        if not any(problem.field in READING_FIELDS for problem in error.problems):
            raise error
        if ask(self, _TITLE, error.plain, ["Change how it is read…"], warning=True):
            return self._edited_options(fields)
        return None

    def _edited_options(self, fields: Mapping[str, Any]) -> dict[str, Any] | None:
        from desktop.widgets.record_dialog import RecordDialog

        note = "Fill in only what the file does not say, or what was read wrongly."
        dialog = RecordDialog(self, "How to read the file", MeterOptions, READING_FIELDS, note)
        return dialog.edit(fields)

    def _choose(self) -> None:
        if path := choose_file_to_open(self, "Choose a meter file", METER_FILES):
            self.use_file(path)

    def _change_options(self) -> None:
        entry = self._session.entry
        given = {n: v for n, v in entry.fields.items() if n in (*READING_FIELDS, *YEAR_FIELDS)}
        if (path := self._path(entry)) and (answers := self._edited_options(given)) is not None:
            self.use_file(path, answers)

    def _show_report(self) -> None:
        from desktop.sites.meter.report import report_dialog

        if (entry := self._session.entry).meter is not None:
            with reporting(self, _TITLE):
                dialog = report_dialog(entry.meter, self, meter_options(entry.fields))
                dialog.exec()
                dialog.deleteLater()

    @staticmethod
    def _path(entry: SiteEntry) -> Path | None:
        """A saved quote holds the readings and the file's name, but not where the file is."""
        path = Path(str(entry.fields.get("meter_file") or ""))
        return path if path.is_absolute() else None


@lru_cache(maxsize=8)
def _headline(meter: "MeterData") -> str:
    from tariffs.metering.report_text import headline

    return headline(meter)
