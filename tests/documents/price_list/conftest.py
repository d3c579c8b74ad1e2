import pytest

from tariffs.documents.price_list.reading import PriceFile
from tariffs.lists.layouts import Layout


@pytest.fixture
def read(tmp_path):
    def read(*lines, columns=(), **fields):
        path = tmp_path / "prices.csv"
        path.write_text("\n".join(lines), encoding="utf-8")
        return PriceFile(path).read(Layout(dict(columns), fields), name="Winter")

    return read
