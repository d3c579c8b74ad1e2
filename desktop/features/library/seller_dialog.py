"""Setting the seller's identity and the defaults of new quotes."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QBuffer, QByteArray, QSize, Qt
from PySide6.QtGui import QImageReader, QPixmap
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from desktop.features.library.controller import Controller
from desktop.widgets.editors import Editor, FlagEditor, LineEditor, ParagraphEditor
from desktop.widgets.messages import choose_file_to_open, reporting
from desktop.widgets.record_dialog import RecordDialog
from desktop.widgets.tax import tax_editor
from tariffs.errors import InputError, Problem
from tariffs.fields import FieldSpec, describe, validate
from tariffs.files.loading import read_bytes
from tariffs.library.seller import Defaults, save_defaults
from tariffs.quotes.quote import Seller

_TITLE = "Your company"
_NOTE = "New quotes take these. A quote that has been sent keeps what it was sent with."
_PICTURES = "Pictures (*.png *.jpg *.jpeg *.gif *.bmp *.svg)"
_LIMIT_MB = 30
# Sharp at the size it is printed, and small enough to be stored with every quote.
_LOGO_PX, _SHOWN_PX = QSize(600, 200), QSize(180, 48)


def edit_seller(controller: Controller) -> None:
    session, seller = controller.session, controller.seller
    seller.reload()
    was = seller.defaults
    currencies = {table.currency for table in session.catalogue.tables}
    values = was.model_dump(mode="json")
    flat = {**values.pop("seller"), **values.pop("tax_percent"), **values}
    if SellerDialog(controller.window, sorted({*currencies, *was.tax_percent})).edit(flat) is None:
        return
    seller.reload()
    details, now = session.quote.details, seller.defaults
    kept = controller.autosave.kept
    # What was sent, and a colleague's workbook, keep their own seller.
    if not kept.is_sent and (kept.ticket or not kept.as_quoted):
        tax = now.tax_percent if details.tax_percent == was.tax_percent else details.tax_percent
        session.stamp(seller=now.seller, tax_percent=tax)
        controller.say_nothing()


class SellerDialog(RecordDialog):
    """It closes only once the details are saved."""

    def __init__(self, parent: QWidget, currencies: Sequence[str]) -> None:
        super().__init__(parent, _TITLE, Defaults, (), _NOTE)
        form, specs, self._currencies = self.form, describe(Seller), currencies
        self.logo = LogoEditor(specs["logo_png"])
        form.add_editor(LineEditor([specs["company"]]))
        form.add_editor(self.logo)
        form.add_editor(ParagraphEditor(specs["contact"]))
        form.add_editor(ParagraphEditor(specs["terms"], lines=5))
        form.add_editor(FlagEditor(specs["discloses_commission"]))
        form.add_heading("New quotes")
        form.add_editor(LineEditor([specs["validity_days"]]))
        for currency in currencies:
            form.add_editor(tax_editor(currency))
        form.add("number_prefix")

    def values(self) -> dict[str, Any]:
        values = self.form.values()
        seller = {name: values.pop(name) for name in describe(Seller) if name in values}
        tax = {name: values.pop(name) for name in self._currencies if name in values}
        return values | {"seller": seller, "tax_percent": tax}

    def placed(self, problem: Problem) -> Problem:
        return problem._replace(field=problem.field.rpartition(".")[2])

    def done(self, result: int) -> None:
        with reporting(self, _TITLE):
            if result == self.DialogCode.Accepted:
                save_defaults(validate(Defaults, self.values()))
            super().done(result)


class LogoEditor(Editor):
    def __init__(self, spec: FieldSpec) -> None:
        self.choose, self.remove = QPushButton("Choose…"), QPushButton("Remove")
        super().__init__([spec], self.choose)
        self._png, self._picture = "", QLabel()
        self._picture.setFixedHeight(_SHOWN_PX.height())
        self.setToolTip("")
        self.row.setStretch(0, 0)
        self.row.insertWidget(0, self._picture, 1)
        self.row.addWidget(self.remove)
        for button in (self.choose, self.remove):
            button.setAutoDefault(False)
        self.choose.clicked.connect(self._choose)
        self.remove.clicked.connect(lambda: self.load({}))

    def values(self) -> dict[str, Any]:
        return {self.names[0]: self._png} if self._png else {}

    def load(self, values: Mapping[str, Any]) -> None:
        picture, png = QPixmap(), str(values.get(self.names[0]) or "")
        self._png = png if picture.loadFromData(QByteArray.fromBase64(png.encode())) else ""
        self.remove.setEnabled(bool(self._png))
        if not self._png:
            self._picture.setText("None")
            return
        ratio = self.devicePixelRatioF()
        picture = picture.scaled(
            _SHOWN_PX * ratio,
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        picture.setDevicePixelRatio(ratio)
        self._picture.setPixmap(picture)

    def _choose(self) -> None:
        if path := choose_file_to_open(self, "Choose a logo", _PICTURES):
            with reporting(self, "Logo"):
                self.load({self.names[0]: logo_from(path)})


def logo_from(path: Path) -> str:
    """Any common picture as a small PNG in base64."""
    source, target = QBuffer(), QBuffer()
    source.setData(read_bytes(path, _LIMIT_MB))
    reader = QImageReader(source)
    reader.setAutoTransform(True)
    size = reader.size()
    fitted = size.scaled(_LOGO_PX, Qt.AspectRatioMode.KeepAspectRatio).expandedTo(QSize(1, 1))
    if size.isValid() and (fitted.width() < size.width() or path.suffix.lower() == ".svg"):
        reader.setScaledSize(fitted)
    image = reader.read()
    if image.isNull() or not image.save(target, "PNG"):  # type: ignore[call-overload]
        raise InputError(f"“{path.name}” could not be read as a picture. Choose a PNG or JPEG.")
    return b64encode(target.data().data()).decode("ascii")
