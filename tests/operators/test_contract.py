"""Every registered operator, and one that only the tests know, through every feature."""

import csv
import re
import shutil
import sys
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import openpyxl
import pytest

import resources
from tariffs.analysis.comparison.alternatives import comparable_fields, compare_alternatives
from tariffs.analysis.comparison.repricing import drift
from tariffs.analysis.invoices import Invoice, check_invoice
from tariffs.analysis.savings import Assumptions, Subject, advise_site
from tariffs.catalogue import Catalogue
from tariffs.catalogue.editing.drafts import Draft
from tariffs.catalogue.editing.typical_customers import typical_customers
from tariffs.catalogue.escalation import escalated
from tariffs.catalogue.example_card import example_card
from tariffs.catalogue.loading import load_folders
from tariffs.catalogue.names import table_name
from tariffs.documents.opening import open_quote
from tariffs.documents.site_list.template import save_template
from tariffs.documents.workbook import save_workbook
from tariffs.errors import InputError
from tariffs.fields import describe, validate
from tariffs.operators import LISTINGS, OPERATORS, register
from tariffs.operators.base import AnyOperator, Listing
from tariffs.operators.tables import Table
from tariffs.periods import Month
from tariffs.quotes.priced import price_quote
from tariffs.quotes.requests import quote_from_request
from tests.documents.workbook.sheets import assert_equals_core, converted
from tests.operators.rate_card.cards import card
from tests.pricing import TODAY

ROOT = Path(__file__).parents[2]
ISLAND = Listing("island", "Island Lines", "distribution", "electricity", "tests.operators.example")
IDS = [*OPERATORS, ISLAND.id]


class Trial(NamedTuple):
    """An operator's largest typical customer, in the newest year that all its tables cover."""

    operator: AnyOperator
    table: Table
    site: dict
    catalogue: Catalogue

    def priced(self, change=(), **details):
        request = {"sites": [self.site | dict(change)], **details}
        quote = quote_from_request(request, Path(), self.catalogue)
        priced = price_quote(quote, self.catalogue, TODAY)
        priced.require_complete()
        return priced

    def bill(self, change=(), **details):
        return self.priced(change, **details).bills[0]

    def subject(self):
        priced = self.priced()
        return Subject(priced.quote.sites[0], priced.bills[0], priced.conditions)

    def term(self, months, *, after=0, percent=0):
        start = Month.of(self.table.valid_from).plus(after).span.first
        return {"start": str(start), "months": months, "escalation_percent": percent}

    def adding(self, *tables):
        return self._replace(catalogue=Catalogue([*self.catalogue.entries, *tables]))

    def dearer(self):
        return escalated(self.table, lambda _: Decimal("1.1"), "Next", "10%", origin="escalated")


def forget_site_list_fields():
    for name, module in list(sys.modules.items()):
        for value in (
            vars(module).values() if name.startswith("tariffs.documents.site_list") else ()
        ):
            if hasattr(value, "cache_clear"):
                value.cache_clear()


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    register(ISLAND)
    forget_site_list_fields()
    folder = tmp_path_factory.mktemp("tables")
    shutil.copy(Path(__file__).with_name("example") / "2025.json", folder)
    found = load_folders(Path(resources.__file__).parent / "tariffs", folder)
    assert not found.problems
    yield Catalogue([*found.entries, example_card(2025)])
    del LISTINGS[ISLAND.id]
    forget_site_list_fields()


def trial_of(operator_id, catalogue, customer=None):
    operator = OPERATORS[operator_id]
    fuel = operator.fuel or operator.fuel_of(catalogue.of(operator_id)[-1])
    customer = customer or [*typical_customers(operator_id, fuel).values()][-1]
    site = {"operator": operator_id, "name": operator.name}
    site |= {name: value for name, value in customer.items() if value is not None}
    checked = validate(operator.site_model, site)
    series = [operator.series_for(checked), *operator.further_series(checked)]
    newest = min(catalogue.of(operator_id, each)[-1].valid_from for each in series)
    catalogue = Catalogue([each for each in catalogue.tables if each.valid_from <= newest])
    table = catalogue.of(operator_id, series[0])[-1]
    return Trial(operator, table, site | {"tariff": table.tariff}, catalogue)


@pytest.fixture(params=IDS)
def trial(request, catalogue):
    return trial_of(request.param, catalogue)


