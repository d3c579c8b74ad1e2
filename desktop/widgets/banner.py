"""Messages that need no answer."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from desktop.widgets.messages import tell
from desktop.widgets.theme import Tone
from desktop.widgets.labels import TextLabel
from tariffs.display import shortened

_LONGEST = 400


class Banners(QWidget):
    """One banner for each key; saying something again under a key replaces it."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        # A long file name or a row of buttons must not take width from the neighbours.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.shown: dict[str, QWidget] = {}

    def say(
        self,
        key: str,
        text: str,
        tone: Tone = "info",
        buttons: Mapping[str, Callable[[], object]] | None = None,
    ) -> None:
        self.dismiss(key)
        banner = self.shown[key] = QWidget()
        column, row = QVBoxLayout(banner), QHBoxLayout()
        column.setContentsMargins(8, 4, 10, 4)
        column.setSpacing(3)
        column.addWidget(TextLabel(shortened(text, _LONGEST), tone, boxed=True))
        column.addLayout(row)
        row.addStretch(1)
        for label, slot in {**(buttons or {}), "Dismiss": lambda: self.dismiss(key)}.items():
            button = QPushButton(label)
            button.clicked.connect(lambda checked=False, slot=slot: slot())
            row.addWidget(button)
        self._layout.addWidget(banner)

    def say_all(self, key: str, texts: Sequence[str], tone: Tone) -> None:
        """The first of the texts, and a button for the rest."""
        whole = "\n".join(texts)
        rest = {"Show all…": lambda: tell(self, "Gridquote", whole)}
        self.say(key, texts[0], tone, rest if len(texts) > 1 or len(whole) > _LONGEST else {})

    def dismiss(self, key: str) -> None:
        if banner := self.shown.pop(key, None):
            banner.hide()
            banner.deleteLater()
