"""The File menu: new, open, recent files, and saving to Excel."""

from PySide6.QtGui import QKeySequence

from desktop.features.files.quote_files import QuoteFiles
from desktop.shell.frame import Shell

_Keys = QKeySequence.StandardKey


def install(window: Shell) -> None:
    files, add = QuoteFiles(window), window.add_action
    add("File", "&New quote", files.new, _Keys.New, group=0)
    add("File", "&Open…", files.choose, _Keys.Open, group=0)
    recent = window.menus.add_menu("File", "Open &recent", group=0)
    recent.aboutToShow.connect(lambda: files.list_recent(recent))
    add("File", "Open the &example quote", files.open_example, group=0)
    save = add("File", "&Save to Excel", files.save, _Keys.Save, group=2)
    add("File", "Save to Excel &as…", lambda: files.save(choose=True), "Ctrl+Shift+S", group=2)
    add("File", "E&xit", window.close, "Ctrl+Q", group=9)
    window.add_header_button(save, "Excel", "sheet")
    window.add_drop_handler(files.take, order=50)
