"""The accuracy of `change` with default flags on a cliff, a tunnel, a yard, a quarry and slabs that glided far.

Beside it stand M3C2 with DBSCAN, and ICP in cubes, each tuned for every case.
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import harness, kept_peers, quarry, site_peers
from benchmarks.harness import Check, at_least, at_most

SITES = ("cliff", "tunnel", "yard", "quarry")
FATES = ("displaced", "broken", "consolidated")
RUNOUTS = ("village-runout", "town-runout", "forest-runout")
MOVING = 0.01  # metres: sites.py scores the motion of points that moved further

Figures = dict[str, Any]


@dataclass(frozen=True)
class Case:
    site: str
    seed: int
    keep: Path

    @property
    def name(self) -> str:
        return f"{self.site}-{self.seed}"

    @property
    def moves(self) -> bool:
        """Whether its surface moves, and not only things on it."""
        return self.site not in ("yard", "quarry")

    @property
    def folder(self) -> Path:
        return kept_peers.folder(self.keep / self.name, self.plant)

    def plant(self, folder: Path) -> None:
        if self.site in SITES:
            quarry.sites_with_quarry().make(self.site, self.seed, folder)
        else:
            misfits = harness.tool("misfits")
            misfits.save(*misfits.plant(*self.site.split("-"), self.seed), folder)

    def moving(self) -> np.ndarray:
        """The first epoch's points whose motion is scored: the pillar, the closure or the slab."""
        truth = np.load(self.folder / "truth.npz")
        moved = np.linalg.norm(truth["motion"], axis=1) > MOVING if self.site in SITES else ~truth["stable"]
        return moved & (truth["before_labels"] == harness.tool("surveys").SAME)

    def score(self, out: Path) -> Figures:
        if self.site in SITES:
            sites, events = harness.tool("sites"), json.loads((self.folder / "events.json").read_text())
            objects = [each["properties"] for each in json.loads((out / "objects.geojson").read_text())["features"]]
            fates = sites.event_figures([event for event in events if event["kind"] in FATES], objects)
            return {**sites.score(self.folder, out), "fates": fates}
        truth = np.load(self.folder / "truth.npz")["motion"]
        found = harness.tool("surveys").read_output(out / "before", len(truth))
        motion = np.nan_to_num(np.column_stack([found[name] for name in ("dx", "dy", "dz")]))
        return {"error": self.error(np.linalg.norm(motion - truth, axis=1)[self.moving()])}

    def error(self, errors: np.ndarray) -> float:
        """The RMS on a site, and the median on a slab."""
        return float(np.sqrt((errors**2).mean()) if self.site in SITES else np.median(errors))

    def m3c2(self) -> Figures:
        path = self.keep / f"m3c2-{self.name}.json"
        return kept_peers.kept(path, lambda: site_peers.best_objects(self.site, self.seed, self.folder))

    def icp(self) -> Figures:
        def by_settings() -> Figures:
            grid = site_peers.SITE_CUBES if self.site in SITES else site_peers.RUNOUT_CUBES
            tried = site_peers.icp_errors(self.folder, self.moving(), *grid)
            return {settings: self.error(errors) for settings, errors in tried}

        errors = kept_peers.kept(self.keep / f"icp-{self.name}.json", by_settings)
        best = min(errors, key=errors.__getitem__)
        return {"error": errors[best], "settings": best}


def checks(site: str, runs: list[Figures]) -> list[Check]:
    """Each on its worst seed."""

    def most(key: str) -> float:
        return float(np.max([run[key] for run in runs]))

    def least(key: str) -> float:
        return float(np.min([run[key] for run in runs]))

    if site in RUNOUTS:
        return [at_most(f"{site}: median error on the slab (cm)", 100 * most("error"), 10)]
    if site == "quarry":
        return []
    false = at_most(f"{site}: false objects", most("false_objects"), 0 if site == "tunnel" else 1)
    if site == "cliff":
        return [
            at_least("cliff: rockfalls found, of 10", least("events_found"), 9),
            false,
            at_most("cliff: median volume error (%)", 100 * most("median_volume_error"), 7),
            at_most("cliff: RMS error of the pillar's motion (mm)", 1000 * most("moving_rms_error"), 15),
        ]
    if site == "tunnel":
        return [
            at_most("tunnel: falls missed", max(run["events"] - run["events_found"] for run in runs), 0),
            false,
            at_most("tunnel: RMS error of the closure (mm)", 1000 * most("moving_rms_error"), 2.5),
            at_least("tunnel: moving points with the right sign (%)", 100 * least("distance_sign_right"), 98),
        ]
    return [at_least("yard: events found, of 20, the displaced with their shift", least("events_found"), 19), false]


def by_site(found: Mapping[Case, Figures]) -> dict[str, list[Figures]]:
    return {case.site: [figures for one, figures in found.items() if one.site == case.site] for case in found}


def found_of(runs: list[Figures]) -> str:
    found = harness.cell(tuple(int(run["events_found"]) for run in runs))
    return f"{found} of {runs[0]['events']:.0f}" if runs[0]["events"] else "none"


def objects_table(method: str, found: Mapping[Case, Figures]) -> None:
    """Each cell has the seeds in turn."""
    rows = [
        [
            site,
            found_of(runs),
            found_of([run["fates"] for run in runs]) if "fates" in runs[0] else "none",
            tuple(int(run["false_objects"]) for run in runs),
            tuple(round(100 * run["median_volume_error"], 1) for run in runs),
        ]
        for site, runs in by_site(found).items()
        if site in SITES
    ]
    if rows:
        harness.table("", [method, "Events found", "Fates", "False objects", "Median volume error (%)"], rows)


def motion_table(method: str, found: Mapping[Case, Figures]) -> None:
    """The RMS error on a site, and the median one on a slab."""
    sites = by_site({case: figures for case, figures in found.items() if case.moves})
    errors = [
        tuple(round(1000 * (run["error"] if "error" in run else run["moving_rms_error"]), 1) for run in runs)
        for runs in sites.values()
    ]
    if sites:
        harness.table("", ["Motion error (mm)", *sites], [[method, *errors]])


def run_change(cases: Iterable[Case]) -> dict[Case, Figures]:
    with harness.scratch() as work:
        outs = {case: work / case.name for case in cases}
        harness.many(harness.change(case.folder, out) for case, out in outs.items())
        return {case: case.score(out) for case, out in outs.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--sites", nargs="+", choices=SITES + RUNOUTS, default=SITES + RUNOUTS, help="which to run")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3], help="of the planted sites")
    kept_peers.add_options(parser)
    args = parser.parse_args()
    ours = run_change(Case(site, seed, args.keep) for site in args.sites for seed in args.seeds)
    objects_table("`change`", ours)
    motion_table("`change`", ours)
    worst = (check for each in by_site(ours).items() for check in checks(*each))
    harness.targets("Targets, on the worst draw", worst)
    if not args.no_peers:
        m3c2 = {case: case.m3c2() for case in ours if case.site in site_peers.CORE_SPACING}
        icp = {case: case.icp() for case in ours if case.moves}
        with harness.part("peers"):
            objects_table("M3C2 and DBSCAN", m3c2)
            motion_table("ICP in cubes", icp)
        peers = (("M3C2 and DBSCAN", m3c2), ("ICP", icp))
        rows = [[case.name, peer, best["settings"]] for peer, found in peers for case, best in found.items()]
        harness.details("The peers' best settings in hindsight", ["Case", "Peer", "Settings"], rows)


if __name__ == "__main__":
    main()
