"""A known load comes back from any file, or after true answers. Never another figure."""

from random import Random

import numpy as np
import pytest

from tariffs.metering.options import MeterOptions
from tariffs.metering.reading import MeterFile
from tests.metering.files import LONDON, answered
from tests.metering.mixes import CHOICES, SHARES, Mix


def mix_of(seed):
    chance = Random(seed)
    return Mix(**{name: chance.choice(choices) for name, choices in CHOICES.items()})


def half_hours(mix):
    """The first half-hour that the file can tell, and the kWh of each from there."""
    readings = mix.readings
    if mix.each_is == "cumulative":
        # A dial needs a reading at both ends.
        is_at_start = mix.layout in ("starts", "date and time", "day of times")
        readings = readings[:-1] if is_at_start else readings[1:]
    quarters = mix.minutes // 15
    first = int(readings[0].utc.timestamp()) // 900
    kwh = np.repeat([r.kwh / quarters for r in readings], quarters)[first % 2 :]
    return -(-first // 2), kwh[: len(kwh) // 2 * 2].reshape(-1, 2).sum(axis=1)


@pytest.mark.parametrize("seed", range(300))
def test_the_same_energy_comes_back(seed):
    mix = mix_of(seed)
    content = mix.content()
    file = MeterFile("mix", content if isinstance(content, bytes) else content.encode())

    def read(**given):
        return file.read(MeterOptions(**given), zone=LONDON, fuel="electricity")

    meter, _ = answered(read, mix.answers)
    start, kwh = half_hours(mix)
    flows = (meter.import_kwh, meter.export_kwh, meter.import_kvarh)
    for share, flow in zip(SHARES, flows, strict=True):
        if share != 1 and not mix.channels_by:
            assert flow is None
            continue
        assert flow is not None, mix
        known = np.flatnonzero(~np.isnan(flow))
        assert meter.start + known[0] == start, mix
        np.testing.assert_allclose(flow[known], kwh * share, rtol=1e-9, err_msg=str(mix))
    assert not meter.source.warnings
    if isinstance(content, str):
        assert sum(rows.size for rows in meter.source.rows) == content.count("\n")
