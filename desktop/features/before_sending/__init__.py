"""One short list of what is estimated, doubtful or missing, each with its mend."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from desktop.shell.deferred import Deferred
from desktop.shell.frame import Shell
from desktop.widgets.icons import set_icon
from tariffs.errors import InputError

if TYPE_CHECKING:
    from tariffs.documents.checklist import Check

_TITLE = "Before sending"


def install(window: Shell) -> None:
    action = window.add_action("Quote", "&Before sending…", lambda: _show(window), "F7", group=0)
    button = window.add_header_button(action, _TITLE, "info")
    # The count looks at every site, which a keystroke must not wait for.
    counting = Deferred(window)

    def count() -> None:
        priced, hides_margin = window.session.priced, window.session.hides_margin

        def work(step: Callable[[], None]) -> "list[Check]":
            from tariffs.documents.checklist import checklist

            if not priced.outcomes:
                return []
            return checklist(priced, hides_margin=hides_margin, step=step)

        counting.start(work)

    def show_count(checks: "list[Check]") -> None:
        level = checks[0].level if checks else "good" if window.session.quote.sites else "info"
        button.setText(f"{_TITLE} ({len(checks)})" if checks else _TITLE)
        set_icon(button, level, level)

    counting.done.connect(show_count)
    window.session.changed.connect(count)


def _show(window: Shell) -> None:
    from desktop.features.before_sending.sheet import ChecklistSheet

    if not window.session.quote.sites:
        raise InputError("There is nothing to check yet. Type a site's figures first.")
    ChecklistSheet(window).open()
