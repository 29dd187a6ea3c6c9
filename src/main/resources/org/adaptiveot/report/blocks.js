"use strict";

/** The cubes in which the registration was tested. */
const Blocks = {
  SCALE: new ColourScale([[0, null, "not sampled"], [1, "#009e73", "fits the alignment"], [2, "#e69f00", "does not"]], { unmeasured: "" }),

  /** Blocks are drawn at least this share of the survey wide, or those of a large one would not show. */
  LEAST_SHARE: 1 / 100,

  /** For each point, the step of SCALE of the nearest block that reaches it. */
  verdicts(cloud, blocks) {
    const width = cloud.places.reduce((most, value) => Math.max(most, value), 0);
    const reach = blocks.reduce((most, { side }) => Math.max(most, side), Blocks.LEAST_SHARE * width);
    const keyOf = ([x, y, z]) => (Math.floor(x / reach) * 1024 + Math.floor(y / reach)) * 1024 + Math.floor(z / reach);
    const near = new Map();
    for (const { centre, stable } of blocks) {
      const place = Vector.minus(centre, cloud.corner);
      for (let k = 0; k < 27; k++) {
        const key = keyOf(Vector.plus(place, [k % 3 - 1, Math.floor(k / 3) % 3 - 1, Math.floor(k / 9) - 1], reach));
        (near.get(key) ?? near.set(key, []).get(key)).push([...place, stable ? 1 : 2]);
      }
    }
    return new Uint8Array(cloud.size).map((_, i) => {
      const place = cloud.place(i);
      let [least, verdict] = [reach * reach, 0];
      for (const block of near.get(keyOf(place)) ?? []) {
        const squared = (block[0] - place[0]) ** 2 + (block[1] - place[1]) ** 2 + (block[2] - place[2]) ** 2;
        if (squared < least) {
          [least, verdict] = [squared, block[3]];
        }
      }
      return verdict;
    });
  },
};
