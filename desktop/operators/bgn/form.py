"""The form for Bord Gáis Networks."""

from desktop.sites.site_form import SiteForm


class GasForm(SiteForm):
    def build(self) -> None:
        self.add_usage()
