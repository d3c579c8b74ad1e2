"""The draft e-mail, as a mail program reads it."""

import os
import time
from email import message_from_bytes, policy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.documents.content import Document
from tariffs.documents.mail import draft, save_draft
from tariffs.files.saving import SaveError
from tariffs.library.store import Library
from tests.documents import offers
from tests.documents.workbook.quotes import GAS, HOSTILE, priced

PDF = b"%PDF-1.4\r\n\xff\x00\n"
TRICKS = ["\r\nBcc: a@example.com", "\n\n", "=?utf-8?q?=0ABcc:_a@example.com?=", "\u2028", '"; x="']


def read(content):
    return message_from_bytes(content, policy=policy.default)


def test_it_is_an_unsent_letter_with_each_options_cost_and_the_pdf():
    document = Document(offers.three_options())
    message = read(draft(document, PDF, "Quote Ó Sé"))
    assert (message["X-Unsent"], message["To"]) == ("1", None)
    assert message["Subject"] == "Quote Q-0007: Electricity for Packing hall"
    letter = message.get_body().get_content()
    cost = document.options[1].totals["GBP"].net_per_year
    for words in ("as we discussed", "3 October 2026", f"24 months: £{cost:,}", "Example Energy"):
        assert words in letter
    (attached,) = message.iter_attachments()
    assert (attached.get_filename(), attached.get_content()) == ("Quote Ó Sé.pdf", PDF)


@given(
    st.lists(st.sampled_from([*TRICKS, *HOSTILE]) | st.text(max_size=5), max_size=4).map("".join)
)
def test_no_text_of_the_users_adds_a_header_or_a_part(text):
    seller = {"company": text, "contact": text}
    quote = priced([GAS | {"name": text}], customer=text, number=text, message=text, seller=seller)
    content = draft(Document(quote), PDF, text)
    whole, letter, attached = read(content).walk()
    assert whole.keys() == ["Content-Type", "MIME-Version", "Subject", "X-Unsent"]
    assert (len(letter.keys()), len(attached.keys())) == (3, 4)
    assert "\n" not in whole["Subject"] and attached.get_filename().endswith(".pdf")
    assert content.isascii() and b"\n" not in content.replace(b"\r\n", b"")
    assert max(map(len, content.splitlines())) <= 998


def test_no_room_for_the_draft_is_said(home):
    home.touch()
    with pytest.raises(SaveError, match="e-mail could not be written"):
        save_draft(Document(priced([GAS])), PDF, "Quote")


def test_drafts_stay_in_the_data_folder_for_a_week_or_until_an_erasing(home):
    document = Document(priced([GAS]))
    old, recent = (save_draft(document, PDF, "Quote") for _ in range(2))
    for path, days in ((old, 8), (recent, 6)):
        os.utime(path.parent, (time.time() - days * 24 * 3600,) * 2)
    new = save_draft(document, PDF, "Quote")
    assert set(home.rglob("*.eml")) == {recent, new}
    library = Library()
    library.erase(library.delete([library.save(document.priced).id]))
    assert list(home.rglob("*.eml")) == []
