"""The appendix: every charge with its clause, its rule and the working of each line."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from desktop.features.printing.flow import INSET_PT, Cell, Flow
from desktop.features.printing.marks import Face
from desktop.features.printing.tables import ASIDE, HEADING
from tariffs.bands import inputs_in
from tariffs.charges import PROJECTED, Charge, ChargeLine, total_of
from tariffs.display import money, number, shortened
from tariffs.documents.branding import ACCENT, MUTED, TINT
from tariffs.documents.content import Document
from tariffs.documents.summary_tables import HEADINGS
from tariffs.quotes.priced import Progress
from tariffs.quotes.priced_site import Bill, BillYear

_COLUMNS = ("Period", "Working", "Quantity", "Rate", "Amount")
_LINE, _WORKING, _BOLD = Face(8.5), Face(8, colour=MUTED), Face(9, bold=True)


def add_appendix(flow: Flow, document: Document, progress: Progress) -> None:
    flow.new_page()
    flow.passage("Appendix: every line, with its working", Face(16, bold=True, colour=ACCENT))
    widest = max(
        flow.lettering.width(money(abs(b.network_total) + abs(b.own_total), b.currency), _BOLD)
        for b in document.bills
    )
    detail, sites = _SiteDetail(flow, max(widest, 50) + 2 * INSET_PT + 6), document.priced.outcomes
    for site in range(len(sites)):
        progress(site, len(sites))
        for option in document.options:
            if isinstance(bill := option.outcomes[site], Bill):
                name = f"{site + 1}. {shortened(bill.name, 80)}"
                detail.add(": ".join(filter(None, (name, shortened(option.option_name)))), bill)


def _figures_priced(bill: Bill) -> str:
    """Monthly ones are left to the workings."""
    figures = dict.fromkeys(
        f"{figure.label}: {number(figure.value)} {figure.unit}".strip()
        for line in bill.parts[0].network
        for figure in (*inputs_in(line.quantity), *inputs_in(line.rate))
        if not figure.period
    )
    return " · ".join(figures)


class _SiteDetail:
    def __init__(self, flow: Flow, amount_pt: float) -> None:
        self._flow = flow
        fixed = (104, 0, 88, 96, amount_pt)
        self._widths = [width or flow.width - sum(fixed) for width in fixed]

    def add(self, title: str, bill: Bill) -> None:
        flow = self._flow
        flow.gap(6)
        flow.need(150)
        flow.heading(title)
        if figures := _figures_priced(bill):
            flow.passage(figures, ASIDE)
        flow.gap(3)
        self._headings()

        def continued() -> None:
            flow.passage(f"{title}, continued", ASIDE)
            self._headings()

        with flow.continued(continued):
            for year, part in enumerate(bill.parts, 1):
                self._part(part, bill.currency, year if len(bill.parts) > 1 else None)
            label = f"{HEADINGS['net']}, {bill.period_text}"
            self._total(label, bill.total, bill.currency, TINT)

    def _headings(self) -> None:
        cells = [Cell(text, self._widths[n], HEADING, n > 1) for n, text in enumerate(_COLUMNS)]
        self._flow.row(cells)
        self._flow.rule(ACCENT, 0.8)

    def _part(self, part: BillYear, currency: str, year: int | None) -> None:
        name = f"Year {year}{PROJECTED * part.is_projected}"
        if year:
            self._flow.need(80)
            self._flow.passage(f"{name}: {part.days}", Face(10, bold=True, colour=ACCENT), TINT)
        for heading, lines in ((HEADINGS["network"], part.network), (HEADINGS["own"], part.own)):
            by_charge: dict[Charge, list[ChargeLine]] = defaultdict(list)
            for line in lines:
                by_charge[line.charge].append(line)
            for charge, its_lines in by_charge.items():
                self._charge(charge, its_lines, currency)
            if part.network and part.own:
                self._total(f"{heading} in all", total_of(lines), currency)
        if year:
            self._total(f"{name} in all", part.total, currency)

    def _charge(self, charge: Charge, lines: Sequence[ChargeLine], currency: str) -> None:
        flow, widths = self._flow, self._widths
        flow.need(52)
        total = money(total_of(lines), currency) if lines[1:] else ""
        flow.row(
            [Cell(charge.label, sum(widths[:-1]), _BOLD), Cell(total, widths[-1], _BOLD, True)],
            padding=1.5,
        )
        rule = f"{charge.source}. {charge.note}"
        flow.row([Cell(rule, flow.width, _WORKING)], padding=0)
        above = ""
        for line in lines:
            working = line.working
            shown, above = "as above" if working == above else working, working
            words = [Cell(line.period, widths[0], _LINE), Cell(shown, widths[1], _WORKING)]
            cells = [*words, *self._figures(line, currency, _LINE if total else _BOLD)]
            flow.row(cells, padding=0.6)
        flow.gap(2)
        flow.rule()

    def _figures(self, line: ChargeLine, currency: str, amount_face: Face) -> list[Cell]:
        quantity = f"{number(line.quantity.value, 3)} {line.charge.unit}"
        rate = f"{number(line.rate.value)} {line.charge.rate_unit}"
        return [
            Cell(quantity, self._widths[2], _LINE, right=True),
            Cell(rate, self._widths[3], _LINE, right=True),
            Cell(money(line.amount, currency), self._widths[4], amount_face, right=True),
        ]

    def _total(self, label: str, amount: Decimal, currency: str, fill: str = "") -> None:
        cells = [
            Cell(label, sum(self._widths[:-1]), _BOLD, right=True),
            Cell(money(amount, currency), self._widths[-1], _BOLD, right=True),
        ]
        self._flow.row(cells, fill=fill, ruled=True)
