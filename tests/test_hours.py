from datetime import date, time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.hours import (
    ALL_SLOTS,
    DAY_NAMES,
    Window,
    coverage_faults,
    half_hours_in,
    in_words,
    slots_of,
    without,
)
from tariffs.periods import MONTH_NAMES, Span

half_hours = st.integers(0, 48)


def clock(half_hour):
    return f"{half_hour // 2:02}:{half_hour % 2 * 30:02}"


def walk(first, last, length):
    """The positions from `first` to `last`, going round the end."""
    return [first] if first == last else [first, *walk((first + 1) % length, last, length)]


@given(half_hours, half_hours, *[st.integers(0, 11)] * 2, *[st.integers(0, 6)] * 2)
def test_a_window_holds_exactly_its_half_hours(start, end, month, last_month, day, last_day):
    months = f"{MONTH_NAMES[month]}-{MONTH_NAMES[last_month][:3]}"
    slots = slots_of(clock(start), clock(end), months, f"{DAY_NAMES[day]} to {DAY_NAMES[last_day]}")
    held = {(m, n // 48, n % 48) for m in range(12) for n in range(400) if slots[m] >> n & 1}
    assert held == {
        (m, d, h)
        for m in walk(month, last_month, 12)
        for d in walk(day, last_day, 7)
        for h in walk(start % 48, (end - 1) % 48, 48)
    }
    assert coverage_faults([slots, without(ALL_SLOTS, slots)]) == []


@given(st.sets(st.integers(0, 47), min_size=2))
def test_any_cut_of_the_day_covers_it_and_a_missing_piece_is_named(cuts):
    edges = [clock(cut) for cut in sorted(cuts)]
    pieces = list(zip(edges, [*edges[1:], edges[0]], strict=True))
    windows = [slots_of(*piece) for piece in pieces]
    assert coverage_faults(windows) == []
    assert coverage_faults(windows[1:]) == [f"no rate covers {edges[0]}-{edges[1]}"]
    assert coverage_faults([*windows, windows[0]]) == [f"two rates cover {edges[0]}-{edges[1]}"]


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"start": "8", "end": "23.30"}, "08:00-23:30"),
        ({"start": time(23), "end": "08:00:00"}, "23:00-08:00"),
        ({"start": "17:00", "end": "00:00", "days": "Weekdays"}, "17:00-24:00 on Mon-Fri"),
        ({"start": "24:00", "end": "07:00"}, "00:00-07:00"),
        ({"months": "nov–feb; June", "days": "Sun, Mon"}, "00:00-24:00 on Sun-Mon in Jun, Nov-Feb"),
    ],
)
def test_hours_as_people_type_them(typed, words):
    assert in_words(validate(Window, typed).slots) == words


@pytest.mark.parametrize(
    "typed",
    [{"start": "08:15"}, {"end": "24:30"}, {"end": "5pm"}, {"days": "M-F"}, {"months": "winter"}],
)
def test_what_is_not_understood_is_refused(typed):
    with pytest.raises(InputError) as caught:
        validate(Window, typed)
    assert [problem.field for problem in caught.value.problems] == [*typed]


def test_counting_half_hours_follows_the_weekdays():
    weekday_peak = slots_of("17:00", "19:00", days="Mon-Fri")[0]
    assert half_hours_in(weekday_peak, Span(date(2023, 1, 1), date(2023, 1, 31))) == 22 * 4
    assert half_hours_in(weekday_peak, Span(date(2023, 1, 7), date(2023, 1, 8))) == 0
