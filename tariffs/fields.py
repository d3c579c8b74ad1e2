"""Declaring fields once, for validation, form labels, column headers and the JSON Schema."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    WithJsonSchema,
)
from pydantic_core import CoreSchema, ErrorDetails, core_schema

from tariffs.display import listed, shortened
from tariffs.errors import InputError, Problem, UnfinishedError
from tariffs.periods import Month
from tariffs.text_parsing import parse_date, parse_month, parse_number

LONGEST_TEXT = 4000
# Fields as they were typed, before validation.
Record = Mapping[str, Any]


class Model(BaseModel):
    """An immutable record that refuses unknown fields."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


M = TypeVar("M", bound=Model)


def field(label: str, unit: str = "", *, hint: str = "", default: Any = ...) -> Any:
    """A field with the label, unit and tooltip that the user sees."""
    extra: dict[str, Any] = {"unit": unit} if unit else {}
    return Field(default, title=label, description=hint or None, json_schema_extra=extra)


def folded(text: str) -> str:
    """Text with letter case, spaces and punctuation taken out, for forgiving look-ups."""
    return re.sub(r"[\W_]+", "", text.casefold())


def name_key(name: str) -> str:
    """An operator's or a table's name for looking it up. Bord Gáis is often typed Bord Gais."""
    return folded(name).replace("á", "a")


class Choices:
    """Marks a field as one of a few values. The value's label is accepted too, in any case."""

    def __init__(self, labels: Mapping[str, str]) -> None:
        self.labels = labels
        self._values = {folded(text): value for value in labels for text in (labels[value], value)}

    def match(self, given: object) -> str:
        if isinstance(given, str) and given in self.labels:
            return given
        if value := self._values.get(folded(str(given))):
            return value
        raise ValueError(
            f"“{shortened(str(given), 30)}” is not a choice. Use {listed([*self.labels], 'or')}."
        )

    def __get_pydantic_core_schema__(self, source: Any, _: GetCoreSchemaHandler) -> CoreSchema:
        values = core_schema.literal_schema([*self.labels])
        return core_schema.no_info_before_validator_function(self.match, values)


def _not_negative(value: Decimal) -> Decimal:
    if value < 0:
        raise ValueError(f"{value:f} is negative. Type zero or more.")
    return value


def _positive(value: Decimal) -> Decimal:
    if value <= 0:
        raise ValueError(f"{value:f} is not above zero. Type a larger number.")
    return value


def between(low: int | str, high: int | str) -> AfterValidator:
    def check(value: Decimal) -> Decimal:
        if not Decimal(low) <= value <= Decimal(high):
            raise ValueError(f"{value} is out of range. Type a number from {low} to {high}.")
        return value

    return AfterValidator(check)


def _number(given: object) -> Decimal:
    return parse_number(given)


def _percent(given: object) -> Decimal:
    return parse_number(given.strip().removesuffix("%") if isinstance(given, str) else given)


def _whole(given: object) -> int:
    value = parse_number(given)
    if value != value.to_integral_value():
        raise ValueError(f"{value:f} is not a whole number. Leave out the decimals.")
    return int(value)


def _text(given: object) -> str:
    if not isinstance(given, str) and (
        isinstance(given, bool) or not isinstance(given, int | float | Decimal)
    ):
        raise ValueError("this is not text. Give a word or a name.")
    text = str(given).strip()
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"the text is over {LONGEST_TEXT:,} characters. Shorten it.")
    # Half of a surrogate pair cannot be stored as UTF-8.
    return text if text.isascii() else re.sub("[\ud800-\udfff]", "\ufffd", text)


_AS_DIGITS = PlainSerializer(lambda value: f"{value:f}", return_type=str, when_used="json")
Number = Annotated[Decimal, BeforeValidator(_number), _AS_DIGITS]
Amount = Annotated[Number, AfterValidator(_not_negative)]
Positive = Annotated[Number, AfterValidator(_positive)]
SignedPercent = Annotated[Decimal, BeforeValidator(_percent), _AS_DIGITS]
Percent = Annotated[SignedPercent, between(0, 100)]
PowerFactor = Annotated[Number, between("0.1", 1)]
LoadFactor = Annotated[SignedPercent, between("0.01", 100)]
Whole = Annotated[int, BeforeValidator(_whole)]
Text = Annotated[str, BeforeValidator(_text)]
Day = Annotated[date, BeforeValidator(parse_date)]
YearMonth = Annotated[
    Month,
    PlainValidator(parse_month),
    PlainSerializer(str, return_type=str),
    WithJsonSchema({"type": "string", "pattern": r"^\d{4}-\d\d$"}),
]