def billed(bill):
    rows = [{"month": n.period, "charge": n.charge.label, "amount": n.amount} for n in bill.lines]
    return validate(Invoice, {"rows": rows})


def test_the_example_worked_by_hand(catalogue):
    total = 2 * 365 + 12 * 400 * Decimal("1.5") + 420_000 * Decimal("0.04")
    assert trial_of(ISLAND.id, catalogue).bill().total == total


def test_a_year(trial):
    bill = trial.bill()
    assert bill.total > 0 < bill.energy_kwh
    assert bill.table == trial.table
    assert all(line.working and line.charge.source for line in bill.lines)
    assert not bill.has_notice("implausible")


def test_a_term(trial):
    year, whole = trial.bill(), trial.bill(term=trial.term(12))
    assert abs(whole.total - year.total) <= Decimal("0.01") * len(whole.lines)
    first, second = trial.bill(term=trial.term(5)), trial.bill(term=trial.term(7, after=5))
    assert 0 < first.total < whole.total
    assert first.total + second.total == pytest.approx(whole.total, rel=Decimal("0.003"))


def test_a_projected_term(trial):
    flat, rising = (trial.bill(term=trial.term(24, after=12, percent=n)) for n in (0, 10))
    assert rising.has_notice("projected_rates")
    assert [part.energy_kwh for part in rising.parts] == pytest.approx(
        [trial.bill().energy_kwh] * 2
    )
    assert all(part.is_projected for part in rising.parts)
    growth = [
        after.total / before.total for before, after in zip(flat.parts, rising.parts, strict=True)
    ]
    assert growth[1] / growth[0] == pytest.approx(Decimal("1.1"), abs=Decimal("0.001"))


def levy_for(trial):
    """A cent on each kWh, on the same days."""
    table = trial.table
    like = table.model_dump(
        mode="json", include={"valid_from", "valid_to", "currency", "time_zone"}
    )
    rates = [{"label": "Cent", "rate": "0.01"}]
    return card(network="Cent", fuel=trial.bill().fuel, energy_rates=rates, **like)


def test_a_card_stacks_on_it(trial):
    levy, alone = levy_for(trial), trial.bill()
    both = trial.adding(levy).bill({"also_pays": levy.tariff})
    assert both.total - alone.total == pytest.approx(alone.energy_kwh / 100, abs=Decimal("0.06"))


def test_it_stacks_on_a_card_unless_it_says_that_it_cannot(trial):
    levy, operator = levy_for(trial), trial.operator
    site = {"operator": levy.operator, "tariff": levy.tariff, "also_pays": table_name(trial.table)}
    site |= {"mic_kva": 2000, "annual_kwh": 5_000_000, "day_percent": 70, "peak_kw": 1500}
    if levy.fuel == "gas":
        site = {name: site[name] for name in ("operator", "tariff", "also_pays")}
        site |= {"aq_kwh": 5_000_000, "mdq_kwh": 30_000}
    for customer in typical_customers(operator.id, levy.fuel).values():
        site |= {name: customer[name] for name in operator.guest_fields if name in customer}
    guest = trial.adding(levy)._replace(site=site)
    if operator.can_be_guest:
        assert trial.table in guest.bill().tables
        assert guest.bill().total > 50_001
    else:
        with pytest.raises(InputError) as caught:
            guest.bill()
        assert [problem.field for problem in caught.value.problems] == ["also_pays"]


def test_savings(trial):
    found = []
    for customer in typical_customers(trial.operator.id, trial.bill().fuel).values():
        each = trial_of(trial.operator.id, trial.catalogue, customer)
        site = advise_site(each.subject(), Assumptions(), with_curve=True)
        found += site.savings
        for advice in site.savings:
            (_, before), (_, after) = site.compared(advice)
            assert before.total - after.total == advice.worth > 0
            if advice.change:
                assert each.bill().total - each.bill(advice.change).total == advice.yearly_saving
    assert found


def test_an_invoice_check(trial):
    subject = trial.subject()
    result = check_invoice(billed(subject.bill), subject)
    assert {line.remark for line in result.lines} == {"Agrees."}
    assert not result.missing
    # The biller took a capacity, or for gas a peak day, a half too large.
    specs = describe(trial.operator.site_model)
    name = next(
        n
        for n in comparable_fields(subject.bill)
        if n in trial.site and specs[n].kind == "number" and "aq_" not in n
    )
    scale = 1000 if specs[name].unit.startswith("MW") else 1
    wrong = trial.bill({name: Decimal(int(Decimal(trial.site[name]) * scale * 3 / 2)) / scale})
    findings = check_invoice(billed(wrong), subject).findings
    assert findings
    assert all(line.cause for line in findings)


