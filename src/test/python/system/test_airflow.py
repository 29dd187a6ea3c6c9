"""The DAG on real Airflow, with real spark-submit."""

import json
import shutil
from pathlib import Path

import pytest
from support import BIN, ENV, JAR, ROOT, environment, run, write_epoch

FIRST, SECOND, THIRD = "survey 9", "survey 10 {{ 1 + 1 }} $(touch ran); 'é'", "survey 11"
CONNECTION = {"AIRFLOW_CONN_SPARK_DEFAULT": json.dumps({"conn_type": "spark", "host": "local[2]"})}


@pytest.fixture(scope="module")
def airflow(tmp_path_factory):
    folder = environment("airflow")
    env = {
        "AIRFLOW_HOME": str(tmp_path_factory.mktemp("airflow")),
        "AIRFLOW__CORE__DAGS_FOLDER": str(ROOT / "jobs"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "AOT_JAR": str(JAR),
        "AOT_CONFIG": str(ROOT / "jobs" / "airborne.conf"),
        "AOT_WAIT_SECONDS": "0.1",
        "AOT_RETRY_SECONDS": "0",
    }
    run(folder / "airflow", "db", "migrate", env=env)

    def once(site, **more):
        script = Path(__file__).with_name("airflow_run.py")
        done = run(folder / "python", script, cwd=site, env={**env, "AOT_SITE": str(site), **more})
        return json.loads(done.stdout.split("\nSTATES")[1].splitlines()[0]), done.stdout + done.stderr

    return once


def deliver(site, name, seed, **scene):
    (write_epoch(site / "epochs" / name, seed, **scene) / "_SUCCESS").touch()


def flaky_spark_submit(folder):
    """A spark-submit that records its calls and loses the first `change`, as a cluster might."""
    folder.mkdir()
    (folder / "spark-submit").write_text(
        f"""#!/bin/sh
echo "$*" >> '{folder}/calls'
if [ "$(grep -c -e --before '{folder}/calls')" = 1 ]; then case "$*" in *--before*) exit 1;; esac; fi
exec '{BIN}/spark-submit' "$@"
"""
    )
    (folder / "spark-submit").chmod(0o755)
    return f"{folder}:{ENV['PATH']}"


def test_it_catches_up_retries_flags_and_then_has_nothing_to_do(airflow, tmp_path):
    deliver(tmp_path, FIRST, 1)
    deliver(tmp_path, SECOND, 2)
    deliver(tmp_path, THIRD, 3, shed=True)
    write_epoch(tmp_path / "epochs" / "survey 12", 4)  # still arriving

    states, log = airflow(
        tmp_path, PATH=flaky_spark_submit(tmp_path / "bin"), AOT_SERIES_VOLUME_LIMIT="50", **CONNECTION
    )
    assert states["run"] == "success", log[-8000:]
    assert states["change"] == states["publish"] == ["success", "success", "skipped"]
    assert states["flag"] == ["skipped", "success", "skipped"]
    calls = [call for call in (tmp_path / "bin" / "calls").read_text().splitlines() if "--before" in call]
    assert sorted("--resume" in call for call in calls) == [False, False, True]
    quiet, flagged = (tmp_path / "published" / name for name in (f"{FIRST}_to_{SECOND}", f"{SECOND}_to_{THIRD}"))
    assert not json.loads((quiet / "status.json").read_text())["flagged"]
    assert "m3 changed" in json.loads((flagged / "status.json").read_text())["reasons"][0]
    assert "How far to trust it" in (flagged / "report.html").read_text()
    series = json.loads((tmp_path / "published" / "series" / "status.json").read_text())
    assert (states["flag_series"], series["epochs"]) == (["success"], [FIRST, SECOND, THIRD])
    assert "cut and fill have reached" in series["reasons"][0]
    assert not (tmp_path / "ran").exists()

    shutil.rmtree(tmp_path / "epochs" / "survey 12")
    written = {path: path.stat().st_mtime_ns for path in tmp_path.glob("*/*_to_*/**/*")}
    states, _ = airflow(tmp_path, **CONNECTION)
    assert (states["run"], states["find_pairs"], states["series"]) == ("success", ["skipped"], ["skipped"])
    assert written == {path: path.stat().st_mtime_ns for path in tmp_path.glob("*/*_to_*/**/*")}


def test_a_missing_connection_fails_the_run_by_name_and_blames_no_epoch(airflow, tmp_path):
    deliver(tmp_path, FIRST, 1)
    deliver(tmp_path, THIRD, 2)
    states, log = airflow(tmp_path)
    assert (states["run"], states["check_tiles"]) == ("failed", ["failed"])
    assert "no Spark connection 'spark_default'" in log
    assert not list(tmp_path.glob("results/*"))


def test_it_goes_round_a_refused_epoch_flags_lost_tiles_and_looks_at_corrections(airflow, tmp_path):
    names = ["06-20-2023", "11-18-2023", "03-15-2024"]
    for seed, name in enumerate(names):
        deliver(tmp_path, name, seed, side=40)
    cut, half = (tmp_path / "epochs" / name for name in names[1:])
    whole = {tile: tile.read_bytes() for tile in (cut / "tile_2.las", half / "tile_0.las", half / "tile_1.las")}
    (cut / "tile_2.las").write_bytes(whole[cut / "tile_2.las"][:-1000])
    for tile in list(whole)[1:]:
        tile.unlink()
    refusal = tmp_path / "results" / f"{names[0]}_to_{names[1]}.refused.json"
    status = tmp_path / "published" / f"{names[0]}_to_{names[2]}" / "status.json"

    states, _ = airflow(tmp_path, AOT_SERIES="false", **CONNECTION)
    assert (states["run"], states["change"]) == ("failed", ["upstream_failed", "skipped"])
    assert "tile_2.las ends after" in json.loads(refusal.read_text())["reason"]

    states, log = airflow(tmp_path, AOT_SERIES="false", **CONNECTION)
    assert (states["run"], states["flag"]) == ("success", ["success"]), log[-8000:]
    assert "coverage was lost" in json.loads(status.read_text())["reasons"][0]

    for tile in list(whole)[1:]:
        tile.write_bytes(whole[tile])
    states, _ = airflow(tmp_path, AOT_SERIES="false", **CONNECTION)
    assert (states["change"], json.loads(status.read_text())["reasons"]) == (["success"], [])

    (cut / "tile_2.las").write_bytes(whole[cut / "tile_2.las"])
    (half / "_SUCCESS").unlink()
    states, _ = airflow(tmp_path, AOT_SERIES="false", **CONNECTION)
    assert states["change"] == ["success", "skipped"] and not refusal.exists()


def test_a_series_that_passes_a_limit_can_fail_the_run(tmp_path):
    since_first = {"motion": {"largest": 0.3}, "volumes": {"changed": 4000, "ground": {"changed": 40}}}
    epochs = [
        {"name": "first", "status": "done", "since_first": None},
        {"name": "told", "status": "skipped", "since_first": None},
        {"name": "last", "status": "done", "since_first": since_first},
        {"name": "foggy", "status": "skipped", "since_first": None},
    ]
    summary = {"epochs": epochs, "time_unit": "day", "latest_rate": {"high": 0.004}}
    env = {
        "AIRFLOW_HOME": str(tmp_path),
        "AIRFLOW__CORE__DAGS_FOLDER": str(ROOT / "jobs"),
        "AOT_SERIES_MOTION_LIMIT": "0.2",
        "AOT_SERIES_VOLUME_LIMIT": "50",
        "AOT_SERIES_RATE_LIMIT": "0.001",
        "AOT_FAIL_WHEN_FLAGGED": "true",
    }
    script = Path(__file__).with_name("airflow_limits.py")
    done = run(environment("airflow") / "python", script, json.dumps(summary), status=1, env=env)
    assert (
        "AirflowFailException: FLAGGED: the ground has moved by up to 0.3 m (limit 0.2); the ground now changes by up"
        " to 0.004 m per day (limit 0.001); the epoch foggy is skipped. See"
    ) in done.stderr


def test_it_submits_to_yarn_and_kubernetes_with_the_shipped_settings(tmp_path):
    """The spark-submit here only records its arguments. scripts/yarn-check runs the DAG on a real YARN."""
    (tmp_path / "spark-submit").write_text(
        """#!/bin/sh
printf '%s\\n' "$@" > "$CASE/arguments"
case $CASE in
  dead_pod) echo "exit code: 2" ;;
  unmounted) ;;
  *) mkdir -p "$CASE/results/a_to_b c"; touch "$CASE/results/a_to_b c/_SUCCESS"; echo "exit code: 0" ;;
esac
"""
    )
    (tmp_path / "spark-submit").chmod(0o755)
    yarn = {"connection": {"host": "yarn"}, "properties": str(ROOT / "conf" / "yarn.conf")}
    pod = {"connection": {"host": "k8s://https://127.0.0.1:1"}, "properties": str(ROOT / "conf" / "kubernetes.conf")}
    cases = {"yarn": yarn, "unmounted": yarn, "braces": {**yarn, "after": "{{x}}"}, "pod": pod, "dead_pod": pod}
    for mode in ("cluster", "client"):
        cases[mode] = {**yarn, "connection": {"host": "yarn", "extra": {"deploy-mode": mode}}}
    env = {
        "PATH": f"{tmp_path}:{ENV['PATH']}",
        "AIRFLOW_HOME": str(tmp_path / "airflow"),
        "AIRFLOW__CORE__DAGS_FOLDER": str(ROOT / "jobs"),
        "AOT_ALIGN": "false",
        "AOT_JAR": "local:///opt/adaptive-ot/adaptive-ot.jar",
        "AOT_CONFIG": str(ROOT / "jobs" / "airborne.conf"),
    }
    script = Path(__file__).with_name("airflow_submit.py")
    done = run(environment("airflow") / "python", script, json.dumps(cases), cwd=tmp_path, env=env)
    endings = json.loads(done.stdout.split("\nENDINGS")[1].splitlines()[0])

    for name, mode in {"yarn": "cluster", "pod": "cluster", "cluster": "cluster", "client": "client"}.items():
        assert endings[name] == "success"
        words = (tmp_path / name / "arguments").read_text().splitlines()
        assert words[words.index("--deploy-mode") + 1] == mode
        assert words[words.index("--class") + 1] == "org.adaptiveot.cli.Main"
        assert f"--after=file://{tmp_path}/{name}/epochs/b c" in words
        copy = Path(words[-1].removeprefix("--config="))
        assert copy.is_relative_to(tmp_path / name) and copy.read_text() == Path(env["AOT_CONFIG"]).read_text()
    assert "spark.kubernetes.namespace=default" in (tmp_path / "pod" / "arguments").read_text()
    assert "--no-align" in (tmp_path / "yarn" / "arguments").read_text().split()
    assert "exit code is: 2" in endings["dead_pod"]
    assert "is not complete" in endings["unmounted"]
    assert "Rename it" in endings["braces"] and not (tmp_path / "braces" / "arguments").exists()
