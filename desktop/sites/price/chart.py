"""The cost by month, or by charge, and the load against the capacity."""

from collections import defaultdict

from PySide6.QtWidgets import QVBoxLayout, QWidget

from desktop.sites.price.lines import month_of
from desktop.widgets.charts import BarChart, LoadChart
from tariffs.charges import ChargeLine
from tariffs.display import symbol
from tariffs.periods import MONTH_NAMES
from tariffs.quotes.bills import Bill


class ChartPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.costs, self.load = BarChart(), LoadChart()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.costs, 1)
        layout.addWidget(self.load, 1)

    def show_bill(self, bill: Bill) -> None:
        title, labels, series = cost_bars(bill)
        self.costs.show_bars(f"{title}, {symbol(bill.currency).strip()}", labels, series)
        self.load.setVisible(bill.load is not None)
        if bill.load:
            self.load.show_load(bill.load)


def cost_bars(bill: Bill) -> tuple[str, list[str], dict[str, list[float]]]:
    """Monthly lines by month; else a term by year; else one bar for each charge."""
    placed: list[tuple[str, ChargeLine]]
    monthly = [(month, line) for line in bill.lines if (month := month_of(line))]
    if len({month for month, _ in monthly}) > 1:
        title = "Monthly cost" if len(monthly) == len(bill.lines) else "Monthly charges only"
        monthly.sort(key=lambda pair: pair[0])
        placed = [(f"{MONTH_NAMES[m.number - 1][:3]} {m.year}", n) for m, n in monthly]
    elif len(bill.parts) > 1:
        title = "Cost by contract year"
        placed = [
            (f"Year {year}" + " (projected)" * part.is_projected, line)
            for year, part in enumerate(bill.parts, 1)
            for line in (*part.network, *part.own)
        ]
    else:
        title = "Cost by charge"
        placed = [(line.charge.label.removesuffix(" charge"), line) for line in bill.lines]
    positions = {label: n for n, label in enumerate(dict.fromkeys(label for label, _ in placed))}
    series: dict[str, list[float]] = defaultdict(lambda: [0.0] * len(positions))
    for label, line in placed:
        name = "Cost" if title == "Cost by charge" else line.charge.label.removesuffix(" charge")
        series[name][positions[label]] += float(line.amount)
    return title, list(positions), series
