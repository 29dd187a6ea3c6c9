"""The manual's worked example: one photograph in the colours of another. It draws docs/colours.jpg."""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
from PIL import Image
from sklearn.datasets import load_sample_image

from benchmarks import harness, transport_peers

GAP = 6  # pixels between the panels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=harness.ROOT / "target" / "colours.jpg")
    args = parser.parse_args()
    china, flower = (load_sample_image(f"{name}.jpg") for name in ("china", "flower"))
    with harness.scratch() as folder:
        source, target, model = folder / "china.csv", folder / "flower.csv", folder / "colours"
        transport_peers.write_table(source, china.reshape(-1, 3), "r,g,b")
        transport_peers.write_table(target, flower.reshape(-1, 3), "r,g,b")
        fit = harness.aot("fit", "--source", source, "--target", target, "--model", model)
        harness.aot("apply", "--model", model, "--input", source, "--output", folder / "recoloured.csv")
        mapped = transport_peers.read_table(folder / "recoloured.csv", "mapped_").reshape(china.shape)
    gap = np.full((len(china), GAP, 3), 255)
    panels = np.hstack([china, gap, flower, gap, mapped]).clip(0, 255).round().astype(np.uint8)
    Image.fromarray(panels).reduce(2).save(args.out, quality=85)
    print(f"{fit.output}{fit.seconds:.0f} s, {fit.cpu_seconds:.0f} core-seconds. The picture is {args.out}.")


if __name__ == "__main__":
    main()
