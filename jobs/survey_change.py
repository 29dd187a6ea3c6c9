"""A DAG for Airflow 3.2 or newer that compares each new survey epoch with the one before it, and adds it to
the site's series.

It is set up through the environment: see `Site`, and docs/clusters.md.
"""

from __future__ import annotations

import json
import os
import re
import shutil
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from itertools import pairwise
from math import inf
from pathlib import Path
from typing import Any
from uuid import uuid4

from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator
from airflow.sdk import Asset, BaseHook, dag, get_current_context, task, task_group
from airflow.sdk.exceptions import AirflowException, AirflowFailException, AirflowSkipException

COMPLETE = "_SUCCESS"
FLAGGED = Asset("survey_flagged")
# YARN or its shell would replace these in the command that starts a driver.
EXPANDED_BY_YARN = re.compile(r"`|\{\{|}}|<CPS>|<LOG_DIR>|<ADD_OPENS>")
Pair = dict[str, str]


def url(path: Path) -> str:
    """Without a scheme, a Hadoop cluster looks for a path in HDFS. Hadoop wants no percent-encoding."""
    return f"file://{path}"


@dataclass(frozen=True)
class Site:
    """One surveyed site: a folder with epochs/, results/ and published/, and how to treat it."""

    folder: Path = Path(os.environ.get("AOT_SITE", "/data/site"))
    jar: str = os.environ.get("AOT_JAR", "/opt/adaptive-ot/adaptive-ot.jar")
    connection: str = os.environ.get("AOT_CONNECTION", "spark_default")
    spark_properties: str | None = os.environ.get("AOT_SPARK_PROPERTIES")
    config: str | None = os.environ.get("AOT_CONFIG")
    schedule: str = os.environ.get("AOT_SCHEDULE", "@hourly")
    wait_seconds: float = float(os.environ.get("AOT_WAIT_SECONDS", 3000))
    retry_seconds: float = float(os.environ.get("AOT_RETRY_SECONDS", 300))
    motion_limit: float = float(os.environ.get("AOT_MOTION_LIMIT", 0.25))
    volume_limit: float = float(os.environ.get("AOT_VOLUME_LIMIT", 100))
    fail_when_flagged: bool = os.environ.get("AOT_FAIL_WHEN_FLAGGED", "").lower() == "true"
    keeps_series: bool = os.environ.get("AOT_SERIES", "").lower() != "false"
    series_motion_limit: float = float(os.environ.get("AOT_SERIES_MOTION_LIMIT", inf))
    series_volume_limit: float = float(os.environ.get("AOT_SERIES_VOLUME_LIMIT", inf))
    series_rate_limit: float = float(os.environ.get("AOT_SERIES_RATE_LIMIT", inf))

    def epochs(self) -> list[str]:
        """Oldest first: by name, with runs of digits read as numbers."""
        folder = self.folder / "epochs"
        if not folder.is_dir():
            raise AirflowFailException(f"{folder} is not a folder. Set AOT_SITE to the folder that holds epochs/.")
        names = (path.name for path in folder.iterdir() if path.is_dir() and path.name[0] not in "._")
        return sorted(names, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))

    def epoch(self, name: str) -> Path:
        return self.folder.absolute() / "epochs" / name

    def place(self, kind: str, pair: Pair) -> Path:
        return self.folder.absolute() / kind / f"{pair['before']}_to_{pair['after']}"

    def series(self, kind: str) -> Path:
        return self.folder.absolute() / kind / "series"

    def deploy_mode(self) -> str | None:
        """What the properties file that spark-submit will read says of it."""
        defaults = os.environ.get("SPARK_CONF_DIR") or f"{os.environ.get('SPARK_HOME', '')}/conf"
        file = Path(self.spark_properties or f"{defaults}/spark-defaults.conf")
        text = file.read_text(encoding="utf-8", errors="replace") if file.is_file() else ""
        modes = re.findall(r"^\s*spark\.submit\.deployMode[ \t=:]+(\w+)", text, re.MULTILINE)
        return modes[-1] if modes else None

    def config_flags(self) -> list[str]:
        """The driver may run on another machine, so it reads a copy of the settings in the site's folder."""
        if not self.config:
            return []
        if not Path(self.config).is_file():
            raise AirflowFailException(f"AOT_CONFIG names {self.config}, which is not a file on this worker.")
        copy = self.folder.absolute() / ".settings" / Path(self.config).name
        copy.parent.mkdir(exist_ok=True)
        Path(shutil.copyfile(self.config, copy.with_name(f".{uuid4()}"))).replace(copy)
        return [f"--config={copy}"]

    def concerns(self, summary: dict[str, Any]) -> list[str]:
        """Why someone should look at a result."""
        motion, volume = summary["motion"]["largest"], summary["volumes"]["changed"]
        found = {
            f"the ground moved by up to {motion:.2f} m (limit {self.motion_limit:g})": motion > self.motion_limit,
            f"{volume:.0f} m3 changed (limit {self.volume_limit:g})": volume > self.volume_limit,
            "the solver did not converge": summary["status"] != "done",
        }
        return [reason for reason, holds in found.items() if holds]

    def series_concerns(self, summary: dict[str, Any], known: list[str]) -> list[str]:
        """Why someone should look at the series. The faults of known epochs have been told before."""
        last = [epoch["since_first"] for epoch in summary["epochs"] if epoch["since_first"]][-1]
        rate = f"m per {summary['time_unit']}"
        figures = [
            ("the ground has moved by up to", last["motion"]["largest"], "m", self.series_motion_limit),
            ("cut and fill have reached", last["volumes"]["changed"], "m3", self.series_volume_limit),
            ("the ground now changes by up to", summary["latest_rate"]["high"], rate, self.series_rate_limit),
        ]
        return [
            f"{what} {value:g} {unit} (limit {limit:g})" for what, value, unit, limit in figures if value > limit
        ] + [
            f"the epoch {epoch['name']} is {epoch['status']}"
            for epoch in summary["epochs"]
            if epoch["status"] != "done" and epoch["name"] not in known
        ]


