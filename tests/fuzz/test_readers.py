import pytest
from fuzz.fuzz_readers import READERS, fuzz


@pytest.mark.parametrize("reader", READERS)
def test_damaged_files_are_read_or_refused(reader, tmp_path):
    outcomes = fuzz(reader, 30 if reader.endswith(".xlsx") else 200, seed=0, folder=tmp_path)
    assert outcomes["read"] > 0
    assert outcomes["refused"] > 0
