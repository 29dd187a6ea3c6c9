"""`change` beside Open3D's windowed ICP and py4dgeo's M3C2, on a large survey and on a small one.

Every run is a whole process, from LAS files to a result on disk. The peers can be given a smaller copy
of the large survey, so all are compared in points per second.
"""

from __future__ import annotations

import argparse
import statistics
import sys
from collections.abc import Sequence
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from benchmarks import harness, kept_peers, m3c2

ICP_WINDOW = 25  # metres
M3C2_RADIUS = 0.5  # metres: one and a half point spacings, the quicker of its usual sizes
NAMES = {"icp": f"Open3D, ICP in {ICP_WINDOW} m windows", "m3c2": "py4dgeo, M3C2"}


def read_epochs(folder: Path) -> list[np.ndarray]:
    """Both epochs, in metres from the first one's south-west corner."""
    surveys = harness.tool("surveys")
    epochs = []
    for name in ("before", "after"):
        tiles = [surveys.read_dimensions(path) for path in sorted((folder / name).glob("*.las"))]
        epochs.append(np.concatenate([np.column_stack([tile[axis] for axis in "xyz"]) for tile in tiles]))
    corner = epochs[0].min(0)
    return [points - corner for points in epochs]


def icp(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    peers = harness.tool("survey_peers")
    survey = SimpleNamespace(before=before, after=after)
    target = peers.cloud(after)
    target.estimate_normals(peers.open3d.geometry.KDTreeSearchParamKNN(20))
    normals = np.asarray(target.normals)
    return peers.windowed_motion(survey, normals, peers.rigid_motion(survey, normals), ICP_WINDOW)


def distances(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Every point of the first epoch is a core point."""
    return m3c2.m3c2(before, before, after, M3C2_RADIUS)["distance"]


PEERS = {"icp": icp, "m3c2": distances}


def village(inputs: Path, repeat: int) -> Path:
    """The village with its slide. A process of its own writes it, or its memory would count in our peak."""
    script = [sys.executable, harness.tool("surveys").__file__, "make", "village", "slide", "--repeat", repeat]
    return kept_peers.folder(inputs / f"village-slide-x{repeat}", lambda folder: harness.measure([*script, folder]))


def count_points(folder: Path) -> int:
    truth = np.load(folder / "truth.npz")
    return len(truth["before_labels"]) + len(truth["after_labels"])


def run_peer(peer: str, folder: Path, work: Path) -> harness.Measured:
    return harness.python("change_speed", "--run-peer", peer, folder, work / f"{peer}.npy")


def large_survey(inputs: Path, work: Path, repeat: int, peer_repeat: int, peers: Sequence[str]) -> None:
    whole, out = village(inputs, repeat), work / "large"
    points, ours = count_points(whole), harness.aot(*harness.change(whole, out), heap="4g")
    rate, runs = points / ours.seconds, [("aot change", points, ours)]
    for peer in peers:
        part = village(inputs, peer_repeat)
        runs.append((NAMES[peer], count_points(part), run_peer(peer, part, work)))
    harness.table(
        "A large survey",
        ["", "Points", "Seconds", "Core-seconds", "Points per second", "Ours is faster by", "Peak MB"],
        [
            [name, count, run.seconds, run.cpu_seconds, count / run.seconds, rate * run.seconds / count, run.peak_mb]
            for name, count, run in runs
        ],
    )
    for peer, (_, count, run) in zip(peers, runs[1:], strict=True):
        faster = rate * run.seconds / count
        harness.headline(f"large_{peer}", f"{rate:,.0f} points a second on {points:,}: {faster:.1f} times the rate")
    score = harness.tool("surveys").score(whole, out)
    harness.table("Accuracy of that run", ["Motion RMS error (m)", "IoU"], [[score["rms_error"], score["iou"]]])


def small_survey(inputs: Path, work: Path, rounds: int, peers: Sequence[str]) -> None:
    """Ours and M3C2 take turns on the same files. ICP is not what a small survey is held to."""
    folder, ours, theirs = village(inputs, 1), [], []
    for turn in range(rounds):
        ours.append(harness.aot(*harness.change(folder, work / f"small-{turn}")))
        if "m3c2" in peers:
            theirs.append(run_peer("m3c2", folder, work))
    medians = {
        name: [statistics.median(getattr(run, field) for run in runs) for field in ("seconds", "cpu_seconds")]
        for name, runs in (("aot change", ours), (NAMES["m3c2"], theirs))
        if runs
    }
    title = f"A small survey of {count_points(folder):,} points (medians of {rounds})"
    harness.table(title, ["", "Seconds", "Core-seconds"], [[name, *times] for name, times in medians.items()])
    if theirs:
        ratio = medians["aot change"][0] / medians[NAMES["m3c2"]][0]
        harness.headline("small", f"{medians['aot change'][0]:.1f} s against {medians[NAMES['m3c2']][0]:.1f} s")
        harness.targets("Target", [harness.at_most("Small survey: our seconds over M3C2's", ratio, 1)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--repeat", type=int, default=10, help="copies of the village along each side; 0 skips this")
    parser.add_argument("--peer-repeat", type=int, default=10, help="the same for the peers' part")
    parser.add_argument("--rounds", type=int, default=3, help="runs on the small survey; 0 skips it")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=list(PEERS), help="none runs our side alone")
    parser.add_argument("--keep", type=Path, help="a folder in which the inputs are kept for the next run")
    parser.add_argument("--run-peer", nargs=3, metavar=("NAME", "DIR", "OUT"), help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.run_peer:
        name, folder, out = args.run_peer
        np.save(out, PEERS[name](*read_epochs(Path(folder))))
        return
    with harness.scratch() as work:
        if args.rounds:
            small_survey(args.keep or work, work, args.rounds, args.peers)
        if args.repeat:
            large_survey(args.keep or work, work, args.repeat, args.peer_repeat, args.peers)


if __name__ == "__main__":
    main()