def test_an_invoice_is_explained_in_the_operators_own_terms(catalogue):
    trial = trial_of(ISLAND.id, catalogue)
    findings = check_invoice(billed(trial.bill({"district": "country"})), trial.subject()).findings
    assert {line.remark for line in findings} == {"Wrong district: “Country” was used."}


def test_a_comparison(trial):
    dearer = trial.dearer()
    priced = trial.adding(dearer).priced()
    assert len(comparable_fields(priced.bills[0])) > 1
    headline, (section,), _ = compare_alternatives(priced, 0, [{"tariff": dearer.tariff}])
    assert dearer.tariff in headline
    assert section.rows


def test_the_editor(trial):
    draft = Draft.next_year(trial.table, trial.catalogue)
    rates = trial.dearer().model_dump(mode="json", exclude_none=True)
    typed = {name: rates[name] for name in trial.table.scaled_rates(lambda _: 1) if name in rates}
    review = draft.review({**draft.start, **typed, "source": "A paper", "examples": []})
    assert review.table
    assert review.changes.in_words()
    assert [effect.percent for effect in review.effects] == pytest.approx(
        [10] * len(typical_customers(trial.operator.id, trial.bill().fuel)), abs=0.1
    )


def test_a_site_list(trial, tmp_path):
    specs, path = describe(trial.operator.site_model), tmp_path / "sites.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [[specs[name].heading for name in trial.site], trial.site.values()]
        )
    priced = price_quote(open_quote(path, trial.catalogue), trial.catalogue, TODAY)
    priced.require_complete()
    assert priced.bills[0].total == trial.bill().total


def test_the_site_list_template_has_every_operators_columns(catalogue, tmp_path):
    save_template(tmp_path / "list.xlsx", catalogue)
    headings = {cell.value for cell in openpyxl.load_workbook(tmp_path / "list.xlsx").active[1]}
    models = [describe(operator.site_model) for operator in OPERATORS.values()]
    for name in {name for operator in OPERATORS.values() for name in operator.list_columns}:
        assert headings & {specs[name].heading for specs in models if name in specs}


@pytest.fixture(scope="module")
def workbooks(catalogue, tmp_path_factory):
    """For each operator a term that starts within a month and runs into a projected year."""
    folder, found = tmp_path_factory.mktemp("workbooks"), {}
    for operator_id in IDS:
        trial = trial_of(operator_id, catalogue)
        term = trial.term(14, after=2, percent=3)
        priced = trial.priced(term=term | {"start": term["start"][:8] + "17"})
        save_workbook(priced, folder / f"{operator_id}.xlsx")
        found[operator_id] = priced, folder / f"{operator_id}.xlsx"
    return found


@pytest.fixture(scope="module")
def recalculated(workbooks):
    return converted([path for _, path in workbooks.values()])


@pytest.mark.parametrize("operator_id", IDS)
def test_its_workbook_recalculates_to_the_cent(workbooks, recalculated, operator_id):
    assert_equals_core(recalculated[operator_id], workbooks[operator_id][0])


@pytest.mark.parametrize("operator_id", IDS)
def test_its_workbook_reopens_without_its_tables(workbooks, operator_id):
    priced, path = workbooks[operator_id]
    again = price_quote(open_quote(path, Catalogue([])), Catalogue([]), TODAY)
    assert again.bills[0].total == priced.bills[0].total
    assert drift(again) is None


@pytest.mark.parametrize("operator_id", list(LISTINGS))
def test_only_the_registries_name_an_operator(operator_id):
    """import-linter sees imports, once it is told of the package. This sees the id in quotes."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    contracts = settings["tool"]["importlinter"]["contracts"]
    protected = [name for each in contracts for name in each.get("protected_modules", ())]
    assert f"tariffs.operators.{operator_id}" in protected
    naming = re.compile(rf'"{operator_id}"|operators\.{operator_id}\b')
    sources = [path for top in ("tariffs", "desktop") for path in (ROOT / top).rglob("*.py")]
    assert [
        path
        for path in sources
        if operator_id not in (path.stem, *path.relative_to(ROOT).parts)
        and path.parts[-2:] != ("operators", "__init__.py")
        and naming.search(path.read_text(encoding="utf-8"))
    ] == []
