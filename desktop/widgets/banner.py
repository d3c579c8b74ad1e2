"""Messages that need no answer."""

import re
from collections.abc import Callable, Mapping, Sequence

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from desktop.widgets.icons import Icon
from desktop.widgets.labels import text_label
from desktop.widgets.messages import tell
from desktop.widgets.parts import button, column, icon_button, row
from desktop.widgets.theme import GAP, SMALL, TIGHT, Tone, restyle
from tariffs.display import shortened

Buttons = Mapping[str, Callable[[], object]]
_LONGEST, _LONGEST_BOLD = 400, 110
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z])")


class Banner(QFrame):
    """A sentence on a wash of its tone, with any advice under it and buttons that settle it."""

    def __init__(
        self, text: str, tone: Tone, buttons: Buttons | None = None, advice: str = ""
    ) -> None:
        super().__init__()
        restyle(self, wash=tone)
        self.text = text_label(
            shortened(text, _LONGEST), tone, bold=bool(advice) and len(text) <= _LONGEST_BOLD
        )
        self.advice = text_label(tone=tone, scale=SMALL)
        self.buttons = {
            label: button(label.replace("&", "&&"), slot) for label, slot in (buttons or {}).items()
        }
        words = column(self.text, self.advice, spacing=1)
        self.row = row(Icon(tone, tone), (words, 1), *self.buttons.values(), spacing=10)
        self.row.setContentsMargins(GAP, TIGHT, 10, TIGHT)
        self.setLayout(self.row)
        self.advice.say(shortened(advice, _LONGEST))


def in_two(text: str) -> tuple[str, str]:
    """The first sentence, for a banner's text, and the rest, for its advice."""
    first, *rest = _SENTENCE_END.split(text, maxsplit=1)
    return first, "".join(rest)


class Banners(QWidget):
    """One banner for each key; saying something again under a key replaces it."""

    def __init__(self) -> None:
        super().__init__()
        self._column = column()
        self.setLayout(self._column)
        # A long file name or a row of buttons must not take width from the neighbours.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.shown: dict[str, Banner] = {}
        self.hide()

    def say(self, key: str, text: str, tone: Tone = "info", buttons: Buttons | None = None) -> None:
        self.dismiss(key)
        banner = self.shown[key] = Banner(text, tone, buttons)
        banner.row.addWidget(icon_button("close", "Dismiss", lambda: self.dismiss(key)))
        self._column.addWidget(banner)
        self.show()

    def say_all(self, key: str, texts: Sequence[str], tone: Tone) -> None:
        """The first of the texts, and a button for the rest."""
        whole = "\n".join(texts)
        rest = {"Show all…": lambda: tell(self, "Gridquote", whole)}
        self.say(key, texts[0], tone, rest if len(texts) > 1 or len(whole) > _LONGEST else {})

    def dismiss(self, key: str) -> None:
        if banner := self.shown.pop(key, None):
            banner.hide()
            banner.deleteLater()
            self.setVisible(bool(self.shown))
