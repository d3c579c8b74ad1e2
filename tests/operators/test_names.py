import pytest

from tariffs.errors import InputError
from tariffs.operators import operator_named


@pytest.mark.parametrize(
    ("name", "operator"),
    [("Bord Gáis", "bgn"), ("BORD GAIS NETWORKS", "bgn"), ("ESB", "esbng"), (" Otago", "otago")],
)
def test_an_operator_is_known_by_its_everyday_name(name, operator):
    assert operator_named(name).id == operator


def test_the_distribution_company_is_not_taken_for_the_transmission_one():
    with pytest.raises(InputError, match="is no operator"):
        operator_named("ESB Networks")
