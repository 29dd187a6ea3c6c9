"""`change` on a standalone cluster on loopback: two one-core executors beside one.

Each worker is held to a core of its own. Otherwise a lone executor would compile and collect garbage on the idle one.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
from pathlib import Path

from benchmarks import harness


def pin_workers(cluster: int) -> None:
    """The executors that a worker starts inherit its core."""
    workers = harness.measure(["pgrep", "-P", cluster, "-f", "deploy.worker.Worker"]).output.split()
    for worker, core in zip(workers, sorted(os.sched_getaffinity(0))[:2], strict=True):
        for thread in Path(f"/proc/{worker}/task").iterdir():
            os.sched_setaffinity(int(thread.name), {core})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=20, help="the village scene, K by K times (default: 20)")
    repeat = parser.parse_args().repeat
    surveys = harness.tool("surveys")
    seconds = []
    with harness.scratch() as folder:
        surveys.save(surveys.mirrored(surveys.plant("village", "slide", 0), repeat), folder)
        change = ["change", "--before", folder / "before", "--after", folder / "after", "--out", folder / "out"]
        cluster = subprocess.Popen([harness.ROOT / "scripts" / "cluster", folder], stdout=subprocess.PIPE, text=True)
        try:
            assert cluster.stdout is not None
            master = cluster.stdout.readline().strip()
            pin_workers(cluster.pid)
            for executors in (1, 2):
                submit = ["spark-submit", "--master", master, "--total-executor-cores", executors]
                submit += ["--executor-memory", "3g", "--conf", "spark.executor.extraJavaOptions=-XX:+UseSerialGC"]
                jar = harness.ROOT / "target" / "adaptive-ot.jar"
                run = harness.measure([*submit, jar, *change, "--overwrite"], {"SPARK_LOCAL_IP": "127.0.0.1"})
                summary = json.loads((folder / "out" / "summary.json").read_text())
                seconds.append({**summary["timings"], "The whole process": run.seconds})
        finally:
            cluster.terminate()
            cluster.wait()
    one, two = seconds
    whole = two["The whole process"]
    harness.table(
        f"change on {sum(summary['points'].values()):,} points",
        ["Stage", "One executor (s)", "Two executors (s)", "Speed-up"],
        [(stage, one[stage], two[stage], one[stage] / two[stage]) for stage in one if two[stage] > 0.2 * whole],
    )


if __name__ == "__main__":
    main()
