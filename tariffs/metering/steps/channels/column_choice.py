"""Choosing among the columns that could be the readings."""

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.metering.options import ALL
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.roles.named_meters import meter_number
from tariffs.metering.steps.tables.table import Column
from tariffs.metering.steps.words import headings

_NEVER_ADDED = "net|received|out|last year|previous|adjusted"


def choose_columns(columns: list[Column], job: Job) -> list[Column]:
    """The best column for each direction, or those that the user chose; then the reactive ones."""
    other_fuel = headings.names_electricity if job.fuel == "gas" else headings.names_gas
    reactive = [column for column in columns if headings.is_reactive(column.name)]
    active = [column for column in columns if column not in reactive]
    active = [column for column in active if not other_fuel(column.name)] or active
    if job.use == "remainder" and any(headings.series_letter(one.name) for one in active):
        return [column for column in active if headings.series_letter(column.name)]
    if not columns:
        raise InputError(
            "No column holds readings of energy or power. Head the right one with its unit, "
            "such as “kWh” or “kW”.",
            "meter_file",
        )
    if not active:
        return reactive
    answer = job.options.meter_column or job.options.meter_id or ""
    named = [column for column in active if column.name == answer] or [
        column for column in active if folded(answer) in map(folded, names_of(column))
    ]
    meters = {meter_number(column) for column in named} - {""}
    chosen: list[Column] = []
    for rivals in _by_direction(active):
        rivals = [one for one in rivals if not meters or meter_number(one) in {*meters, ""}]
        best = [column for column in rivals if column in named] or _likeliest(rivals)
        chosen += _one_or_all(best, answer)
    if len(active) > 1:
        names = [f"“{shortened(column.name, 40)}”" for column in chosen]
        job.notes.append(f"The readings are those under {listed(names)}.")
    return chosen + _reactive_of(chosen, active, reactive, job)


def names_of(column: Column) -> tuple[str, ...]:
    """`Meter A (kWh)` may be asked for as `meter a`."""
    bare = folded(column.name).removesuffix(folded(column.unit.name if column.unit else ""))
    return tuple(filter(None, (column.name, bare, meter_number(column))))


def _by_direction(columns: list[Column]) -> list[list[Column]]:
    return [[one for one in columns if (one.direction == "export") == it] for it in (False, True)]


def _one_or_all(best: list[Column], answer: str) -> list[Column]:
    may_add = len({column.unit for column in best}) == 1 and not any(
        headings.is_summary(one.name) or headings.says(one.name, _NEVER_ADDED) for one in best
    )
    is_one_meter = headings.are_bands([column.name for column in best])
    if len(best) > 1 and not (may_add and (is_one_meter or answer.casefold() == ALL)):
        choices = {column.name: column.name for column in best}
        choices |= {ALL: "Add them all up"} if may_add else {}
        raise MeterQuestion("Which column holds the readings?", "meter_column", choices)
    return best


def _likeliest(rivals: list[Column]) -> list[Column]:
    """`kWh` is better than `kW`, but `Solar kWh` and `Import kW` measure different things."""
    top = max(map(_rank, rivals), default=None)
    best = [column for column in rivals if _rank(column) == top]
    parts = [column for column in best if not headings.is_total(column.name)]
    if len(best) - len(parts) == 1 and headings.are_bands([column.name for column in parts]):
        return parts
    if len(best) == 1 and (about := headings.subject(best[0].name)):
        return best + [one for one in rivals if not about <= headings.subject(one.name)]
    return best


def _rank(column: Column) -> tuple[bool, ...]:
    """Energy before power or volume, use before a running total, export before generation."""
    return (
        headings.says(column.name, r"export\w*") and not headings.is_reactive(column.name),
        not headings.says(column.name, "net"),
        column.unit is not None and column.unit.measures == "energy",
        column.unit is not None,
        not headings.names_a_running_total(column.name),
        column.opening is None,
        not headings.says(column.name, r"(meter|start|end|prev\w*|present|current) read(ing)?"),
    )


def _reactive_of(
    chosen: list[Column], active: list[Column], reactive: list[Column], job: Job
) -> list[Column]:
    """Never a question: reactive energy that cannot be told apart is left out."""
    own = {word for column in chosen for word in headings.subject(column.name)}
    others = {word for column in active for word in headings.subject(column.name)} - own
    kept: list[Column] = []
    for rivals in _by_direction(
        [one for one in reactive if not headings.subject(one.name) & others]
    ):
        best = [column for column in rivals if _rank(column) == max(map(_rank, rivals))]
        are_quadrants = all(headings.says(column.name, "q[1-4]") for column in best)
        if are_quadrants or len(best) <= len(_by_direction(chosen)[0]):
            kept += best
        else:
            job.notes.append("Several columns could be the reactive energy, so it is left out.")
    return kept
