"""The seller's identity and defaults: set once, and taken by every new quote."""

import json
import re
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator

from tariffs.errors import InputError
from tariffs.fields import Model, Percent, Text, field, validate
from tariffs.files.home import data_folder
from tariffs.files.loading import check_version, read_json
from tariffs.files.saving import SaveError, save_bytes
from tariffs.operators.tables import Currency
from tariffs.quotes.quote import Details, Seller

SELLER_FORMAT_VERSION = 2
_LIMIT_MB = 10


def _prefix(text: str) -> str:
    if not re.fullmatch(r"[^\W_][\w./-]{0,11}", text):
        raise ValueError("use up to 12 letters, digits, full stops or hyphens, such as Q-.")
    return text


class Defaults(Model):
    seller: Seller = field("Seller", default=Seller.model_construct())
    tax_percent: dict[Currency, Percent] = field("VAT or GST", "%", default={})
    number_prefix: Annotated[Text, AfterValidator(_prefix)] = field(
        "Quote numbers start with",
        hint="Give each colleague their own, so that no two quotes have one number.",
        default="Q-",
    )

    def new_details(self) -> Details:
        return Details(seller=self.seller, tax_percent=self.tax_percent)


def seller_path() -> Path:
    return data_folder() / "seller.json"


def load_defaults() -> Defaults:
    path = seller_path()
    return (
        defaults_from_record(read_json(path, _LIMIT_MB), path.name)
        if path.is_file()
        else NO_DEFAULTS
    )


def defaults_from_record(record: Any, name: str) -> Defaults:
    check_version(record, SELLER_FORMAT_VERSION, name)
    try:
        return validate(Defaults, {k: v for k, v in record.items() if k != "format_version"})
    except InputError as error:
        raise error.at(name) from None


def defaults_json(defaults: Defaults) -> str:
    record = {"format_version": SELLER_FORMAT_VERSION, **defaults.model_dump(mode="json")}
    return json.dumps(record, indent=2)


def save_defaults(defaults: Defaults) -> None:
    path = seller_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SaveError(f"The folder {path.parent} cannot be made ({error.strerror}).") from error
    save_bytes(path, defaults_json(defaults).encode("utf-8"))


NO_DEFAULTS = Defaults.model_construct()
