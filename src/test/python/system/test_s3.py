"""Input and output on s3a://, against moto on loopback. Endpoint, region and keys are all given."""

import boto3
import numpy as np
import pytest
from moto.server import ThreadedMotoServer
from support import JAR, ROOT, assert_same_change, class_path, run

KEY, REGION = "testing", "us-east-1"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    endpoint = "http://{}:{}".format(*server.get_host_and_port())
    keys = {"aws_access_key_id": KEY, "aws_secret_access_key": KEY}
    bucket = boto3.resource("s3", REGION, endpoint_url=endpoint, **keys).create_bucket(Bucket="surveys")
    settings = {
        "endpoint": endpoint,
        "endpoint.region": REGION,
        "access.key": KEY,
        "secret.key": KEY,
        "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "path.style.access": "true",
    }
    flags = [f"--conf=spark.hadoop.fs.s3a.{name}={value}" for name, value in settings.items()]
    flags.append("--conf=spark.adaptiveot.maxDriverPoints=0")
    connector = class_path(ROOT / "src" / "test" / "projects" / "s3", tmp_path_factory.mktemp("s3"))

    def submit(*arguments, status=0):
        command = ["spark-submit", "--driver-class-path", connector, *flags, JAR, *arguments]
        return run(*command, status=status, env={"AWS_EC2_METADATA_DISABLED": "true"})

    yield bucket, submit
    server.stop()


def test_change_reads_and_writes_a_bucket(store, small, tmp_path):
    bucket, submit = store
    for tile in (*small.before.iterdir(), *small.after.iterdir()):
        bucket.upload_file(tile, f"{tile.parent.name}/{tile.name}")
    change = ["change", "--before=s3a://surveys/before", "--after=s3a://surveys/after/*.las", "--out=s3a://surveys/out"]
    submit(*change)
    for stored in bucket.objects.filter(Prefix="out/"):
        assert ".aot-work" not in stored.key
        if not stored.key.endswith("/"):
            (tmp_path / stored.key).parent.mkdir(parents=True, exist_ok=True)
            bucket.download_file(stored.key, tmp_path / stored.key)
    assert_same_change(tmp_path / "out", small.local)
    assert "--overwrite" in submit(*change, status=2).stderr


def test_fit_and_apply_read_and_write_a_bucket(store):
    bucket, submit = store
    source = np.random.default_rng(0).normal(size=500)
    for name, values in (("source", source), ("target", 2 * source + 5), ("probe", [0.0, 1.0])):
        bucket.put_object(Key=f"{name}.csv", Body="\n".join(["v", *map(str, values)]))
    at = "s3a://surveys"
    submit("fit", f"--source={at}/source.csv", f"--target={at}/target.csv", f"--model={at}/model")
    submit("apply", f"--model={at}/model", f"--input={at}/probe.csv", f"--output={at}/mapped.csv")
    rows = bucket.Object("mapped.csv").get()["Body"].read().decode().split()
    assert [float(row.split(",")[1]) for row in rows[1:]] == pytest.approx([5, 7], abs=0.05)
