"""A heap that is too small ends the run with a message."""

import numpy as np
import pytest
from support import AOT, run


@pytest.mark.parametrize("heap", ["100m", "480m"])  # Spark refuses the first, and a window fills the second.
def test_running_out_of_memory_is_named_and_leaves_no_result(tmp_path, heap):
    for seed, name in enumerate(("before", "after")):
        points = np.random.default_rng(seed).uniform(0, [400, 400, 0.05], (1_500_000, 3)).astype("<f4")
        header = "ply\nformat binary_little_endian 1.0\nelement vertex 1500000\n"
        header += "".join(f"property float {axis}\n" for axis in "xyz") + "end_header\n"
        (tmp_path / f"{name}.ply").write_bytes(header.encode() + points.tobytes())
    change = [
        AOT,
        "change",
        "--before",
        tmp_path / "before.ply",
        "--after",
        tmp_path / "after.ply",
        "--quiet",
    ]
    cores = {"AOT_MEMORY": heap, "AOT_JAVA_OPTS": "-Dspark.master=local[4]"}

    failed = run(*change, "--out", tmp_path / "out", status=1, env=cores)

    assert "error: Out of memory." in failed.stderr and "\tat " not in failed.stderr
    assert not (tmp_path / "out" / "summary.json").exists()
