"""Reading a file's bytes, text or JSON, with a plain message for whatever goes wrong."""

import codecs
import json
import re
from collections import Counter
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from tariffs.display import shortened
from tariffs.errors import InputError

MEGABYTE = 1_000_000
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        if not path.is_file():
            raise InputError(f"There is no file “{path}”. Check the name and the folder.")
        if path.stat().st_size > limit_mb * MEGABYTE:
            raise InputError(
                f"“{path.name}” is over the limit of {limit_mb} MB. Split it into smaller files."
            )
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(
            f"“{shortened(path.name)}” could not be read ({getattr(error, 'strerror', error)}). "
            "Close any program that has it open, and check that you may read it."
        ) from error


def decode(content: bytes, name: str) -> str:
    """Text in the encoding that the file marks; else UTF-8; else Windows-1252, as Excel saves."""
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    head = content[:400]
    if not encodings and head.count(0) > len(head) // 3:
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    with suppress(UnicodeDecodeError):
        text = content.decode(encodings[0]) if encodings else _unmarked(content)
        if "\0" not in text[:4000]:
            return text
    raise InputError(f"“{name}” is not readable text. Save it again as UTF-8, or export it afresh.")


def _unmarked(content: bytes) -> str:
    """Files that were joined or edited may be UTF-8 with a few bytes of Windows-1252."""
    with suppress(UnicodeDecodeError):
        return content.decode()
    mixed = content[:MEGABYTE].decode(errors="surrogateescape")
    if 2 * len(_STRAY_BYTE.findall(mixed)) > len(mixed) - len(mixed.encode("ascii", "ignore")):
        return content.decode("cp1252")
    text = content.decode(errors="surrogateescape")
    return _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252"), text)


def parse_json(text: str, name: str) -> Any:
    """JSON with exact decimals. A field given twice is refused: one value would be lost."""

    def record(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            ((twice, _),) = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(f"“{name}” gives the field “{shortened(twice)}” twice. Remove one.")
        return found

    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=record)
    except json.JSONDecodeError as error:
        raise InputError(
            f"“{name}” is damaged at line {error.lineno}, column {error.colno} ({error.msg}). "
            "Correct it there, or use a fresh copy."
        ) from None
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError(f"“{name}” is not a usable JSON file. Use a fresh copy.") from None


def read_json(path: Path, limit_mb: int) -> Any:
    return parse_json(decode(read_bytes(path, limit_mb), path.name), path.name)


def check_version(data: Any, newest: int, name: str) -> None:
    """Refuse a stored format that only a later release can read."""
    version = data.get("format_version") if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise InputError(f"“{name}” has no valid format_version. Use a fresh copy.")
    if version > newest:
        raise InputError(
            f"“{name}” has format version {version}, from a newer Gridquote; this one reads up to "
            f"version {newest}. Update Gridquote to open it."
        )
