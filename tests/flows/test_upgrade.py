"""A run into the output folder of the first release."""

import pytest
from fields import age, computed, result_hashes
from release_store import unpack_release_field

import petrocore
from flows.cli import main

pytestmark = pytest.mark.xdist_group("prefect")


def test_run_carries_the_first_release_forward(client, tmp_path):
    field = unpack_release_field(tmp_path)
    age(field)
    released = petrocore.open(field)
    files, columns, zones = result_hashes(field / "output"), released.logs().columns, released.zones

    assert main(["run", str(field), "--workers", "1"]) == 0

    current = petrocore.open(field)
    assert ("tiny", "porosity") in computed(field / "output")
    assert set(files) <= set(result_hashes(field / "output"))
    assert set(columns) <= set(current.logs().columns)
    assert current.zones[["WELL", "ZONE"]].equals(zones[["WELL", "ZONE"]])
    assert not (field / "output" / "superseded").exists()
