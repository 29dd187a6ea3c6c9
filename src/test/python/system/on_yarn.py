"""The built jar in cluster mode on a real YARN with HDFS, on loopback. scripts/yarn-check runs this; CI does not."""

import json
import os
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pyspark
import pytest
from support import JAR, ROOT, assert_same_change, class_path, environment, run, started, summary, write_epoch

PROJECT = ROOT / "src" / "test" / "projects" / "yarn"
JAVA = ["java", f"@{ROOT / 'conf' / 'jvm.options'}", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
LOOPBACK = {"0100007F", "0000000000000000FFFF00000100007F", "00000000000000000000000001000000"}
ON_EXECUTORS = "--conf=spark.adaptiveot.maxDriverPoints=0"


def listening(pid):
    """The addresses at which a process accepts connections, as Linux writes them."""
    sockets = {os.path.basename(os.path.realpath(link)) for link in Path(f"/proc/{pid}/fd").iterdir()}
    rows = [row.split() for kind in ("tcp", "tcp6") for row in Path(f"/proc/net/{kind}").read_text().splitlines()[1:]]
    return {row[1].split(":")[0] for row in rows if row[3] == "0A" and f"socket:[{row[9]}]" in sockets}


@pytest.fixture(scope="module")
def yarn(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hadoop")
    libraries = class_path(PROJECT, folder)
    sizes = {"driver.memory": "1g", "executor.memory": "1g", "executor.instances": 1, "executor.cores": 1}
    sizes |= {"yarn.jars": f"local:{Path(pyspark.__file__).parent}/jars/*", "ui.enabled": "false"}
    sizes |= {f"{role}.defaultJavaOptions": "-XX:TieredStopAtLevel=1" for role in ("driver", "executor")}
    sizes |= {"yarn.appMasterEnv.SPARK_LOCAL_IP": "127.0.0.1", "executorEnv.SPARK_LOCAL_IP": "127.0.0.1"}
    sizes |= {"yarn.am.waitTime": "600s"}
    settings = folder / "yarn.conf"
    shipped = (ROOT / "conf" / "yarn.conf").read_text()
    settings.write_text(shipped + "".join(f"spark.{name} {value}\n" for name, value in sizes.items()))
    site = folder / "site"
    site.mkdir()
    env = {"HADOOP_CONF_DIR": str(site)}

    def submit(*arguments, flags=(), status=0):
        return run("spark-submit", "--properties-file", settings, *flags, JAR, *arguments, env=env, status=status)

    def hdfs(*arguments):
        run(*JAVA, "-cp", f"{libraries}:{site}", "org.apache.hadoop.fs.FsShell", *arguments)

    with started(*JAVA, "-cp", libraries, PROJECT / "LoopbackHadoop.java", folder) as hadoop:
        hadoop.await_line("Hadoop is ready")
        addresses = listening(hadoop.process.pid)
        assert addresses and addresses <= LOOPBACK
        yield SimpleNamespace(submit=submit, hdfs=hdfs, env=env, settings=settings)


def locally(*arguments):
    run("spark-submit", JAR, *arguments)


@pytest.fixture(scope="module")
def inputs(yarn, tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    write_epoch(folder / "before", 1, side=60)
    write_epoch(folder / "after", 2, side=60, shed=True, shift=(0.3, -0.2, 0.1))
    source = np.random.default_rng(0).normal(size=(2, 1000))
    for name, values in (("source", source[0]), ("target", 2 * source[1] + 5)):
        np.savetxt(folder / f"{name}.csv", values, header="v", comments="")
    yarn.hdfs("-put", folder, "/in")
    return folder


@pytest.mark.parametrize("flags", [(), (ON_EXECUTORS,)], ids=["driver", "executors"])
def test_fit_gives_the_local_model(yarn, inputs, tmp_path, flags):
    if not (inputs / "model").exists():
        locally("fit", f"--source={inputs}/source.csv", f"--target={inputs}/target.csv", f"--model={inputs}/model")
    model = f"/{tmp_path.name}"
    yarn.submit("fit", "--source=/in/source.csv", "--target=hdfs:///in/target.csv", f"--model={model}", flags=flags)
    yarn.hdfs("-get", model, tmp_path / "model")
    assert (tmp_path / "model" / "model.json").read_text() == (inputs / "model" / "model.json").read_text()
    assert bool(summary(tmp_path / "model")["kernel"]["executors"]) == bool(flags)


@pytest.mark.parametrize("flags", [(), (ON_EXECUTORS,)], ids=["driver", "executors"])
def test_change_gives_the_local_result(yarn, inputs, tmp_path, flags):
    if not (inputs / "local").exists():
        locally("change", f"--before={inputs}/before", f"--after={inputs}/after", f"--out={inputs}/local")
    out = f"/{tmp_path.name}"
    yarn.submit("change", "--before=/in/before", "--after=hdfs:///in/after", f"--out={out}", flags=flags)
    yarn.hdfs("-get", out, tmp_path / "out")
    assert_same_change(tmp_path / "out", inputs / "local")


def test_bad_input_fails_the_application_and_tells_the_submitter(yarn):
    said = yarn.submit("info", "/nowhere.las", status=1).stderr
    assert re.search(r"Exit status 2\. error: .*nowhere\.las", said) and "final status: FAILED" in said


def test_the_dag_publishes_a_pair_and_the_series(yarn, tmp_path):
    for seed, name in enumerate(("survey 1", "survey 2 $(touch ran); 'a'")):
        (write_epoch(tmp_path / "epochs" / name, seed, side=60, shed=seed == 1) / "_SUCCESS").touch()
    env = {
        **yarn.env,
        "AIRFLOW_HOME": str(tmp_path / "airflow"),
        "AIRFLOW__CORE__DAGS_FOLDER": str(ROOT / "jobs"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "AIRFLOW_CONN_SPARK_DEFAULT": json.dumps({"conn_type": "spark", "host": "yarn"}),
        "AOT_SITE": str(tmp_path),
        "AOT_JAR": f"local://{JAR}",
        "AOT_CONFIG": str(ROOT / "jobs" / "airborne.conf"),
        "AOT_SPARK_PROPERTIES": str(yarn.settings),
        "AOT_RETRY_SECONDS": "0",
    }
    airflow = environment("airflow")
    run(airflow / "airflow", "db", "migrate", env=env)
    done = run(airflow / "python", Path(__file__).with_name("airflow_run.py"), env=env)
    assert '\nSTATES {"run": "success"' in done.stdout, done.stdout[-8000:]
    assert "Identified spark application id" in done.stdout + done.stderr
    (pair,) = tmp_path.glob("published/*_to_*/status.json")
    assert json.loads(pair.read_text())["flagged"]
    assert (tmp_path / "published" / "series" / "status.json").exists()
