"""A site's contract term, year by year."""

from desktop.shell.session import Session
from desktop.widgets.section_view import SectionView
from tariffs.documents.screen_totals import site_years
from tariffs.quotes.bills import Bill


class YearsPage(SectionView):
    def __init__(self, session: Session) -> None:
        super().__init__()

    def show_bill(self, bill: Bill) -> None:
        self.show_section(site_years(bill))
