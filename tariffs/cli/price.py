"""`gridquote-cli price`."""

import argparse
from datetime import date
from pathlib import Path

from tariffs.analysis.comparison.quotes import quoted_prices
from tariffs.analysis.comparison.repricing import drift_remark
from tariffs.charges import PROJECTED
from tariffs.cli.layout_options import add_layout_options
from tariffs.cli.output import (
    Commands,
    catalogue_with_warnings,
    print_item,
    print_json,
    print_section,
    print_table,
    refuse_replacing,
    warn,
)
from tariffs.cli.site_lists import quote_in
from tariffs.display import fixed, money, number, printable, shortened, tax_name
from tariffs.documents.opening import open_quote
from tariffs.errors import InputError
from tariffs.library.originals import original_of
from tariffs.library.price_lists import PriceListStore
from tariffs.library.store import Library
from tariffs.quotes.priced import PricedQuote, price_quote
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.results import result_record
from tariffs.quotes.seller_figures import options_compared


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("price", help="price a request, a site list or a quote workbook")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    parser.add_argument("--xlsx", type=Path, metavar="OUT", help="also save the quote workbook")
    parser.add_argument(
        "--as-quoted", action="store_true", help="print the prices stored in a quote workbook"
    )
    add_layout_options(parser)
    parser.add_argument(
        "--remember", action="store_true", help="keep these answers for lists with these headings"
    )
    parser.add_argument(
        "--meters",
        action="append",
        default=[],
        type=Path,
        metavar="PATH",
        help="a folder, zip or file of readings, to match to the sites by meter number",
    )
    parser.set_defaults(run=_run)


def priced_file(path: Path, arguments: argparse.Namespace | None = None) -> PricedQuote:
    """Every site of a file priced, or an error that names each one that is not."""
    catalogue = catalogue_with_warnings()
    _, quote = original_of(quote_in(path, catalogue, arguments), Library())
    for remark in quote.remarks:
        warn(remark)
    priced = price_quote(quote, catalogue, date.today(), price_lists=PriceListStore())
    if remark := drift_remark(priced):
        warn(f"{remark} For the lines as quoted, use price --as-quoted.")
    priced.require_complete()
    return priced


def _print_as_quoted(arguments: argparse.Namespace) -> None:
    if arguments.json or arguments.xlsx:
        raise InputError("--as-quoted prints a table. Leave out --json and --xlsx.")
    quote = open_quote(arguments.file, catalogue_with_warnings())
    if not quote.saved.prices:
        raise InputError(f"“{arguments.file.name}” holds no prices. Choose a quote workbook.")
    print_section(quoted_prices(quote))


def _run(arguments: argparse.Namespace) -> None:
    if arguments.as_quoted:
        _print_as_quoted(arguments)
        return
    priced = priced_file(arguments.file, arguments)
    refuse_replacing(arguments.xlsx, arguments.file)
    if arguments.xlsx:
        from tariffs.documents.workbook import save_workbook

        save_workbook(priced, arguments.xlsx)
    if arguments.json:
        print_json(result_record(priced))
        return
    if customer := priced.quote.details.customer:
        print(f"Quote for {shortened(customer, 200)}\n")
    for option in priced.options:
        if option.option_name:
            print(printable(f"Option: {option.option_name}\n"))
        for bill in option.bills:
            _print_bill(bill)
        _print_totals(option)
        if option.option_name:
            print()
    totals = [each for option in priced.options for each in option.totals.values()]
    has_secrets = any(each.margin or each.network_cost for each in totals)
    if has_secrets or priced.option_name or any(each.compared for each in totals):
        title = "For you only" if has_secrets else "In short"
        print_section(options_compared(priced)._replace(title=title))


def _print_bill(bill: Bill) -> None:
    print(printable(f"{bill.name}: {bill.operator.name}, {bill.tariff_text}. {bill.summary}"))
    rows = [["Charge", "Period", "Quantity", "", "Rate", "", "Amount", "Source"]]
    for line in bill.lines:
        charge = line.charge
        quantity, rate = number(line.quantity.value, 3), number(line.rate.value)
        figures = [quantity, charge.unit, rate, charge.rate_unit, fixed(line.amount, 2)]
        rows.append([charge.label, line.period, *figures, charge.source])
    rows.append([f"Total {bill.period_text}", *[""] * 5, money(bill.total, bill.currency), ""])
    print_table(rows, right=(2, 4, 6), indent="  ")
    if taken := bill.supply.taken:
        print_item("  - ", f"Supply is from {taken.row.place} of “{taken.details.name}”.")
    for notice in bill.notices:
        print_item("  ! " if notice.warning else "  - ", notice.in_full)
    print()


def _print_totals(priced: PricedQuote) -> None:
    rows = [
        [
            f"Year {year.number}, {year.days}{PROJECTED * year.is_projected}",
            money(net, currency),
        ]
        for year in priced.years
        for currency, net in year.net.items()
    ]
    for currency, totals in priced.totals.items():
        rows.append(
            [f"Total in {currency}, before {tax_name(currency)}", money(totals.net, currency)]
        )
        if totals.tax_percent is not None:
            rows.append([f"Tax at {number(totals.tax_percent)}%", money(totals.tax, currency)])
            rows.append([f"Total in {currency}, with tax", money(totals.gross, currency)])
    print_table(rows, right=(1,))
