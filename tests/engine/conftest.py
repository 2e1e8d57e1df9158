import pytest

from crainic import Synthesizer


@pytest.fixture(scope="session")
def synthesizer(tmp_path_factory):
    return Synthesizer(dictionary=tmp_path_factory.mktemp("dictionary") / "none.txt")
