"""The colours and the logo of the customer's workbook and PDF."""

from base64 import b64decode
from typing import NamedTuple

from tariffs.errors import InputError

INK, ACCENT, TINT, RULE, MUTED = "1F2933", "1F4E79", "EAF1F8", "D0D7DE", "5F6B76"
WARNING_INK, WARNING_TINT, GOOD = "8A3B00", "FFF4E0", "1A7340"
_PNG = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"


class Logo(NamedTuple):
    png: bytes
    width_px: int
    height_px: int

    def fitted(self, width: float, height: float) -> tuple[float, float]:
        scale = min(width / self.width_px, height / self.height_px)
        return self.width_px * scale, self.height_px * scale


def logo_of(base64: str) -> Logo | None:
    if not base64:
        return None
    try:
        png = b64decode(base64)
    except ValueError:
        png = b""
    width, height = int.from_bytes(png[16:20]), int.from_bytes(png[20:24])
    if not (png.startswith(_PNG) and width and height):
        raise InputError("The logo is not a PNG picture. Choose it again.", "seller.logo_png")
    return Logo(png, width, height)
