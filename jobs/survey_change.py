"""A DAG for Airflow 3.2 or newer that compares each new survey epoch with the one before it, and adds it to
the site's series.

It is set up through the environment: see `Site`, and docs/clusters.md.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
from collections.abc import Collection, Iterable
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
YEAR_LAST = re.compile(r"(?<!\d)(\d\d?)[-_.](\d\d?)[-_.](\d{4})(?!\d)")
Pair = dict[str, str]


def url(path: Path) -> str:
    """Without a scheme, a Hadoop cluster looks for a path in HDFS. Hadoop wants no percent-encoding."""
    return f"file://{path}"


def read_json(file: Path) -> Any:
    return json.loads(file.read_text(encoding="utf-8"))


def write_json(file: Path, content: dict[str, Any]) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(f".{uuid4()}")
    draft.write_text(json.dumps({"version": 1, **content}, indent=2) + "\n", encoding="utf-8")
    draft.replace(file)


def beside(result: Path, what: str) -> Path:
    """A record of ours: a result's own folder holds only what the job wrote."""
    return result.with_name(f"{result.name}.{what}")


def by_number(name: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name)


def changed_volume(volumes: dict[str, Any], objects: float) -> float:
    """Leaves and branches differ between any two scans, so the total would always raise the alarm."""
    return float(max((volumes.get("ground") or volumes)["changed"], objects))


