"""A priced quote as the JSON that other programs read."""

from decimal import Decimal
from typing import Any

from tariffs.charges import ChargeLine
from tariffs.display import plain
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.totals import Totals

_DIGITS = 9


def result_record(priced: PricedQuote) -> dict[str, Any]:
    """The first option stands at the top, for programs that know no options."""
    options = [_option(each) for each in priced.options]
    if not priced.quote.details.options:
        return options[0]
    named = zip(priced.quote.details.option_names, options, strict=True)
    return options[0] | {"options": [{"name": name} | option for name, option in named]}


def _option(priced: PricedQuote) -> dict[str, Any]:
    record: dict[str, Any] = {
        "sites": [_site(bill) for bill in priced.bills],
        "totals": {currency: _totals(sums) for currency, sums in priced.totals.items()},
    }
    if years := priced.years:
        record["years"] = [
            {
                "from": year.days.first.isoformat(),
                "to": year.days.last.isoformat(),
                "projected": year.is_projected,
                "net": {currency: str(amount) for currency, amount in year.net.items()},
                "margin": {currency: str(amount) for currency, amount in year.margin.items()},
            }
            for year in years
        ]
    return record


def _totals(sums: Totals) -> dict[str, str | None]:
    return {
        "net": str(sums.net),
        "tax": str(sums.tax),
        "gross": str(sums.gross),
        "net_per_year": str(sums.net_per_year),
        "cents_per_kwh": _rounded(sums.cents_per_kwh, 4),
        "margin": str(sums.margin),
        "saving": _amount(sums.saving),
        "saving_percent": _rounded(sums.saving_percent, 2),
    }


def _amount(amount: Decimal | None) -> str | None:
    return None if amount is None else str(amount)


def _rounded(value: Decimal | None, places: int) -> str | None:
    return None if value is None else plain(value, places)


def _site(bill: Bill) -> dict[str, Any]:
    return {
        "name": bill.name,
        "operator": bill.operator.id,
        "tariff": bill.table.tariff,
        "currency": bill.currency,
        "total": str(bill.total),
        "margin": str(bill.margin),
        "network_cost": _amount(bill.network_cost),
        "saving": _amount(bill.saving),
        "lines": [_line(line) for line in bill.lines],
        "notices": [{"code": notice.code, "text": notice.in_full} for notice in bill.notices],
    }


def _line(line: ChargeLine) -> dict[str, str]:
    charge = line.charge
    return {
        "code": charge.code,
        "label": charge.label,
        "period": line.period,
        "quantity": _figure(line.quantity.value),
        "unit": charge.unit,
        "rate": _figure(line.rate.value),
        "rate_unit": charge.rate_unit,
        "amount": str(line.amount),
        "working": line.working,
        "note": charge.note,
        "source": charge.source,
    }


def _figure(value: Decimal) -> str:
    """At least six decimals and nine digits, without trailing zeros."""
    return plain(value, max(6, _DIGITS - 1 - value.adjusted()) if value else 0)
