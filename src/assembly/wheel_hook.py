"""Puts the jar and its launcher into the wheel."""

import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

CARRIED = {
    "target/adaptive-ot.jar": "adaptive-ot.jar",
    "scripts/aot": "scripts/aot",
    "conf/jvm.options": "conf/jvm.options",
    "conf/local.options": "conf/local.options",
}


class JarHook(BuildHookInterface):
    """Leaves it to the launcher to build the jar, which it does only if that is missing or out of date."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        if version == "editable":
            raise SystemExit("adaptive-ot cannot be installed with -e, since its jar would go stale. Leave -e out.")
        if subprocess.run(["bash", root / "scripts" / "aot", "--version"], check=False).returncode:
            raise SystemExit("The jar could not be built. That takes a JDK and Maven; a finished wheel needs neither.")
        for source, place in CARRIED.items():
            build_data["force_include"][str(root / source)] = f"adaptive_ot/home/{place}"
