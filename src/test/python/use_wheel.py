"""Uses the installed package as a Python programmer would: use_wheel.py BEFORE AFTER RESULT_OF_THE_COMMAND."""

import gc
import html
import json
import pickle
import sys
from pathlib import Path
from unittest import TestCase

import adaptive_ot
import numpy as np

check = TestCase()


def surveys(before, after, expected):
    result = adaptive_ot.change(before, Path(after), "kept")
    assert result.summary["counts"] == json.loads(Path(expected, "summary.json").read_text())["counts"]
    assert result.objects.equals(adaptive_ot.ChangeResult(expected).objects)
    assert abs(result.objects.query("kind == 'appeared'").volume.sum() - 240) < 30
    assert result.objects.rotation.dtype == float and result.objects.columns[-2] == "part_list"
    with check.assertRaisesRegex(adaptive_ot.InputError, "not the folder of a finished series"):
        adaptive_ot.SeriesResult("kept")
    with check.assertRaisesRegex(adaptive_ot.InputError, "The epoch .*nowhere cannot be used"):
        adaptive_ot.series([before, "nowhere"], "series")
    assert html.escape(result.report) in result._repr_html_()

    # Shuffled rows, with an index and a column of text, beside a plain array.
    table = result.after[["x", "y", "z"]].sample(frac=1, random_state=0).assign(name="007", distance=-1)
    passing = adaptive_ot.change(result.before[["x", "y", "z"]].to_numpy(), table, crs="EPSG:32633")
    again = passing.after
    assert again.index.equals(table.index) and (again.name == "007").all() and (again.distance_input == -1).all()
    assert (again.change.sort_index() == result.after.change).mean() > 0.995
    assert np.allclose(again[["dx", "dy", "dz"]].median(), [0.3, -0.2, 0.1], atol=0.03)

    folder = passing.path
    del passing
    gc.collect()
    assert not folder.exists() and Path("kept/report.html").exists()

    with check.assertRaisesRegex(adaptive_ot.InputError, "Did you mean --max-shift"):
        adaptive_ot.change(before, after, maxshift=3)
    with check.assertRaisesRegex(adaptive_ot.InputError, r"shape \(n, 3\), not \(3, 9\)"):
        adaptive_ot.change(np.ones((3, 9)), after)
    with check.assertRaisesRegex(adaptive_ot.InputError, "after has a missing or infinite value in row 1"):
        adaptive_ot.change(before, np.ma.masked_equal([[0, 0, 0], [1, 1, -9999]], -9999))

    written = Path("kept/summary.json")
    written.write_text(written.read_text().replace('"done"', '"not_converged"'))
    with check.assertRaises(adaptive_ot.NotConvergedError) as raised:
        adaptive_ot.change(before, after, "kept", resume=True)
    assert not raised.exception.result.converged


def maps():
    source = np.random.default_rng(0).normal(size=(80, 2))
    images = source @ [[2.0, 0.5], [0.5, 1.0]] + [3, -1]  # the gradient of a convex quadratic, so optimal
    target, weights = np.r_[images, [[50, 50]]], np.r_[np.ones(80), 0]
    fitted = pickle.loads(pickle.dumps(adaptive_ot.fit(source, target, gaussians=0, target_weight=weights)))
    assert np.allclose(fitted.transform(source), images, atol=1e-6)
    fitted.save("map")
    halfway = (source + images) / 2
    assert np.allclose(adaptive_ot.OptimalMap.load("map").inverse_transform(halfway, time=0.5), source, atol=1e-6)
    with check.assertRaisesRegex(adaptive_ot.InputError, "takes 2 columns"):
        fitted.transform(source[0])
    strayed = np.r_[source, source[:8] / 10 + 40]
    kept = adaptive_ot.OptimalMap(partial=True).fit(strayed, images).kept(strayed)
    assert kept[:80].mean() > 0.9 and kept[80:].max() < 0.1
    with check.assertWarnsRegex(adaptive_ot.ConvergenceWarning, "did not converge"):
        assert not adaptive_ot.fit(source, images**3, preset="paper", layers=2, sweeps=1, steps=1).converged_


if __name__ == "__main__":
    surveys(*sys.argv[1:])
    maps()
    print("the wheel works")
