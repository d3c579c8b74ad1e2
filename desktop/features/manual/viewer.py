"""The manual, read from the pages that ship with the program."""

import re
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QKeySequence,
    QShortcut,
    QTextCursor,
    QTextDocument,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QTextBrowser,
    QWidget,
)

from desktop.widgets.theme import ink, wash
from resources import manual_folder

CONTENTS = "README.md"
_ENTRY = re.compile(r"^## (.+)|\[([^\]]+)\]\(([\w-]+\.md)\)", re.MULTILINE)
_PICTURE = re.compile(r"!\[[^\]]*\]\(([^)]+)\)")
_PICTURE_WIDTH_PX, _MARGINS_PX = 860, 100


class ManualWindow(QDialog):
    """Lists the pages that the contents page names for users. Searching narrows the list."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Gridquote manual")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        list_width = self.fontMetrics().horizontalAdvance("0") * 28
        wanted = QSize(list_width + _PICTURE_WIDTH_PX + _MARGINS_PX, 760)
        self.resize(wanted.boundedTo(self.screen().availableSize() - QSize(20, 90)))
        self._folder = manual_folder()
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the manual")
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.setSpacing(3)
        self._pages = self._list_pages()
        self.page = QTextBrowser(openLinks=False)
        self.page.setAccessibleName("Page")
        self.page.setSearchPaths([str(self._folder)])
        for widget in (self.search, self.contents):
            widget.setFixedWidth(list_width)
        layout = QGridLayout(self)
        layout.addWidget(self.search, 0, 0)
        layout.addWidget(self.contents, 1, 0)
        layout.addWidget(self.page, 0, 1, 2, 1)
        self.contents.currentRowChanged.connect(lambda row: self._show(self._pages[row]))
        self.page.anchorClicked.connect(self._follow)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        self.contents.setCurrentRow(min(self._pages))

    def _list_pages(self) -> dict[int, str]:
        """Gives each page's file by its row. The other rows are headings."""
        pages = {}
        for_users = self._text(CONTENTS).partition("## For developers")[0]
        for row, (heading, title, name) in enumerate(_ENTRY.findall(for_users)):
            item = QListWidgetItem(heading or title, self.contents)
            if heading:
                font = item.font()
                font.setBold(True)
                item.setFont(font)
                item.setForeground(ink("muted"))
                item.setFlags(Qt.ItemFlag.NoItemFlags)
            else:
                pages[row] = name
        return pages

    def _text(self, name: str) -> str:
        return (self._folder / name).read_text(encoding="utf-8")

    def _follow(self, link: QUrl) -> None:
        name = Path(link.path()).name
        if rows := [row for row, page in self._pages.items() if page == name]:
            self.contents.setCurrentRow(rows[0])
        elif name.endswith(".md") and (self._folder / name).is_file():
            self._show(name)
        if link.fragment():
            self._go_to_heading(link.fragment())

    def _go_to_heading(self, anchor: str) -> None:
        document = self.page.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                top = document.documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(int(top))

    def _narrow(self, words: str) -> None:
        rows = [n for n, page in self._pages.items() if words.lower() in self._text(page).lower()]
        for row in range(self.contents.count()):
            self.contents.setRowHidden(row, bool(words) and row not in rows)
        if rows and self.contents.currentRow() not in rows:
            self.contents.setCurrentRow(rows[0])
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        self._find()

    def _find(self) -> None:
        if not self.page.find(self.search.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.text())

    def _fit_pictures(self, name: str) -> None:
        """Qt shrinks a picture by dropping pixels, which makes its words unreadable."""
        document, ratio = self.page.document(), self.devicePixelRatioF()
        for path in _PICTURE.findall(self._text(name)):
            picture = QImage(str(self._folder / path))
            if picture.width() > _PICTURE_WIDTH_PX:
                smooth = Qt.TransformationMode.SmoothTransformation
                picture = picture.scaledToWidth(round(_PICTURE_WIDTH_PX * ratio), smooth)
                picture.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(path), picture)
        document.markContentsDirty(0, document.characterCount())

    def _show(self, name: str) -> None:
        self.page.setMarkdown(self._text(name))
        _dress(self.page.document())
        self._fit_pictures(name)
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        self.page.find(self.search.text())


def anchor_of(heading: str) -> str:
    """As GitHub makes it, so that a link works in both places."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _dress(document: QTextDocument) -> None:
    """Markdown has no sizes: fit the pictures and code, and give headings and cells room."""
    document.setDocumentMargin(18)
    cursor, block = QTextCursor(document), document.begin()
    while block.isValid():
        cursor.setPosition(block.position())
        if (shape := block.blockFormat()).headingLevel():
            shape.setTopMargin(16)
            shape.setBottomMargin(6)
            cursor.setBlockFormat(shape)
        elif shape.nonBreakableLines():
            shape.setNonBreakableLines(False)
            cursor.setBlockFormat(shape)
        for run in block.textFormats():
            if run.format.isAnchor():
                link = run.format
                link.setForeground(ink("info"))
                link.setFontUnderline(True)
                cursor.setPosition(block.position() + run.start)
                cursor.movePosition(
                    cursor.MoveOperation.Right, cursor.MoveMode.KeepAnchor, run.length
                )
                cursor.setCharFormat(link)
            elif run.format.isImageFormat():
                picture = run.format.toImageFormat()
                picture.setMaximumWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
                cursor.setPosition(block.position() + run.start)
                cursor.movePosition(cursor.MoveOperation.Right, cursor.MoveMode.KeepAnchor)
                cursor.setCharFormat(picture)
        block = block.next()
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            look = table.format()
            look.setCellPadding(4)
            look.setBorderCollapse(True)
            look.setBorderBrush(ink("muted"))
            table.setFormat(look)
            for column in range(table.columns()):
                cell = table.cellAt(0, column)
                shade = cell.format()
                shade.setBackground(wash("muted"))
                cell.setFormat(shade)
