"""The built jar on a standalone master with two one-core workers, some of which we kill."""

import json
import os
import signal
import time
from types import SimpleNamespace

import numpy as np
import pytest
from support import AOT, JAR, PATIENCE, ROOT, assert_same_change, run, started, summary, write_epoch


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with started(ROOT / "scripts" / "cluster", folder) as running:
        flags = ["--master", running.await_line("spark://"), "--executor-memory", "1g"]
        flags += ["--conf", "spark.scheduler.minRegisteredResourcesRatio=1", "--total-executor-cores", "2"]
        flags += ["--conf", "spark.adaptiveot.maxDriverPoints=0", "--conf", "spark.ui.enabled=false"]
        yield SimpleNamespace(pid=running.process.pid, submit=["spark-submit", *flags, JAR], log=folder / "master.log")


def kill_an_executor(cluster):
    """The executors are children of the workers that our script started."""
    workers = ",".join(run("pgrep", "-P", cluster.pid).stdout.split())
    executors = run("pgrep", "-P", workers, "-x", "java").stdout.split()
    assert len(executors) == 2
    os.kill(int(executors[0]), signal.SIGKILL)


def await_file(running, folder, pattern):
    deadline = time.monotonic() + PATIENCE
    while not any(folder.glob(pattern)):
        assert running.process.poll() is None and time.monotonic() < deadline, f"{pattern} never appeared"
        time.sleep(0.005)


def lost_executors(cluster):
    return cluster.log.read_text().count("because it is EXITED")


@pytest.fixture(scope="module")
def change(tmp_path_factory):
    folder = tmp_path_factory.mktemp("change")
    before = write_epoch(folder / "before", 1, side=130)
    after = write_epoch(folder / "after", 2, side=130, shed=True, shift=(0.3, -0.2, 0.1))
    command = ["change", "--before", before, "--after", after, "--window-points", 30_000, "--out"]
    run(AOT, *command, folder / "local")
    assert summary(folder / "local")["work"]["windows"] >= 4
    return SimpleNamespace(command=command, local=folder / "local")


def resume_and_lose_an_executor(cluster, command, stage):
    lost = lost_executors(cluster)
    with started(*cluster.submit, *command, "--resume") as job:
        job.await_line(stage)
        kill_an_executor(cluster)
        job.finish()
    assert lost_executors(cluster) > lost
    return "".join(job.seen)


def test_change_outlives_its_driver_and_then_an_executor(cluster, change, tmp_path):
    out = tmp_path / "out"
    with started(*cluster.submit, *change.command, out) as job:
        await_file(job, out, ".aot-work/work/tallies/*")
        job.process.kill()
    assert [path.name for path in out.iterdir()] == [".aot-work"]
    assert "--max-shift" in run(AOT, *change.command, out, "--resume", "--max-shift", 3, status=2).stderr
    assert "Registering" not in resume_and_lose_an_executor(cluster, [*change.command, out], "Writing the tiles")
    assert_same_change(out, change.local)
    assert summary(out)["kernel"]["executors"] == ["vector"]


def test_tasks_that_run_twice_at_once_change_nothing(cluster, change, tmp_path):
    settings = {"speculation": "true", "speculation.interval": "5ms", "speculation.minTaskRuntime": 0}
    settings |= {"speculation.multiplier": 0, "speculation.quantile": 0.1, "speculation.efficiency.enabled": "false"}
    settings |= {"eventLog.enabled": "true", "eventLog.dir": tmp_path, "eventLog.compress": "false"}
    flags = [word for name, value in settings.items() for word in ("--conf", f"spark.{name}={value}")]
    flags += ["--properties-file", ROOT / "conf" / "standalone.conf", "--executor-cores", 1]
    run(cluster.submit[0], *flags, *cluster.submit[1:], *change.command, tmp_path / "out")
    assert any('"Speculative":true' in log.read_text() for log in tmp_path.glob("eventlog*/events*"))
    assert_same_change(tmp_path / "out", change.local)
    assert not (tmp_path / "out" / ".aot-work").exists()


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fit")
    source, hidden = np.random.default_rng(0).normal(size=(2, 20_000, 2))
    for name, points in (("source", source), ("target", hidden + np.tanh(2 * hidden))):
        np.savetxt(folder / f"{name}.csv", points, delimiter=",", header="a,b", comments="")
    command = ["fit", "--source", folder / "source.csv", "--target", folder / "target.csv", "--model"]
    stages = run(AOT, *command, folder / "local").stderr.count("Training")
    model = json.loads((folder / "local" / "model.json").read_text())
    return SimpleNamespace(command=command, model=model, stages=stages)


def test_fit_outlives_its_driver_and_then_an_executor(cluster, fit, tmp_path):
    model = tmp_path / "model"
    with started(*cluster.submit, *fit.command, model) as job:
        await_file(job, model, ".aot-work/work/*.json")
        job.process.kill()
    assert not (model / "_SUCCESS").exists()
    assert "--seed" in run(AOT, *fit.command, model, "--resume", "--seed", 5, status=2).stderr
    resumed = resume_and_lose_an_executor(cluster, [*fit.command, model], "Finishing the map")
    assert resumed.count("Training") < fit.stages
    assert json.loads((model / "model.json").read_text()) == fit.model
    assert summary(model)["kernel"]["executors"] == ["vector"]
