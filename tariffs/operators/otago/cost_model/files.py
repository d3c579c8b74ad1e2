"""Saving and opening a pricing model, and the two that come with Gridquote.

A model is kept as a draft: its fields as typed, so that an unfinished one can be saved too.
"""

import json
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.fields import Model, describe, validate, without_blanks
from tariffs.files.loading import check_version, parse_json, read_json
from tariffs.files.saving import save_bytes
from tariffs.operators.otago.cost_model.inputs import MODEL_FORMAT_VERSION, PricingModel

MODEL_LIMIT_MB = 1
MOST_ROWS = 200
Draft = dict[str, Any]
_HEAD = {"format_version": MODEL_FORMAT_VERSION, "kind": "otago_pricing_model"}


def published_draft() -> Draft:
    """The figures of 1999/00. What the methodology does not print is left empty."""
    return _bundled("published.json")


def example_draft() -> Draft:
    """The published figures, with made-up ones in the gaps."""
    draft, made_up = published_draft(), _bundled("illustrative.json")
    for rows in ("assets", "groups"):
        made_up[rows] = [a | b for a, b in zip(draft[rows], made_up[rows], strict=True)]
    return draft | made_up


def model_of(draft: Mapping[str, Any]) -> PricingModel:
    """The example's asset values keep a model illustrative, whatever it says of itself."""
    _check_shape(PricingModel, draft)
    model = validate(PricingModel, dict(draft))
    if {(row.section, row.value) for row in model.assets} == _example_assets():
        return model.model_copy(update={"illustrative": True})
    return model


def save_draft(draft: Mapping[str, Any], path: Path) -> None:
    _check_shape(PricingModel, draft)
    text = json.dumps(_HEAD | without_blanks(dict(draft)), indent=2, default=str)
    save_bytes(path, f"{text}\n".encode())


def open_draft(path: Path) -> Draft:
    draft = read_json(path, MODEL_LIMIT_MB)
    if not isinstance(draft, dict) or draft.get("kind") != _HEAD["kind"]:
        raise InputError(f"“{path.name}” is not a pricing model. Choose a file saved as one.")
    check_version(draft, MODEL_FORMAT_VERSION, path.name)
    try:
        _check_shape(PricingModel, draft)
    except InputError as error:
        raise error.at(path.name) from None
    return draft


def _check_shape(model: type[Model], record: object) -> None:
    """Refuse what the view has no cell for, since saving again would lose it."""
    if not isinstance(record, Mapping):
        raise InputError("A row is not a set of named fields. Correct it, or use a fresh copy.")
    for name, value in record.items():
        spec = describe(model).get(name)
        if spec is None:
            raise InputError(f"There is no field “{shortened(name)}”. Remove it.", shortened(name))
        if isinstance(value, Mapping) or isinstance(value, list | tuple) != bool(spec.inner):
            shape = "a list of rows" if spec.inner else "a single value"
            raise InputError(f"{spec.label} must be {shape}. Correct it.", name)
        if spec.inner:
            if len(value) > MOST_ROWS:
                raise InputError(f"{spec.label}: over {MOST_ROWS} rows. Remove some.", name)
            for row in value:
                _check_shape(spec.inner, row)


def _bundled(name: str) -> Draft:
    text = (files("resources") / "models" / name).read_text(encoding="utf-8")
    draft: Draft = parse_json(text, name)
    return draft


@cache
def _example_assets() -> frozenset[tuple[str, Any]]:
    return frozenset((row["section"], row["value"]) for row in example_draft()["assets"])
