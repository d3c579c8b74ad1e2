"""The share of a year's gas that is used in winter, in plain words or as a percentage."""

from collections.abc import Mapping
from typing import Any

from desktop.widgets.editors import ComboBox, LineEditor, select
from tariffs.fields import FieldSpec
from tariffs.usage.fields import WINTER_SHARES


class WinterEditor(LineEditor):
    def __init__(self, spec: FieldSpec) -> None:
        super().__init__([spec])
        self.kinds = ComboBox()
        self.kinds.setAccessibleName("The gas is used for")
        self.kinds.addItem("Not said", "")
        for kind, percent in WINTER_SHARES.items():
            self.kinds.addItem(f"{kind} (typically {percent}%)", str(percent))
        self.kinds.addItem("The site's own share", None)
        self.row.insertWidget(0, self.kinds, 1)
        self.kinds.currentIndexChanged.connect(self._chosen)
        self.line.textEdited.connect(self._follow)

    @property
    def is_long(self) -> bool:
        return True

    def load(self, values: Mapping[str, Any]) -> None:
        super().load(values)
        self._follow()

    def _chosen(self) -> None:
        if (percent := self.kinds.currentData()) is None:
            self.line.setFocus()
        else:
            self.line.setText(percent)
            self.edited.emit()

    def _follow(self) -> None:
        found = self.kinds.findData(self.line.text().strip())
        select(self.kinds, found if found >= 0 else self.kinds.count() - 1)
