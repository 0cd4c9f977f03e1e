"""How Chapter 10's tables find a reader's results."""

import pytest

import krylov_lab as kl
from krylov_lab.cli import main, reproduce
from krylov_lab.experiments.benchmarks import load_benchmark
from krylov_lab.teaching.chapters import real_results


@pytest.fixture(autouse=True)
def no_results_of_the_reader(tmp_path, monkeypatch):
    monkeypatch.setenv("KRYLOV_LAB_RESULTS", str(tmp_path))


@pytest.mark.parametrize(
    "table", [real_results.steps_table, real_results.seconds_table, real_results.smallest_table]
)
def test_the_command_beside_not_run_fills_the_row(table, monkeypatch):
    def row():
        return next(row for row in table().rows if row[0] == "Maragal_5T")

    assert row()[1].startswith("not run (") and "your run" not in table().caption
    with pytest.raises(ValueError, match="krylov-lab reproduce Maragal_5T"):
        real_results.history_figure("Maragal_5T")
    monkeypatch.setattr(reproduce, "paper_matrix", lambda name: kl.matrices.tomography(6, 3))
    assert main(row()[-1].strip("`").split()[1:]) == 0
    assert row()[1][0].isdigit() and row()[-1] == "your run"
    assert "stored results" in table().caption and "your run" in table().caption
    assert "your run" in real_results.history_figure("Maragal_5T").caption


def test_the_long_recurrence_saves_steps_but_little_time_against_lsmr():
    for row in load_benchmark("time")["rows"]:
        ours, rivals = row["solvers"]["ab_rrgmres"], ("lsmr", "lsmr_scaled")
        steps, seconds = (
            min(row["solvers"][key][field] for key in rivals) for field in ("steps", "seconds")
        )
        assert ours["steps"] < steps and ours["seconds"] > seconds / 2.5
