"""How a record's typed figures enter a formula."""

from tariffs.errors import InputError
from tariffs.fields import Model, describe
from tariffs.formulas import Formula, Input


def typed(record: Model, name: str, period: str = "") -> Formula | None:
    """A field as an input, labelled as the form labels it; None if it was left empty."""
    value = vars(record).get(name)
    if value is None:
        return None
    spec = describe(type(record))[name]
    return Input(value, spec.label, spec.unit, period)


def given(record: Model, *names: str) -> list[str]:
    """Those of the fields that this kind of record has, and that are filled in."""
    values, found = record.__dict__, []
    for name in names:
        # Comparing a Decimal with a tuple is slow, and this runs a dozen times for each site.
        if (value := values.get(name)) is not None and (value or not isinstance(value, tuple)):
            found.append(name)
    return found


def only_one(record: Model, *names: str) -> str:
    """The one that is given, if any. Two answers to a question are refused: one would be lost."""
    both = given(record, *names)
    if len(both) > 1:
        first, second = (describe(type(record))[name].heading for name in both[:2])
        raise InputError(f"{first} and {second} are both given. Keep one of them.", both[1])
    return both[0] if both else ""
