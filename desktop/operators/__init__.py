"""One form for each operator. A form is imported and built when its tab is first shown."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from desktop.sites.site_form import SiteForm

# The class in the module of this package that has the operator's id as its name.
FORMS = {
    "bgn": "GasForm",
    "esbng": "TransmissionForm",
    "otago": "LineForm",
    "rate_card": "CardForm",
}


def form_class(operator_id: str) -> "type[SiteForm]":
    form: type[SiteForm] = getattr(import_module(f"{__name__}.{operator_id}"), FORMS[operator_id])
    return form
