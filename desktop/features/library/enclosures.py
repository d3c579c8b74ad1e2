"""The window's savings and comparisons, on their way to the library and back."""

from desktop.features.comparing.attachment import Attachment
from desktop.features.savings.inclusion import Inclusion
from desktop.shell.frame import Shell
from tariffs.library.enclosures import Enclosures


def enclosed_in(window: Shell) -> Enclosures:
    """A comparison that is no longer true is not kept."""
    session, savings, comparisons = window.session, None, []
    for each in session.sections.values():
        if isinstance(each, Inclusion):
            savings = each.assumptions
        elif isinstance(each, Attachment) and each.holds(session.priced):
            comparisons.append(each.enclosed)
    return Enclosures(savings, tuple(comparisons))


def enclose(window: Shell, enclosures: Enclosures) -> None:
    if enclosures.savings is not None:
        Inclusion.of(window).resume(enclosures.savings)
    for names, sections in enclosures.comparisons:
        Attachment(window, sections, names)
