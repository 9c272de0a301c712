from functools import partial

import pytest
from segy_bytes import pack


@pytest.fixture
def make(tmp_path):
    return partial(pack, tmp_path / "in.sgy")
