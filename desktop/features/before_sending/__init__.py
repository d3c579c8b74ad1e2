"""One short list of what is estimated, doubtful or missing, each with its mend."""

from PySide6.QtCore import QTimer

from desktop.shell.frame import Shell
from desktop.widgets.icons import set_icon
from tariffs.errors import InputError

_TITLE = "Before sending"
# The count looks at every site, which a keystroke must not wait for.
_PAUSE_MS = 400


def install(window: Shell) -> None:
    action = window.add_action("Quote", "&Before sending…", lambda: _show(window), "F7", group=0)
    button = window.add_header_button(action, _TITLE, "info")
    pause = QTimer(window, singleShot=True, interval=_PAUSE_MS)

    def count() -> None:
        from tariffs.documents.checklist import checklist

        priced, hides_margin = window.session.priced, window.session.hides_margin
        checks = checklist(priced, hides_margin=hides_margin) if priced.outcomes else []
        level = checks[0].level if checks else "good" if priced.outcomes else "info"
        button.setText(f"{_TITLE} ({len(checks)})" if checks else _TITLE)
        set_icon(button, level, level)

    pause.timeout.connect(count)
    window.session.changed.connect(pause.start)


def _show(window: Shell) -> None:
    from desktop.features.before_sending.sheet import ChecklistSheet

    if not window.session.quote.sites:
        raise InputError("There is nothing to check yet. Type a site's figures first.")
    ChecklistSheet(window).open()
