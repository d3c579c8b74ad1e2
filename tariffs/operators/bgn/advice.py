"""The bands of annual quantity, for savings and invoice checks."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from tariffs.operators.adjustables import Bands, Mistake
from tariffs.operators.advice import Adviser
from tariffs.operators.bgn.site import GasSite
from tariffs.operators.bgn.table import GasTable


class GasAdviser(Adviser[GasSite, GasTable]):
    def adjustables(self) -> Iterator[Bands]:
        yield Bands([band.above_mwh * 1000 for band in self.table.bands[1:]])

    def mistakes(self) -> Iterator[Mistake]:
        for index, band in enumerate(self.table.bands):
            text = f"Wrong band: the rates of band {index + 1} ({band.extent}) were used."
            yield Mistake("band", text, on_table=partial(_with_one_band, index))


def _with_one_band(index: int, table: GasTable) -> GasTable:
    everything = {"above_mwh": Decimal(0), "up_to_mwh": None}
    bands = tuple(band.model_copy(update=everything) for band in table.bands[index : index + 1])
    return table.model_copy(update={"bands": bands or table.bands})
