"""Reading a list of sites, from a file or the clipboard."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from desktop.shell.tasks import run_task
from desktop.widgets.messages import Cancelled, ask
from tariffs.quotes.priced import Progress
from tariffs.quotes.quote import Quote


def reading_list(parent: QWidget, title: str, read: Callable[[Progress, bool], Quote]) -> Quote:
    """Run `read`, and again without a site list's unknown columns if the user agrees."""
    from tariffs.documents.site_list.headings import UnknownColumnsError

    try:
        return run_task(parent, title, lambda progress: read(progress, False), abandon=True)
    except UnknownColumnsError as error:
        choices = ["Leave these columns out"]
        if not ask(parent, "Site list", error.plain, choices, warning=True, careful=True):
            raise Cancelled from None
    return run_task(parent, title, lambda progress: read(progress, True), abandon=True)
