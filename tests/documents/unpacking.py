"""All that a customer could get out of a file, by any means."""

import io
import re
import zipfile
import zlib
from base64 import b64decode
from contextlib import suppress
from email import message_from_bytes, policy

from tests.documents.workbook.sheets import pdf_pages, rows


def everything_in(path):
    """The text of every part, unpacked and decoded, without the commas that group digits."""
    content = path.read_bytes()
    parts = [content]
    if path.suffix == ".eml":
        message = message_from_bytes(content, policy=policy.default)
        parts += [str(message["Subject"]).encode(), message.get_body().get_content().encode()]
        for attached in message.iter_attachments():
            path.with_suffix(".pdf").write_bytes(attached.get_content())
            parts.append(everything_in(path.with_suffix(".pdf")).encode())
    elif path.suffix == ".pdf":
        # Its properties are in UTF-16, and its pages' letters are numbered by their fonts.
        parts += [content.replace(b"\0", b""), " ".join("".join(pdf_pages(path)).split()).encode()]
        parts += _inflated(re.findall(rb"stream\r?\n(.*?)endstream", content, re.DOTALL))
    else:
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            parts += [name.encode() + book.read(name) for name in book.namelist()]
        packed = "".join(row[1] for row in rows(path, "Gridquote data")[2:])
        parts.append(stored := zlib.decompress(b64decode(packed)))
        parts += _inflated(map(b64decode, re.findall(rb'"(e[A-Za-z0-9+/]{20,}=*)"', stored)))
    return re.sub(r"(?<=\d),(?=\d{3})", "", b"\n".join(parts).decode("utf-8", "replace"))


def _inflated(pieces):
    for piece in pieces:
        with suppress(zlib.error):
            yield zlib.decompressobj().decompress(piece)
