"""The tax of each currency."""

from dataclasses import replace

from desktop.widgets.editors import LineEditor
from tariffs.display import tax_name
from tariffs.fields import describe
from tariffs.quotes.quote import Details


def tax_editor(currency: str) -> LineEditor:
    label = f"{tax_name(currency)} on {currency}"
    hint = "Left empty, prices are quoted before tax."
    tax = describe(Details)["tax_percent"]
    return LineEditor([replace(tax, name=currency, label=label, hint=hint, kind="number")])
