"""The program's icon, drawn from its SVG in the forms that desktops ask for."""

import struct

from PySide6.QtCore import QBuffer, QRectF, Qt
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

from environment import ROOT

SVG = ROOT / "resources" / "icons" / "gridquote.svg"
SIZES_PX = (16, 24, 32, 48, 64, 128, 256)


def png(size_px: int) -> bytes:
    image = QImage(size_px, size_px, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    return _drawn(image, QRectF(image.rect()), b"png")


def banner() -> bytes:
    """The picture beside the Windows installer's first and last pages, at twice its size."""
    image = QImage(328, 628, QImage.Format.Format_RGB32)
    image.fill("#e6eff8")
    return _drawn(image, QRectF(60, 64, 208, 208), b"bmp")


def ico() -> bytes:
    """A Windows icon of every size. Qt's own writer stores only one."""
    images = [png(size_px) for size_px in SIZES_PX]
    directory = struct.pack("<HHH", 0, 1, len(images))
    offset = len(directory) + 16 * len(images)
    for size_px, image in zip(SIZES_PX, images, strict=True):
        side = size_px % 256  # The format writes 256 as 0.
        directory += struct.pack("<BBBBHHII", side, side, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return directory + b"".join(images)


def _drawn(image: QImage, place: QRectF, file_format: bytes) -> bytes:
    with QPainter(image) as painter:
        QSvgRenderer(str(SVG)).render(painter, place)
    buffer = QBuffer()
    QImageWriter(buffer, file_format).write(image)
    return bytes(buffer.data().data())
