"""Holds a series' summary against the limits in the environment and flags it: airflow_limits.py SUMMARY."""

import json
import os
import sys
from pathlib import Path

sys.path.insert(0, os.environ["AIRFLOW__CORE__DAGS_FOLDER"])
import survey_change

concerns = survey_change.SITE.series_concerns(json.loads(sys.argv[1]), known=["told"])
survey_change.raise_flag(Path("published"), {}, concerns)
