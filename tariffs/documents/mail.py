"""The offer as a draft e-mail: a file for the seller's mail program. Nothing is sent from here."""

from email.header import Header
from email.mime.application import MIMEApplication
from email.mime.multipart import MIMEMultipart
from email.mime.text import MIMEText
from email.policy import compat32
from pathlib import Path

from tariffs.display import listed, printable, shortened
from tariffs.documents.content import Document
from tariffs.files.mail_folder import new_draft_folder
from tariffs.files.saving import legal_file_name, save_bytes
from tariffs.periods import day_text


def save_draft(document: Document, pdf: bytes, name: str) -> Path:
    path = new_draft_folder() / f"{legal_file_name(name)}.eml"
    save_bytes(path, draft(document, pdf, path.stem))
    return path


def draft(document: Document, pdf: bytes, name: str) -> bytes:
    """It has no recipient. `name` is the PDF's, without its extension."""
    message = MIMEMultipart(policy=compat32.clone(linesep="\r\n"))
    subject = ": ".join((document.title, document.subject))
    # Always encoded. The newer `EmailMessage` decodes a typed =?…?=, line breaks and all.
    message["Subject"] = Header(shortened(subject, 150), "utf-8").encode()
    message["X-Unsent"] = "1"  # Outlook then opens it to be edited and sent.
    message.attach(MIMEText(printable(_letter(document)).replace("\n", "\r\n"), "plain", "utf-8"))
    attachment = MIMEApplication(pdf, "pdf")
    file_name = f"{legal_file_name(name)}.pdf"
    attachment.add_header("Content-Disposition", "attachment", filename=file_name)
    message.attach(attachment)
    return message.as_bytes()


def _letter(document: Document) -> str:
    offer, details = document.first_page[0], document.priced.quote.details
    leads = [row.cells for row in offer.rows if row.look == "lead"]
    costs = [
        f"{heading}: " * bool(heading) + listed([str(cells[column]) for cells in leads])
        for column, heading in enumerate(offer.headings[1:], 1)
    ]
    whose = f" for {document.customer}" * bool(document.customer)
    labels = " / ".join(dict.fromkeys(str(cells[0]) for cells in leads))
    paragraphs = (
        "Hello,",
        details.message,
        f"Our quote{whose} is attached. It is valid until {day_text(document.valid_until)}.",
        "\n".join([f"{labels}:", *(f"  {cost}" for cost in costs)]),
        "The first page gives the rates, and says what is estimated or left out.",
        "\n".join(filter(None, ("Kind regards,", document.seller, details.seller.contact))),
    )
    return "\n\n".join(filter(None, paragraphs)) + "\n"