Kind = Literal["number", "text", "date", "month", "flag", "choice", "rows", "record", "other"]
_KINDS: dict[object, Kind] = {
    Decimal: "number",
    int: "number",
    str: "text",
    date: "date",
    Month: "month",
    bool: "flag",
}


@dataclass(frozen=True)
class FieldSpec:
    """What a form or a column needs to know about a field."""

    name: str
    label: str
    unit: str
    hint: str
    kind: Kind
    required: bool
    default: Any
    choices: Mapping[str, str]
    inner: type[Model] | None

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


def describe(model: type[Model]) -> dict[str, FieldSpec]:
    """The fields of a model by name, in their order."""
    return _described(model)


@cache
def _described(model: type[Model]) -> dict[str, FieldSpec]:
    specs = {}
    for name, info in model.model_fields.items():
        base, marks = _unwrapped(info.annotation)
        choices = next((m.labels for m in (*info.metadata, *marks) if isinstance(m, Choices)), {})
        is_rows = get_origin(base) is tuple
        inner = get_args(base)[0] if is_rows else base
        kind: Kind = "choice" if choices else _KINDS.get(base, "other")
        if isinstance(inner, type) and issubclass(inner, Model):
            kind = "rows" if is_rows else "record"
        else:
            inner = None
        extra = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
        specs[name] = FieldSpec(
            name=name,
            label=info.title or name.replace("_", " ").capitalize(),
            unit=str(extra.get("unit", "")),
            hint=info.description or "",
            kind=kind,
            required=info.is_required(),
            default=None if info.is_required() else info.default,
            choices=choices,
            inner=inner,
        )
    return specs


def _unwrapped(annotation: Any) -> tuple[Any, tuple[Any, ...]]:
    if get_origin(annotation) in (Union, UnionType):
        annotation = next(arg for arg in get_args(annotation) if arg is not NoneType)
    if get_origin(annotation) is Annotated:
        return get_args(annotation)[0], get_args(annotation)[1:]
    return annotation, ()


def choice_in(model: type[Model], fields: Record, name: str) -> str:
    """A choice among fields that are not validated yet; empty if it is missing or wrong."""
    try:
        return _choices(model, name).match(fields.get(name))
    except ValueError:
        return ""


@cache
def _choices(model: type[Model], name: str) -> Choices:
    return Choices(describe(model)[name].choices)


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def without_blanks(data: Any, depth: int = 4) -> Any:
    """The data with empty cells taken out, so that they count as not given."""
    if depth and isinstance(data, dict):
        return {
            name: value if isinstance(value, str) else without_blanks(value, depth - 1)
            for name, value in data.items()
            if not is_blank(value)
        }
    if depth and isinstance(data, list | tuple) and not isinstance(data, Month):
        return [without_blanks(item, depth - 1) for item in data]
    return data


def validate(model: type[M], data: object) -> M:
    """Build a model, or raise one InputError that names every wrong field."""
    try:
        return model.model_validate(without_blanks(data))
    except ValidationError as error:
        raise InputError.of(_problem(model, detail) for detail in error.errors()) from None


def needed(model: type[Model], name: str, remedy: str = "Fill it in.") -> InputError:
    """The error for a field that this case cannot do without."""
    return InputError(f"{describe(model)[name].label} is needed. {remedy}", name, missing=True)


_WRONG_SHAPE = {
    "tuple_type": "this must be a list of rows.",
    "model_type": "this must be a set of named fields.",
    "dict_type": "this must be a set of named values.",
    "bool_parsing": "this must be yes or no.",
    "bool_type": "this must be yes or no.",
}


def _problem(model: type[Model], detail: ErrorDetails) -> Problem:
    path = ".".join(shortened(str(step)) for step in detail["loc"])
    labels: list[str] = []
    specs, to_do = describe(model), "Fill it in."
    for step in detail["loc"]:
        if isinstance(step, int):
            labels.append(f"row {step + 1}")
        elif spec := specs.get(step):
            labels.append(spec.label)
            to_do = "Choose one." if spec.choices else "Fill it in."
            specs = describe(spec.inner) if spec.inner else {}
        elif detail["type"] == "extra_forbidden":
            close = get_close_matches(step[:80], list(specs), n=1)
            remedy = f"Did you mean “{close[0]}”?" if close else "Remove it."
            return Problem(f"There is no field “{shortened(step)}”. {remedy}", path)
        else:
            labels.append(shortened(step))
    label = ", ".join(labels)
    if detail["type"] == "missing":
        return Problem(f"{label} is needed. {to_do}", path, missing=True)
    reason = _WRONG_SHAPE.get(detail["type"]) or detail["msg"].removeprefix("Value error, ")
    text = f"{label}: {reason}" if label else reason[0].upper() + reason[1:]
    return Problem(
        text, path, missing=isinstance(detail.get("ctx", {}).get("error"), UnfinishedError)
    )
