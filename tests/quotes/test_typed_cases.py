"""Cases whose amounts come from a separate calculation."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from tests.pricing import amounts, notices, priced, refusal

CASES = json.loads(Path(__file__).with_name("typed-cases.json").read_text(encoding="utf-8"))


def cases(key):
    return pytest.mark.parametrize("case", [c for c in CASES if key in c], ids=lambda c: c["name"])


@cases("lines")
def test_amounts(case):
    quote = priced(case["site"], **case.get("quote", {}))
    (bill,) = quote.bills
    sums, tolerance = amounts(bill), Decimal(case.get("tolerance", 0))
    for code in {*sums, *case["lines"]}:
        assert abs(sums.get(code, 0) - Decimal(case["lines"].get(code, 0))) <= tolerance, code
    assert sum(sums.values()) == bill.total
    assert set(case.get("notices", ())) <= notices(bill)
    for name, amount in case.get("totals", {}).items():
        assert getattr(quote.totals[bill.currency], name) == Decimal(amount)
    for line in bill.lines:
        assert line.working
        assert line.charge.source


@cases("refused")
def test_refusals(case):
    message = refusal({"name": "Site A", **case["site"]}, **case.get("quote", {})).lower()
    assert [word for word in case["refused"] if word.lower() not in message] == []
