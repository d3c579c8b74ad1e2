import pytest

from tests.metering.files import Files


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)
