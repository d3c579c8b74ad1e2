"""Saving and opening models, and the two that are bundled."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from tariffs.catalogue import load_catalogue
from tariffs.errors import InputError
from tariffs.operators.otago.cost_model.allocation import allocate
from tariffs.operators.otago.cost_model.files import (
    example_draft,
    model_of,
    open_draft,
    published_draft,
    save_draft,
)
from tariffs.operators.otago.cost_model.inputs import COMPONENTS
from tariffs.operators.otago.cost_model.rates import set_rates
from tariffs.operators.otago.cost_model.report import ILLUSTRATIVE, workbook_sections
from tests.operators.otago.cost_model.small_network import MILL, SMALL, small

SAMPLE = Path(__file__).parents[3] / "samples" / "pricing-model-v1.json"
HEAD = {"format_version": 1, "kind": "otago_pricing_model"}


def test_the_kept_sample_still_opens():
    allocation = allocate(model_of(open_draft(SAMPLE)))
    assert [share.requirement for share in allocation.customers] == [11000, 2350]
    assert allocation.groups[0].requirement == Decimal("26606.25")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_model_comes_back_as_it_was_saved(tmp_path, encoding):
    draft, path = SMALL | {"customers": [MILL | {"name": "=Māori “Mill”"}]}, tmp_path / "m.json"
    save_draft(draft, path)
    path.write_text(path.read_text("utf-8"), encoding)
    assert model_of(open_draft(path)) == model_of(draft)


def test_an_unfinished_model_is_saved_with_its_mistakes(tmp_path):
    draft = published_draft() | {"grid_energy": "ask Transpower"}
    save_draft(draft, tmp_path / "m.json")
    opened = open_draft(tmp_path / "m.json")
    assert (opened["grid_energy"], opened["assets"]) == ("ask Transpower", draft["assets"])


@pytest.mark.parametrize(
    ("record", "words"),
    [
        (HEAD | {"format_version": 2, "new": 1}, "format version 2"),
        ({"sites": []}, "not a pricing model"),
        ([], "not a pricing model"),
        (HEAD | {"intrest": 1}, "no field “intrest”"),
        (HEAD | {"assets": [{"worth": 1}]}, "no field “worth”"),
        (HEAD | {"assets": 5}, "list of rows"),
        (HEAD | {"assets": [5]}, "named fields"),
        (HEAD | {"interest": [5]}, "single value"),
        (HEAD | {"customers": [{}] * 201}, "over 200 rows"),
    ],
)
def test_other_files_are_refused_by_name(tmp_path, record, words):
    (tmp_path / "m.json").write_text(json.dumps(record), "utf-8")
    with pytest.raises(InputError, match=words) as caught:
        open_draft(tmp_path / "m.json")
    assert "m.json" in str(caught.value)


def test_the_start_has_the_published_figures_and_no_asset_value():
    draft = published_draft()
    assert sum(draft[name] for name in COMPONENTS) == 10_389_814
    with pytest.raises(InputError) as caught:
        model_of(draft)
    assert all(problem.missing for problem in caught.value.problems)
    assert {f"assets.{n}.value" for n in range(6)} <= {p.field for p in caught.value.problems}


def test_the_example_keeps_the_published_quantities_and_can_hold_the_published_rates():
    model = model_of(example_draft() | {"fixed_rates": "held"})
    rows = {(r.group, r.charge): r for r in load_catalogue().get("otago", "1999/00").rates}
    rates = set_rates(allocate(model))
    assert len(rates) == len(rows) - 4  # Those of the major customers and the generator.
    for rate in rates:
        row = rows[rate.group.group, rate.charge]
        assert rate.quantity == row.quantity
        assert rate.charge.endswith("_day") or rate.revenue == row.revenue
    assert sum(each.kva for each in model.customers) == 19_000 + 12_250


def test_the_example_stays_illustrative_until_its_assets_are_replaced():
    unmarked = example_draft() | {"illustrative": False}
    assert model_of(unmarked).illustrative
    assert not model_of(unmarked | {"assets": SMALL["assets"]}).illustrative


def test_every_section_of_the_example_is_marked_and_none_of_a_real_model():
    for section in workbook_sections(allocate(model_of(example_draft()))):
        assert section.title.endswith("(illustrative)")
        assert ILLUSTRATIVE in section.notes
    assert not any(ILLUSTRATIVE in section.notes for section in workbook_sections(small()))