SITE = Site()


class AotOperator(SparkSubmitOperator):
    """Submits the jar, and never to YARN merely because the connection is missing."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(
            application=SITE.jar,
            java_class="org.adaptiveot.cli.Main",  # Spark cannot read the manifest of a local:// jar
            conn_id=SITE.connection,
            properties_file=SITE.spark_properties,
            **kwargs,
        )

    def execute(self, context: Any) -> None:
        try:
            connection = BaseHook.get_connection(SITE.connection)
        except AirflowException as missing:
            raise AirflowFailException(
                f"Airflow has no Spark connection '{SITE.connection}'. Add one with the master as its host: "
                f"airflow connections add {SITE.connection} --conn-type spark --conn-host spark://HOST:7077"
            ) from missing
        extra = connection.extra_dejson
        # Only a hook that knows of cluster mode stops the driver with the task, and reads a pod's exit code.
        self._deploy_mode = extra.get("deploy-mode") or SITE.deploy_mode()
        if connection.host == "yarn" and self._deploy_mode == "cluster":
            # A retry can find its running application again only through the resource manager.
            self.durable = self._yarn_track_via_rm_api = bool(extra.get("yarn_resourcemanager_webapp_address"))
            for argument in self.application_args or []:
                if found := EXPANDED_BY_YARN.search(argument):
                    raise AirflowFailException(f"YARN would not pass on the {found[0]} in {argument}. Rename it.")
        super().execute(context)


class ChangeOperator(AotOperator):
    """Runs `change` on a pair unless its result is complete. A retry resumes."""

    template_fields = (*SparkSubmitOperator.template_fields, "pair")

    def __init__(self, *, pair: Any, **kwargs: Any) -> None:
        super().__init__(name="adaptive-ot change", **kwargs)
        self.pair = pair

    def execute(self, context: Any) -> None:
        out = SITE.place("results", self.pair)
        if (out / COMPLETE).exists():
            self.log.info("%s is already complete", out)
            return
        self.application_args = [
            "change",
            f"--before={url(SITE.epoch(self.pair['before']))}",
            f"--after={url(SITE.epoch(self.pair['after']))}",
            f"--out={url(out)}",
            *SITE.config_flags(),
            *(["--resume"] if context["ti"].try_number > 1 else []),
        ]
        try:
            super().execute(context)
        except (AirflowException, RuntimeError):
            # Exit status 3 leaves a complete result that says it did not converge, which `flag` reports.
            if not (out / COMPLETE).exists():
                raise
        if not (out / COMPLETE).exists():
            raise AirflowException(f"Spark reported success, but {out} is not complete. Do all machines mount it?")


class SeriesOperator(AotOperator):
    """Runs `series`, which itself compares only what is new and goes on after a failure."""

    template_fields = (*SparkSubmitOperator.template_fields, "epochs")

    def __init__(self, *, epochs: Any, **kwargs: Any) -> None:
        super().__init__(name="adaptive-ot series", **kwargs)
        self.epochs = epochs

    def execute(self, context: Any) -> None:
        out = SITE.series("results")
        epochs = [f"--epochs={url(SITE.epoch(name))}" for name in self.epochs]
        self.application_args = ["series", *epochs, f"--out={url(out)}", "--skip-bad-epochs", *SITE.config_flags()]
        try:
            super().execute(context)
        except (AirflowException, RuntimeError):
            # As with `change`, exit status 3 leaves a complete result.
            if not self.is_complete(out):
                raise
        if not self.is_complete(out):
            raise AirflowException(f"Spark reported success, but {out} is not complete. Do all machines mount it?")

    def is_complete(self, out: Path) -> bool:
        held = read_json(out / "summary.json")["epochs"] if (out / COMPLETE).exists() else []
        return [epoch["name"] for epoch in held] == list(self.epochs)


def read_json(file: Path) -> Any:
    return json.loads(file.read_text(encoding="utf-8"))


def copy_for_readers(result: Path, published: Path, about: dict[str, Any], concerns: list[str]) -> None:
    """Copies what people read, and writes status.json last."""
    published.mkdir(parents=True, exist_ok=True)
    for name in ("report.html", "summary.json", "objects.geojson"):
        Path(shutil.copyfile(result / name, published / ".draft")).replace(published / name)
    status = {"version": 1, **about, "flagged": bool(concerns), "reasons": concerns}
    (published / ".draft").write_text(json.dumps(status, indent=2) + "\n", encoding="utf-8")
    (published / ".draft").replace(published / "status.json")


def raise_flag(published: Path, about: dict[str, Any], concerns: list[str]) -> None:
    """Skips its task while all is quiet. Otherwise it updates an asset that other DAGs can be scheduled on."""
    if not concerns:
        raise AirflowSkipException("Nothing passed a limit.")
    report = str(published / "report.html")
    message = f"FLAGGED: {'; '.join(concerns)}. See {report}"
    if SITE.fail_when_flagged:
        raise AirflowFailException(message)
    print(message)
    get_current_context()["outlet_events"][FLAGGED].extra = {**about, "reasons": list(concerns), "report": report}


def published_epochs() -> list[str]:
    status = SITE.series("published") / "status.json"
    return read_json(status)["epochs"] if status.exists() else []


@task
def find_pairs() -> list[Pair]:
    pairs = [{"before": before, "after": after} for before, after in pairwise(SITE.epochs())]
    waiting = [pair for pair in pairs if not (SITE.place("published", pair) / "status.json").exists()]
    if not waiting:
        raise AirflowSkipException("There is no new epoch.")
    return waiting


@task.sensor(mode="reschedule", poke_interval=min(60, SITE.wait_seconds), timeout=SITE.wait_seconds, soft_fail=True)
def wait_for_delivery(pair: Pair) -> bool:
    """Skips when its time is up: the next run waits again."""
    return all((SITE.epoch(name) / COMPLETE).exists() for name in pair.values())


@task
def check_arguments(pair: Pair) -> list[str]:
    return ["info", url(SITE.epoch(pair["after"]))]


@task
def publish(pair: Pair) -> list[str]:
    result = SITE.place("results", pair)
    concerns = SITE.concerns(read_json(result / "summary.json"))
    copy_for_readers(result, SITE.place("published", pair), pair, concerns)
    return concerns


@task(outlets=[FLAGGED])
def flag(pair: Pair, concerns: list[str]) -> None:
    raise_flag(SITE.place("published", pair), pair, concerns)


@task(trigger_rule="all_done")
def find_series() -> list[str]:
    """The epochs of the published pairs, so that a delivery which is late or refused holds up no other."""
    names, known = SITE.epochs(), published_epochs()
    ready = set(known)
    for before, after in pairwise(names):
        if (SITE.place("published", {"before": before, "after": after}) / "status.json").exists():
            ready |= {before, after}
    epochs = [name for name in names if name in ready]
    if not SITE.keeps_series or len(epochs) < 2 or set(epochs) <= set(known):
        raise AirflowSkipException("There is no new epoch for the series.")
    return epochs


@task
def publish_series(epochs: list[str]) -> list[str]:
    result = SITE.series("results")
    concerns = SITE.series_concerns(read_json(result / "summary.json"), published_epochs())
    copy_for_readers(result, SITE.series("published"), {"epochs": list(epochs)}, concerns)
    return concerns


@task(outlets=[FLAGGED])
def flag_series(epochs: list[str], concerns: list[str]) -> None:
    raise_flag(SITE.series("published"), {"before": epochs[0], "after": epochs[-1]}, concerns)


@task_group
def compare(pair: Any) -> Any:
    # Folder names travel as XCom values, which Airflow does not render as templates.
    arguments = check_arguments(pair)
    check = AotOperator(task_id="check_tiles", name="adaptive-ot info", application_args=arguments)
    change = ChangeOperator(
        task_id="change",
        pair=pair,
        retries=2,
        retry_delay=timedelta(seconds=SITE.retry_seconds),
        max_active_tis_per_dag=1,
    )
    concerns: Any = publish(pair)
    wait_for_delivery(pair) >> arguments
    check >> change >> concerns
    flag(pair, concerns)
    return concerns


@dag(
    schedule=SITE.schedule,
    start_date=datetime(2026, 1, 1, tzinfo=timezone.utc),
    catchup=False,
    max_active_runs=1,
    tags=["adaptive-ot"],
    doc_md=__doc__,
)
def survey_change() -> None:
    epochs: Any = find_series()
    compare.expand(pair=find_pairs()) >> epochs
    series = SeriesOperator(
        task_id="series", epochs=epochs, retries=2, retry_delay=timedelta(seconds=SITE.retry_seconds)
    )
    concerns: Any = publish_series(epochs)
    series >> concerns
    flag_series(epochs, concerns)


survey_change()
