"""Save as PDF, Print, and E-mail the offer."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from desktop.shell.frame import Shell
from desktop.widgets.settings import settings

if TYPE_CHECKING:
    from desktop.features.printing.sender import Sender

_APPENDIX = "printing/appendix"


def install(window: Shell) -> None:
    def sender() -> "Sender":
        from desktop.features.printing.sender import Sender

        return Sender(window, appendix=appendix.isChecked())

    add, keys = window.add_action, QKeySequence.StandardKey
    pdf = add("File", "Save as P&DF…", lambda: sender().save(), "Ctrl+Shift+P", group=3)
    preview = add("File", "&Print…", lambda: sender().preview(), keys.Print, group=3)
    mail = add("File", "E-&mail the offer", lambda: sender().mail(), "Ctrl+Shift+M", group=3)
    appendix = add(
        "File",
        "Include e&very line in the PDF",
        lambda: settings().setValue(_APPENDIX, appendix.isChecked()),
        group=3,
    )
    appendix.setCheckable(True)
    appendix.setChecked(bool(settings().value(_APPENDIX, False, bool)))
    window.add_header_button(preview, "Preview", "preview")
    window.add_header_button(pdf, "PDF", "document")
    window.add_header_button(mail, "E-mail the offer", primary=True)
