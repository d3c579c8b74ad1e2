"""A list in a file as it will be read, and read again whenever the user corrects it."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from desktop.widgets.column_picker import ColumnPicker
from desktop.widgets.labels import LineLabel, TextLabel, text_label
from desktop.widgets.messages import Cancelled
from desktop.widgets.parts import Item, Sheet, button, card, column, row
from desktop.widgets.theme import GAP, INSET, LARGE, TITLE
from tariffs.errors import InputError

_AFTER_TYPING_MS = 300


class ImportPreview(Sheet):
    """`columns` has the field that the user chose for each heading."""

    def __init__(self, parent: QWidget, title: str, columns: dict[str, str]) -> None:
        super().__init__(parent, title, 1240, 700)
        self.columns = columns
        self.is_stale, self._is_busy = True, False
        self._timer = QTimer(self, singleShot=True, interval=_AFTER_TYPING_MS)
        self._timer.timeout.connect(self.refresh)
        self.picker, self.state = ColumnPicker(), TextLabel(boxed=True)
        self.picker.chosen.connect(self._choose_column)
        self.cancel = button("Cancel", self.reject)
        self.go = button("", self.accept, look="primary")
        self.go.setDefault(True)

    def read(self) -> None:
        """Read the file as it is now described, and show what comes of it."""
        raise NotImplementedError

    def show_refusal(self, error: InputError) -> None:
        raise NotImplementedError

    def show_stopped(self) -> None:
        self.state.say("Reading was stopped.", "warning")

    def refresh(self) -> None:
        self._timer.stop()
        if self._is_busy:
            return
        self._is_busy = True
        try:
            self.read()
            self.is_stale = False
        except Cancelled:
            self.show_stopped()
        except InputError as error:
            self.is_stale = False
            self.show_refusal(error)
        finally:
            self._is_busy = False

    def refresh_soon(self) -> None:
        self.is_stale = True
        # Enter must not be lost while the last answer is still to be read.
        self.go.setEnabled(True)
        self._timer.start()

    def done(self, result: int) -> None:
        self._timer.stop()
        super().done(result)

    def lay_out(
        self, name: str, lead: str, *body: Item, beside_buttons: tuple[Item, ...] = ()
    ) -> None:
        layout = column(
            column(LineLabel(name, bold=True, scale=TITLE), text_label(lead, "muted"), spacing=0),
            *body,
            row((self.state, 1), *beside_buttons, self.cancel, self.go, spacing=GAP),
            spacing=GAP,
        )
        layout.setContentsMargins(INSET, GAP, INSET, GAP)
        self.setLayout(layout)

    def _choose_column(self, heading: str, field: str) -> None:
        self.columns[heading] = field
        self.refresh_soon()


def titled(title: str, *parts: Item) -> QWidget:
    return card(column(text_label(title, bold=True, scale=LARGE), *parts))
