"""Someone who works the tariff manager with mouse and keyboard."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from desktop.features.tariff_tables.manager import TariffManager
from desktop.widgets.parts import Sheet

LEFT, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Clerk:
    def __init__(self, window, user):
        self.window, self.user = window, user

    @property
    def manager(self):
        if not self._shown(TariffManager):
            self.user.do("Tariff manager")
        return self._shown(TariffManager)[0]

    @property
    def top(self):
        """The dialog in front."""
        return (self._shown(TariffManager) + self._shown(Sheet))[-1]

    def choose(self, *names):
        """Click the rows of these tables or files."""
        view, side = self.manager.list, self.manager.operators
        self._click(side, side.model().index(side.count() - 1, 0))
        rows = [view.model().index(row, 1) for row in range(view.model().rowCount())]
        for count, name in enumerate(names):
            (index,) = (index for index in rows if index.data() == name)
            self._click(view, index, Qt.KeyboardModifier.ControlModifier if count else NO_KEY)

    def press(self, button, *answers):
        QApplication.processEvents()
        assert button.isEnabled() and button.isVisible()
        self.user.answers += answers
        QTest.mouseClick(button, LEFT)
        assert not self.user.answers
        return self.top

    def copy(self, name, **heading):
        self.choose(name)
        editor = self.press(self.manager.copy_button)
        self.user.fill(editor.heading, **heading)
        return editor

    def page(self, title):
        editor = self.top
        row = [page.title for page in editor.pages].index(title)
        self._click(editor.contents, editor.contents.model().index(row, 0))
        return editor.pages[row]

    def cell(self, grid, row, name):
        return grid.rows.index(row, [spec.name for spec in grid.rows.columns].index(name))

    def click(self, grid, row, name):
        self._click(grid, self.cell(grid, row, name))

    def type(self, grid, row, **texts):
        for name, text in texts.items():
            index = self.cell(grid, row, name)
            self._click(grid, index)
            QTest.keyClick(grid, Qt.Key.Key_F2)
            box = grid.indexWidget(index)
            if isinstance(box, QComboBox):
                assert box.findText(text) >= 0
                box.setCurrentText(text)
            else:
                self.user.type(box, text)
            QTest.keyClick(box, Qt.Key.Key_Return)
            QApplication.processEvents()

    def paste(self, grid, row, name, text):
        self.click(grid, row, name)
        self.user.paste(grid, text)

    def checks(self):
        view = self.top.findings.checks
        return "\n".join(view.item(n).text() for n in range(view.count()))

    def _click(self, view, index, keys=NO_KEY):
        view.scrollTo(index)
        QTest.mouseClick(view.viewport(), LEFT, keys, view.visualRect(index).center())

    def _shown(self, kind):
        return [each for each in self.window.findChildren(kind) if each.isVisible()]
