"""A site's contract term, year by year."""

from desktop.widgets.section_view import SectionView
from tariffs.documents.screen_totals import site_years
from tariffs.quotes.bills import Bill


class YearsPage(SectionView):
    def show_bill(self, bill: Bill) -> None:
        self.show_section(site_years(bill))
