"""The query that finds quotes in the library."""

from datetime import date, timedelta

from tariffs.library.entries import DELETED, ENDING, LAPSING, STATUSES, searchable
from tariffs.periods import months_from

_MOST_WORDS = 50
_STATUS = "CASE WHEN status = 'sent' AND valid_until < :today THEN 'expired' ELSE status END"
_LAPSING_DAYS, _ENDING_MONTHS, _ENDED_DAYS = 14, 6, 90
_RENEWAL = """FROM revisions renewal WHERE renewal.number = revisions.renewed_as
    AND NOT renewal.deleted"""
# Each follow-up's test and order. A contract is settled once its renewal is won or lost.
_FOLLOW_UPS = {
    LAPSING: ("status = 'sent' AND valid_until BETWEEN :today AND :lapsing", "valid_until"),
    ENDING: (
        f"""status = 'won' AND ends BETWEEN :ended AND :ending
        AND NOT EXISTS (SELECT 1 {_RENEWAL} AND renewal.status IN ('won', 'lost'))
        AND NOT EXISTS (SELECT 1 FROM revisions later WHERE later.number = revisions.number
        AND later.revision > revisions.revision AND later.status = 'won' AND NOT later.deleted)""",
        "ends",
    ),
}


def search_query(
    text: str, today: date, *, status: str, customer: str | None, number: str | None, earlier: bool
) -> tuple[str, dict[str, str]]:
    """The SQL for the columns of a `Listing`, and its values."""
    words = list(dict.fromkeys(searchable(text).split()))[:_MOST_WORDS]
    values = {f"word{n}": word for n, word in enumerate(words)}
    tests = [f"instr(words, :{name})" for name in values]
    tests.append("deleted" if status == DELETED else "NOT deleted")
    tests += [] if earlier or status in (DELETED, ENDING) else ["NOT superseded"]
    due, order = _FOLLOW_UPS.get(status, ("1", "saved_at DESC"))
    tests += [f"{_STATUS} = :status"] if status in STATUSES else []
    tests += [] if customer is None else ["customer_key = :customer"]
    tests += [] if number is None else ["number = :number"]
    values |= {"today": today.isoformat(), "status": status, "number": number or ""}
    values |= {
        "lapsing": str(today + timedelta(_LAPSING_DAYS)),
        "ended": str(today - timedelta(_ENDED_DAYS)),
        "ending": str(months_from(today, _ENDING_MONTHS).last),
    }
    query = (
        f"SELECT id, number, revision, {_STATUS}, customer, dated, valid_until, sites, "
        "totals, contracts, taken, ends, CASE WHEN renewed_as IS NOT NULL THEN "
        f"(SELECT renewal.id {_RENEWAL} ORDER BY renewal.revision DESC) END "
        f"FROM revisions WHERE {' AND '.join([*tests, due])} ORDER BY {order}"
    )
    return query, values | {"customer": searchable(customer or "")}
