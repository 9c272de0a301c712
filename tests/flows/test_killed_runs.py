"""kill -9 at several points of a run."""

import shutil

import pandas as pd
import pytest
from fields import result_hashes
from prefect_runs import of_runs, task_runs_of
from processes import PETROCORE, alive, started, until

from flows.cli import main

pytestmark = pytest.mark.xdist_group("prefect")


def test_a_run_killed_again_and_again_keeps_its_results_and_then_ends_as_a_clean_one(
    field, clean_run, client, tmp_path, capsys
):
    out = field / "output"
    shutil.rmtree(out / "artifacts" / "stages")
    # Drawing the report again leaves time to kill the run after it has published.
    shutil.rmtree(out / "report")
    (out / "results" / "zones.parquet").unlink()
    points = {
        "the first stage": lambda: any(out.glob("artifacts/stages/ingest/*/*")),
        "a field stage": lambda: any(out.glob("artifacts/stages/elastic_models/*/*")),
        "publishing": lambda: any(out.glob("results/.*.partial")) or (out / "results" / "zones.parquet").exists(),
    }
    killed = []
    for point, reached in points.items():
        with started(PETROCORE, "run", field, log=tmp_path / "run.log") as run:
            until(reached, point, pause=0.002)
            children = run.children(recursive=True)
            run.suspend()
            assert main(["run", str(field)]) == 2
            assert f"Another run (process {run.pid} " in capsys.readouterr().err
            run.kill()
        until(lambda children=children: not alive(children), "the workers to end with their run")
        killed.append((out / "artifacts" / "unfinished-run.txt").read_text())
        assert pd.read_parquet(out / "results" / "logs", columns=["WELL"])["WELL"].nunique() == 3
        assert main(["status", str(field)]) == 0
        assert "was stopped before it finished" in capsys.readouterr().out

    assert main(["run", str(field)]) == 0
    assert result_hashes(out) == result_hashes(clean_run / "output")
    assert [run.state.name for run in client.read_flow_runs(flow_run_filter=of_runs(*killed))] == ["Crashed"] * 3
    assert all(run.state.is_final() for run in task_runs_of(client, *killed))
