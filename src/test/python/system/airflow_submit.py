"""Runs the DAG's `change` task alone inside Airflow's environment, once for each case, and prints how each ended."""

import dataclasses
import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace

sys.path.insert(0, os.environ["AIRFLOW__CORE__DAGS_FOLDER"])
import survey_change

endings = {}
for name, case in json.loads(sys.argv[1]).items():
    os.environ[f"AIRFLOW_CONN_{name.upper()}"] = json.dumps({"conn_type": "spark", **case["connection"]})
    os.environ["CASE"] = name
    survey_change.SITE = dataclasses.replace(
        survey_change.SITE, folder=Path(name), connection=name, spark_properties=case.get("properties")
    )
    pair = {"before": "a", "after": case.get("after", "b c")}
    for epoch in pair.values():
        Path(name, "epochs", epoch).mkdir(parents=True)
    change = survey_change.ChangeOperator(task_id=name, pair=pair)
    try:
        change.execute({"ti": SimpleNamespace(try_number=1)})
        endings[name] = "success"
    except Exception as failure:
        endings[name] = f"{type(failure).__name__}: {failure}"
print("\nENDINGS", json.dumps(endings))
