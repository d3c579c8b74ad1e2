from hypothesis import given
from hypothesis import strategies as st

from tariffs.quotes.plain_rates import figures_in, rows_of

TYPED = st.sampled_from(["0", "14.5", "-1", "no number"])
FIGURES = st.fixed_dictionaries(
    {}, optional=dict.fromkeys(("standing", "unit_rate", "night_rate"), TYPED)
)
SUPPLY = {"label": "Supply", "per": "kwh", "rate": "9", "rate_in": "cents"}


@given(FIGURES)
def test_figures_come_back_from_their_rows(figures):
    if "night_rate" in figures:
        figures |= {"night_start": "00:30", "night_end": "07:30"}
    rows = rows_of(figures)
    assert figures_in([*rows.values()]) == (figures, [*rows])


def test_rows_that_the_figures_cannot_stand_for_are_left_alone():
    day_and_night = [*rows_of({"unit_rate": "20", "night_rate": "10"}).values()]
    peak = SUPPLY | {"window": "Peak", "start": "17:00", "end": "19:00"}
    for rows in (
        [*day_and_night, peak],
        [SUPPLY | {"rate_in": "whole"}],
        [SUPPLY | {"hidden": True}],
        [SUPPLY | {"option": "Green"}],
        [day_and_night[0], day_and_night[1] | {"days": "Mon-Fri"}],
    ):
        assert figures_in(rows) == ({}, [""] * len(rows))
    assert figures_in([SUPPLY, SUPPLY]) == ({"unit_rate": "9"}, ["unit_rate", ""])
