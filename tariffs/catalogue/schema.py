"""The JSON Schema of a table file, made from the models that read it."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from tariffs.catalogue.exchange import MOST_TABLES
from tariffs.operators import operators_and_levies
from tariffs.operators.tables import TABLE_FORMAT_VERSION

_ABOUT = (
    "One tariff table, or several under “tables”. Gridquote also checks what a schema cannot: "
    "that bands meet, hours are covered once, dates do not overlap and worked examples come out."
)


class _Generator(GenerateJsonSchema):
    def decimal_schema(self, schema: core_schema.DecimalSchema) -> JsonSchemaValue:
        # pydantic's own pattern differs from release to release.
        return {"type": ["string", "number"], "pattern": r"^[+-]?(\d+\.?\d*|\.\d+)$"}


def table_schema() -> dict[str, Any]:
    models = [model for operator in operators_and_levies() for model in operator.table_models]
    references, shared = models_json_schema(
        [(model, "validation") for model in models], schema_generator=_Generator
    )
    definitions = shared["$defs"]
    for model in models:
        definitions[model.__name__]["required"].insert(0, "format_version")
    definitions["Table"] = {"oneOf": list(references.values())}
    table = {"$ref": "#/$defs/Table"}
    definitions["Tables"] = {
        "type": "object",
        "properties": {
            "format_version": {"enum": [*range(1, TABLE_FORMAT_VERSION + 1)]},
            "tables": {"type": "array", "items": table, "minItems": 1, "maxItems": MOST_TABLES},
        },
        "required": ["format_version", "tables"],
        "additionalProperties": False,
    }
    return {
        "$schema": _Generator.schema_dialect,
        "title": "Gridquote tariff file",
        "description": _ABOUT,
        "oneOf": [table, {"$ref": "#/$defs/Tables"}],
        "$defs": definitions,
    }
