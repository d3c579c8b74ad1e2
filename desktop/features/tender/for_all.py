"""The fields that are set for every row of a tender that lacks them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from desktop.widgets.editors import ChoiceEditor, ComboBox, Editor, FlagEditor, LineEditor, select
from desktop.widgets.parts import column, labelled
from desktop.widgets.theme import GAP, TIGHT
from tariffs.fields import FieldSpec


class ForAllRows(QWidget):
    """Shows the usual fields and those that are filled in. `more` adds any other."""

    edited = Signal()

    def __init__(self, values: Mapping[str, str]) -> None:
        super().__init__()
        self.values = dict(values)
        self.editors: dict[str, Editor] = {}
        self._holders: dict[str, QWidget] = {}
        self._specs: Mapping[str, FieldSpec] = {}
        self._usual: Sequence[str] = ()
        self._added: list[str] = []
        self.more = ComboBox()
        self.more.setPlaceholderText("Set another field…")
        self.more.setAccessibleName("Set another field for all rows")
        self.more.activated.connect(self._add_chosen)
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(GAP)
        self._grid.setVerticalSpacing(TIGHT)
        for across in (0, 1):
            self._grid.setColumnStretch(across, 1)
        self.setLayout(column(self._grid, self.more, spacing=TIGHT + 2))

    def show_fields(self, specs: Mapping[str, FieldSpec], usual: Sequence[str]) -> None:
        self._specs, self._usual = specs, usual
        names = [n for n in dict.fromkeys([*usual, *self.values, *self._added]) if n in specs]
        for name in [
            n for n, e in self.editors.items() if n not in names or e.specs[0] != specs[n]
        ]:
            del self.editors[name]
            self._holders[name].hide()
            self._holders.pop(name).deleteLater()
        place = 0
        for name in names:
            holder = self._holders.get(name) or self._holder(specs[name])
            span = 2 if self.editors[name].wide or name == "operator" else 1
            place += place % 2 if span == 2 else 0
            self._grid.addWidget(holder, *divmod(place, 2), 1, span)
            place += span
        self.more.clear()
        for name in sorted(set(specs) - set(names), key=lambda name: specs[name].heading):
            self.more.addItem(specs[name].heading, name)
        select(self.more, -1)

    def boxes(self) -> list[QWidget]:
        """In the order of the Tab key."""
        places = {name: self._grid.indexOf(holder) for name, holder in self._holders.items()}
        names = sorted(places, key=lambda name: self._grid.getItemPosition(places[name]))  # type: ignore[arg-type, return-value]
        return [*(self.editors[name].box for name in names), self.more]

    def _holder(self, spec: FieldSpec) -> QWidget:
        editor: Editor = FlagEditor(spec) if spec.kind == "flag" else LineEditor([spec])
        if spec.kind == "choice":
            editor = ChoiceEditor(replace(spec, default=None), "Not set")
            editor.specs = (spec,)
        editor.load(self.values)
        editor.edited.connect(lambda: self._take(editor))
        holder = editor if editor.wide else labelled(spec.label, editor)
        self.editors[spec.name], self._holders[spec.name] = editor, holder
        return holder

    def _take(self, editor: Editor) -> None:
        self._added += editor.names
        self.values.pop(editor.names[0], None)
        self.values |= {name: str(value) for name, value in editor.values().items()}
        self.edited.emit()

    def _add_chosen(self) -> None:
        self._added.append(name := self.more.currentData())
        self.show_fields(self._specs, self._usual)
        self.editors[name].setFocus()
        self.edited.emit()