def solid_volume(result: Path) -> float:
    """Of the objects but vegetation. Buildings and rock faces are not in the ground's figures."""
    found = [feature["properties"] for feature in read_json(result / "objects.geojson")["features"]]
    return float(sum(one["volume"] for one in found if one["kind"] != "moved" and one["type"] != "vegetation"))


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
    unknown_limit: float = float(os.environ.get("AOT_UNKNOWN_LIMIT", 0.2))
    align: str = os.environ.get("AOT_ALIGN", "").lower()
    fail_when_flagged: bool = os.environ.get("AOT_FAIL_WHEN_FLAGGED", "").lower() == "true"
    keeps_series: bool = os.environ.get("AOT_SERIES", "").lower() != "false"
    series_motion_limit: float = float(os.environ.get("AOT_SERIES_MOTION_LIMIT", inf))
    series_volume_limit: float = float(os.environ.get("AOT_SERIES_VOLUME_LIMIT", inf))
    series_rate_limit: float = float(os.environ.get("AOT_SERIES_RATE_LIMIT", inf))

    def epochs(self) -> list[str]:
        """Oldest first: by name, with runs of digits read as numbers, and a date's year first."""
        folder = self.folder / "epochs"
        if not folder.is_dir():
            raise AirflowFailException(f"{folder} is not a folder. Set AOT_SITE to the folder that holds epochs/.")
        names = [path.name for path in folder.iterdir() if path.is_dir() and path.name[0] not in "._"]
        dates = [found for name in names if (found := YEAR_LAST.search(name))]
        orders = {
            tuple(sorted(names, key=lambda name: by_number(YEAR_LAST.sub(rf"\3-\{month}-\{3 - month}", name))))
            for month in (1, 2)
            if all(int(date[month]) <= 12 for date in dates)
        }
        if len(orders) != 1:
            raise AirflowFailException(f"The order of the dates in {folder} is in doubt. Put the year first.")
        return list(orders.pop())

    def usable_epochs(self) -> list[str]:
        """Without those that were refused, until their delivery or the settings change."""
        refused = {
            record["epoch"]
            for record in map(read_json, self.folder.glob("results/*_to_*.refused.json"))
            if (record["delivery"], record["settings"]) == (self.delivery(record["delivery"]), self.settings())
        }
        return [name for name in self.epochs() if name not in refused]

    def files(self, name: str) -> dict[str, os.stat_result]:
        walk = os.walk(self.epoch(name), followlinks=True)
        paths = sorted(Path(folder, file) for folder, _, files in walk for file in files if file[0] not in "._")
        return {str(path.relative_to(self.epoch(name))): path.stat() for path in paths if path.exists()}

    def delivery(self, names: Iterable[str]) -> dict[str, str]:
        """A fingerprint of each epoch, from its files' names, sizes and dates."""
        listings = {
            name: [(file, about.st_size, about.st_mtime_ns) for file, about in self.files(name).items()]
            for name in names
        }
        return {name: hashlib.sha256(json.dumps(files).encode()).hexdigest() for name, files in listings.items()}

    def is_current(self, record: Path, names: Collection[str]) -> bool:
        """Whether a record is of these epochs as they are now. One from before there were fingerprints has its date."""
        if not record.exists():
            return False
        if (delivery := read_json(record).get("delivery")) is not None:
            return bool(delivery == self.delivery(names))
        return all(about.st_mtime <= record.stat().st_mtime for name in names for about in self.files(name).values())

    def is_published(self, pair: Pair) -> bool:
        return self.is_current(self.place("published", pair) / "status.json", pair.values())

    def epoch(self, name: str) -> Path:
        return self.folder.absolute() / "epochs" / name

    def place(self, kind: str, pair: Pair) -> Path:
        return self.folder.absolute() / kind / f"{pair['before']}_to_{pair['after']}"

    def series(self, kind: str) -> Path:
        return self.folder.absolute() / kind / "series"

    def spark_property(self, name: str) -> str | None:
        """What the properties file that spark-submit will read says of it."""
        defaults = os.environ.get("SPARK_CONF_DIR") or f"{os.environ.get('SPARK_HOME', '')}/conf"
        file = Path(self.spark_properties or f"{defaults}/spark-defaults.conf")
        text = file.read_text(encoding="utf-8", errors="replace") if file.is_file() else ""
        values = re.findall(rf"^\s*{re.escape(name)}[ \t=:]+(\S+)", text, re.MULTILINE)
        return values[-1] if values else None

    def settings(self) -> str:
        text = Path(self.config).read_bytes() if self.config and Path(self.config).is_file() else b""
        return hashlib.sha256(self.align.encode() + text).hexdigest()

    def config_flags(self) -> list[str]:
        """The driver may run on another machine, so it reads a copy of the settings in the site's folder."""
        align = {"": [], "true": ["--align"], "false": ["--no-align"]}.get(self.align)
        if align is None:
            raise AirflowFailException(f"AOT_ALIGN is true, false or not set, and not '{self.align}'.")
        if not self.config:
            return align
        if not Path(self.config).is_file():
            raise AirflowFailException(f"AOT_CONFIG names {self.config}, which is not a file on this worker.")
        copy = self.folder.absolute() / ".settings" / Path(self.config).name
        copy.parent.mkdir(exist_ok=True)
        Path(shutil.copyfile(self.config, copy.with_name(f".{uuid4()}"))).replace(copy)
        return [*align, f"--config={copy}"]

    def concerns(self, summary: dict[str, Any], objects: float = 0) -> list[str]:
        """Why someone should look at a result."""
        volumes, motion = summary["volumes"], summary["motion"]["largest"]
        counts, left_out = summary["counts"]["before"], summary["strays"]["before"] + summary["other_classes"]["before"]
        unknown = (counts["unknown"] - left_out) / max(1, sum(counts.values()) - left_out)
        found = {
            f"the ground moved by up to {motion:.2f} m (limit {self.motion_limit:g})": motion > self.motion_limit,
            f"{changed_volume(volumes, 0):.0f} m3 changed on the ground, {objects:.0f} m3 in objects but vegetation and"
            f" {volumes['changed']:.0f} m3 in all (limit {self.volume_limit:g})": changed_volume(volumes, objects)
            > self.volume_limit,
            f"coverage was lost: {unknown:.0%} of the earlier epoch was not seen again"
            f" (limit {self.unknown_limit:.0%})": unknown > self.unknown_limit,
            f"{len(summary['skipped_tiles'])} damaged tiles were left out": bool(summary["skipped_tiles"]),
            "the solver did not converge": summary["status"] != "done",
        }
        return [reason for reason, holds in found.items() if holds]

    def series_concerns(self, summary: dict[str, Any], known: list[str], objects: float = 0) -> list[str]:
        """Why someone should look at the series. The faults of known epochs have been told before."""
        last = [epoch["since_first"] for epoch in summary["epochs"] if epoch["since_first"]][-1]
        rate = f"m per {summary['time_unit']}"
        figures = [
            ("the ground has moved by up to", last["motion"]["largest"], "m", self.series_motion_limit),
            ("cut and fill have reached", changed_volume(last["volumes"], objects), "m3", self.series_volume_limit),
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
        self._deploy_mode = extra.get("deploy-mode") or SITE.spark_property("spark.submit.deployMode")
        if (connection.host or "").startswith("k8s") and not extra.get("namespace"):
            # The hook needs it to delete the driver's pod with the task.
            self.conf = {"spark.kubernetes.namespace": SITE.spark_property("spark.kubernetes.namespace") or "default"}
        if connection.host == "yarn" and self._deploy_mode == "cluster":
            # A retry can find its running application again only through the resource manager.
            self.durable = self._yarn_track_via_rm_api = bool(extra.get("yarn_resourcemanager_webapp_address"))
            for argument in self.application_args or []:
                if found := EXPANDED_BY_YARN.search(argument):
                    raise AirflowFailException(f"YARN would not pass on the {found[0]} in {argument}. Rename it.")
        super().execute(context)

    def submit(self, context: Any, out: Path, names: Collection[str], *arguments: str) -> None:
        """Runs a command on these epochs. If it refuses them, the reason is written beside `out`."""
        delivery, said = SITE.delivery(names), beside(out, f"{self.task_id.rpartition('.')[2]}.said")
        out.parent.mkdir(exist_ok=True)
        said.unlink(missing_ok=True)
        self.application_args = [arguments[0], f"--refusal={said}", *arguments[1:]]
        try:
            AotOperator.execute(self, context)
        except (AirflowException, RuntimeError) as failure:
            if not said.exists():
                raise
            reason = said.read_text(encoding="utf-8").strip()
            said.unlink()
            if reason.startswith(("Another run", "Cannot ")):  # no fault of the delivery's
                raise
            blamed = [name for name in names if f"{SITE.epoch(name)}/" in reason] or list(names)
            record = {"epoch": blamed[-1], "reason": reason, "delivery": delivery, "settings": SITE.settings()}
            write_json(beside(out, "refused.json"), record)
            raise AirflowFailException(reason) from failure

    def produce(self, context: Any, out: Path, names: Collection[str], *arguments: str) -> None:
        """The same for a command that writes `out`, beside which it records the delivery that it read."""

        def written() -> int | None:
            return (out / COMPLETE).stat().st_mtime_ns if (out / COMPLETE).exists() else None

        delivery, earlier = SITE.delivery(names), written()
        try:
            self.submit(context, out, names, *arguments, f"--out={url(out)}", *SITE.config_flags())
        except (AirflowException, RuntimeError):
            # Exit status 3 leaves a complete result that says it did not converge, which `flag` reports.
            if written() in (None, earlier):
                raise
        if written() in (None, earlier):
            raise AirflowException(f"Spark reported success, but {out} is not complete. Do all machines mount it?")
        write_json(beside(out, "delivery.json"), {"delivery": delivery})
        beside(out, "refused.json").unlink(missing_ok=True)


class PairOperator(AotOperator):
    template_fields = (*SparkSubmitOperator.template_fields, "pair")

    def __init__(self, *, pair: Any, **kwargs: Any) -> None:
        super().__init__(name=f"adaptive-ot {kwargs['task_id']}", **kwargs)
        self.pair = pair

    def epochs(self) -> tuple[str, str]:
        names = self.pair["before"], self.pair["after"]
        if not set(names) <= set(SITE.usable_epochs()):
            raise AirflowSkipException("One of the two has been refused. The next run goes round it.")
        return names


class CheckOperator(PairOperator):
    """Runs `info` on the later epoch, which decodes every tile."""

    def execute(self, context: Any) -> None:
        names = self.epochs()
        self.submit(context, SITE.place("results", self.pair), names, "info", url(SITE.epoch(names[1])))


class ChangeOperator(PairOperator):
    """Runs `change` on a pair unless its result is complete and of this delivery. A retry resumes."""

    def execute(self, context: Any) -> None:
        out, (before, after) = SITE.place("results", self.pair), self.epochs()
        if (out / COMPLETE).exists() and SITE.is_current(beside(out, "delivery.json"), (before, after)):
            self.log.info("%s is already complete", out)
            return
        flags = [f"--before={url(SITE.epoch(before))}", f"--after={url(SITE.epoch(after))}", "--overwrite"]
        flags += ["--resume"] if context["ti"].try_number > 1 else []
        self.produce(context, out, (before, after), "change", *flags)


class SeriesOperator(AotOperator):
    """Runs `series`, which itself compares only what is new and goes on after a failure."""

    template_fields = (*SparkSubmitOperator.template_fields, "epochs")

    def __init__(self, *, epochs: Any, **kwargs: Any) -> None:
        super().__init__(name="adaptive-ot series", **kwargs)
        self.epochs = epochs

    def execute(self, context: Any) -> None:
        epochs = [f"--epochs={url(SITE.epoch(name))}" for name in self.epochs]
        self.produce(context, SITE.series("results"), self.epochs, "series", *epochs, "--skip-bad-epochs")


def copy_for_readers(result: Path, published: Path, about: dict[str, Any], concerns: list[str]) -> None:
    """Copies what people read, and writes status.json last."""
    published.mkdir(parents=True, exist_ok=True)
    for name in ("report.html", "summary.json", "objects.geojson"):
        Path(shutil.copyfile(result / name, published / ".draft")).replace(published / name)
    delivery = read_json(beside(result, "delivery.json"))
    write_json(published / "status.json", {**about, "flagged": bool(concerns), "reasons": concerns, **delivery})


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
    pairs = [{"before": before, "after": after} for before, after in pairwise(SITE.usable_epochs())]
    waiting = [pair for pair in pairs if not SITE.is_published(pair)]
    if not waiting:
        raise AirflowSkipException("There is no new or corrected epoch.")
    return waiting


@task.sensor(mode="reschedule", poke_interval=min(60, SITE.wait_seconds), timeout=SITE.wait_seconds, soft_fail=True)
def wait_for_delivery(pair: Pair) -> bool:
    """Skips when its time is up: the next run waits again."""
    return all((SITE.epoch(name) / COMPLETE).exists() for name in pair.values())


@task
def publish(pair: Pair) -> list[str]:
    result = SITE.place("results", pair)
    concerns = SITE.concerns(read_json(result / "summary.json"), solid_volume(result))
    copy_for_readers(result, SITE.place("published", pair), pair, concerns)
    return concerns


@task(outlets=[FLAGGED])
def flag(pair: Pair, concerns: list[str]) -> None:
    raise_flag(SITE.place("published", pair), pair, concerns)


@task(trigger_rule="all_done")
def find_series() -> list[str]:
    """The epochs of the published pairs, so that a delivery which is late or refused holds up no other."""
    known = published_epochs()
    ready = set(known)
    for before, after in pairwise(SITE.usable_epochs()):
        if SITE.is_published({"before": before, "after": after}):
            ready |= {before, after}
    epochs = [name for name in SITE.epochs() if name in ready]
    unchanged = set(epochs) <= set(known) and SITE.is_current(SITE.series("published") / "status.json", epochs)
    arriving = not all((SITE.epoch(name) / COMPLETE).exists() for name in epochs)
    if not SITE.keeps_series or len(epochs) < 2 or unchanged or arriving:
        raise AirflowSkipException("There is no new epoch for the series.")
    return epochs


@task
def publish_series(epochs: list[str]) -> list[str]:
    result = SITE.series("results")
    concerns = SITE.series_concerns(read_json(result / "summary.json"), published_epochs(), solid_volume(result))
    copy_for_readers(result, SITE.series("published"), {"epochs": list(epochs)}, concerns)
    return concerns


@task(outlets=[FLAGGED])
def flag_series(epochs: list[str], concerns: list[str]) -> None:
    raise_flag(SITE.series("published"), {"before": epochs[0], "after": epochs[-1]}, concerns)


@task_group
def compare(pair: Any) -> Any:
    # Folder names travel as XCom values, which Airflow does not render as templates.
    check = CheckOperator(task_id="check_tiles", pair=pair)
    change = ChangeOperator(
        task_id="change",
        pair=pair,
        retries=2,
        retry_delay=timedelta(seconds=SITE.retry_seconds),
        max_active_tis_per_dag=1,
    )
    concerns: Any = publish(pair)
    wait_for_delivery(pair) >> check >> change >> concerns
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
