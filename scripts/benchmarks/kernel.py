"""One pass of the Lagrangian's value, gradient and Hessian, beside jitted float64 JAX."""

from __future__ import annotations

import json
import time
from pathlib import Path
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from benchmarks import harness

DIMENSION = 3
POLYNOMIAL = DIMENSION * (DIMENSION + 3) // 2
# JAX tries each of these numbers of points per step of its loop on a part, and runs the fastest on the whole.
CHUNKS = (250, 2_000, 20_000)
TRIAL_POINTS = 60_000
AGREEMENT = 1e-10


def bumps(parameters: Array) -> Array:
    """One row for each Gaussian: amplitude, centre, inverse width."""
    return parameters[POLYNOMIAL:].reshape(-1, DIMENSION + 2)


def value_and_slope(parameters: Array, x: Array) -> tuple[Array, Array]:
    """A quadratic plus Gaussians at each row of x, with the gradient written out as we have it."""
    upper = jnp.zeros((DIMENSION, DIMENSION)).at[np.triu_indices(DIMENSION)].set(parameters[DIMENSION:POLYNOMIAL])
    linear, bent = parameters[:DIMENSION], x @ (upper + jnp.triu(upper, 1).T)
    value, slope = (x * (linear + bent / 2)).sum(1), linear + bent
    for bump in bumps(parameters):
        offset, precision = x - bump[1:-1], bump[-1] ** 2
        height = bump[0] * jnp.exp(-precision * (offset**2).sum(1) / 2)
        value, slope = value + height, slope - precision * height[:, None] * offset
    return value, slope


def penalty(parameters: Array, settings: dict[str, Any]) -> Array:
    centres, square = bumps(parameters)[:, 1:-1], bumps(parameters)[:, -1] ** 2 / 2
    fine, wide = settings["resolution"] ** 2, settings["diameter"] ** 2
    away = ((centres - jnp.array(settings["centre"])) ** 2).sum(1)
    each = jnp.exp(fine * square) + 1 / (wide * square) + away / wide
    total: Array = settings["strength"] * (each.sum() + fine / ((centres[0] - centres[1]) ** 2).sum())
    return total


def jax_pass(game: dict[str, Any]) -> Any:
    """The value with its twisted gradient and Hessian, from chunks whose last column is the share of weight."""
    split, mixture = len(game["mover"]), game["mixture"]

    def part(gamma: Array, source: Array, target: Array) -> Array:
        mover, constant, adversary = gamma[:split], gamma[split], gamma[split + 1 :]
        x = source[:, :-1]
        g, slope = value_and_slope(adversary, x + value_and_slope(mover, x)[1])
        at_target = value_and_slope(adversary, target[:, :-1])[0] + constant
        steepness = jax.lax.stop_gradient(source[:, -1] @ jnp.linalg.norm(slope, axis=1))
        return (
            source[:, -1] @ (1 + g + constant - mixture * jnp.exp(g + constant))
            - (1 - mixture) * target[:, -1] @ jnp.exp(at_target)
            + steepness * penalty(mover, game["penalty"])
            - source[:, -1].sum() * penalty(adversary, game["penalty"])
        )

    def derivatives(gamma: Array, source: Array, target: Array) -> tuple[Array, Array, Array]:
        def gradient(at: Array) -> tuple[Array, tuple[Array, Array]]:
            value, slope = jax.value_and_grad(part)(at, source, target)
            return slope, (value, slope)

        hessian, (value, slope) = jax.jacfwd(gradient, has_aux=True)(gamma)
        return value, slope, hessian

    def whole(gamma: Array, source: Array, target: Array) -> tuple[Array, Array, Array]:
        value, slope, hessian = jax.lax.map(lambda chunk: derivatives(gamma, *chunk), (source, target))
        twist = jnp.where(jnp.arange(len(gamma)) < split, 1.0, -1.0)
        return value.sum(), twist * slope.sum(0), twist[:, None] * hessian.sum(0)

    return jax.jit(whole)


def read(file: Path) -> np.ndarray:
    """A sample's rows, ending in their shares of its weight."""
    rows = np.fromfile(file, ">f8").astype(float).reshape(DIMENSION + 1, -1).T
    rows[:, -1] /= rows[:, -1].sum()
    return rows


def timed(game: dict[str, Any], samples: list[np.ndarray], chunk: int) -> tuple[float, Any]:
    """The seconds and the answer of one pass, compiled beforehand. Rows of no weight fill up the chunks."""
    count = -(-max(map(len, samples)) // chunk)
    padded = (np.pad(rows, ((0, count * chunk - len(rows)), (0, 0))).reshape(count, chunk, -1) for rows in samples)
    arguments = jnp.array(game["mover"] + game["adversary"]), *map(jnp.asarray, padded)
    run = jax_pass(game).lower(*arguments).compile()
    began = time.perf_counter()
    answer = jax.block_until_ready(run(*arguments))
    return time.perf_counter() - began, answer


def time_jax(folder: Path, game: dict[str, Any]) -> tuple[float, float]:
    """The seconds of a pass, and the largest difference from our numbers."""
    jax.config.update("jax_enable_x64", True)
    samples = [read(folder / "source.bin"), read(folder / "target.bin")]
    part = [rows[:TRIAL_POINTS] for rows in samples]
    seconds, answer = timed(game, samples, min(CHUNKS, key=lambda chunk: timed(game, part, chunk)[0]))
    ours = (np.array(game[name]) for name in ("value", "gradient", "hessian"))
    difference = float(np.max([np.abs(a - np.asarray(b)).max() for a, b in zip(ours, answer, strict=True)]))
    if not difference < AGREEMENT:
        raise SystemExit(f"JAX and our kernel differ by {difference:.1e}, so their times cannot be compared.")
    return seconds, difference


def jmh(folder: Path) -> dict[str, float]:
    """Calls per second, by the benchmark's parameter, or by its name if it has none."""
    results = folder / "jmh.json"
    harness.java("org.openjdk.jmh.Main", "PassBenchmark|SweepBenchmark", "-foe", "true", "-rf", "json", "-rff", results)
    return {
        "".join(run.get("params", {}).values()) or run["benchmark"].rpartition(".")[2]: run["primaryMetric"]["score"]
        for run in json.loads(results.read_text())
    }


def main() -> None:
    with harness.scratch() as folder:
        harness.java("org.adaptiveot.game.PassBenchmark", folder)
        game = json.loads((folder / "game.json").read_text())
        rates = jmh(folder)
        peer, difference = time_jax(folder, game)
    passes = {"vector kernel": rates["vector"], "scalar kernel": rates["scalar"], "JAX": 1 / peer}
    harness.table(
        "One pass: 3 dimensions, two Gaussians a player, a million points a side",
        ("", "Seconds", "Times as fast as JAX", "Times as fast as scalar"),
        ((name, 1 / rate, rate * peer, rate / rates["scalar"]) for name, rate in passes.items()),
    )
    print(f"\nJAX's numbers differ from ours by at most {difference:.0e}.")
    harness.details(
        "One sweep of the paper preset: 2 dimensions, 2,000 points a side",
        ("Schedule", "Seconds", "Times as fast as chained"),
        ((name.lower(), 1 / rates[name], rates[name] / rates["CHAINED"]) for name in ("CHAINED", "SIDE_BY_SIDE")),
    )


if __name__ == "__main__":
    main()
