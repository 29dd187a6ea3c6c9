"use strict";

/** Arithmetic on [x, y, z]. */
const Vector = {
  plus: (a, b, times = 1) => a.map((value, axis) => value + times * b[axis]),
  minus: (a, b) => Vector.plus(a, b, -1),
  times: (a, factor) => a.map((value) => value * factor),
  dot: (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2],
  cross: (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]],
  length: (a) => Math.hypot(...a),
  unit: (a) => Vector.times(a, 1 / (Vector.length(a) || 1)),
};

/** The points of a PointScene: places in metres from its corner, normals, and values by name. */
class Cloud {
  /** A sample for questions about the whole shape has about so many points. */
  static FEW = 8000;

  static async unpack(scene) {
    const { size, step, corner } = scene;
    const [places, normals, values] = [new Float32Array(3 * size), new Float32Array(3 * size), {}];
    for (let axis = 0; axis < 3; axis++) {
      const strides = await Deflated.integers(scene.places[axis], size, 3);
      const leans = new Int8Array((await Deflated.bytes(scene.normals[axis], size)).buffer);
      for (let i = 0, steps = 0; i < size; i++) {
        steps = (steps + strides[i]) & 0xffffff;
        places[3 * i + axis] = steps * step;
        normals[3 * i + axis] = leans[i] / 31;
      }
    }
    for (const [name, [bytes, packed]] of Object.entries(scene.values)) {
      values[name] = new Float32Array((await Deflated.integers(packed, size, bytes)).map((bits) => bits << (32 - 8 * bytes)).buffer);
    }
    return new Cloud({ size, step, corner, places, normals, values });
  }

  constructor(parts) {
    Object.assign(this, parts);
    this.gaps = this.findGaps();
    const stride = Math.ceil(this.size / Cloud.FEW);
    this.few = Array.from({ length: Math.floor(this.size / stride) }, (_, k) => k * stride);
    const typical = 3 * Cloud.quantile(this.few.map((i) => this.gaps[i]), 0.9);
    this.gaps = this.gaps.map((gap) => Math.min(gap, typical));
  }

  place(i) {
    return [this.places[3 * i], this.places[3 * i + 1], this.places[3 * i + 2]];
  }

  normal(i) {
    return [this.normals[3 * i], this.normals[3 * i + 1], this.normals[3 * i + 2]];
  }

  dot(i, [x, y, z]) {
    return this.places[3 * i] * x + this.places[3 * i + 1] * y + this.places[3 * i + 2] * z;
  }

  /** The nearest point within reach that passes a test, or -1. */
  nearestInPlan([x, y], reach, passes = () => true) {
    let [nearest, least] = [-1, reach * reach];
    for (let i = 0; i < this.size; i++) {
      const squared = (this.places[3 * i] - x) ** 2 + (this.places[3 * i + 1] - y) ** 2;
      if (squared < least && passes(i)) {
        [nearest, least] = [i, squared];
      }
    }
    return nearest;
  }

  static quantile(values, share) {
    return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))] ?? 0;
  }

  /** The mean of a vector over some points, each weighed by the surface that it stands for. */
  mean(points, vector) {
    let [sum, total] = [[0, 0, 0], 0];
    for (const i of points) {
      sum = Vector.plus(sum, vector(i), this.gaps[i] ** 2);
      total += this.gaps[i] ** 2;
    }
    return Vector.times(sum, 1 / (total || 1));
  }

  /** The points within a distance of a place. */
  near([x, y, z], reach) {
    const [found, places] = [[], this.places];
    for (let i = 0; i < this.size; i++) {
      if ((places[3 * i] - x) ** 2 + (places[3 * i + 1] - y) ** 2 + (places[3 * i + 2] - z) ** 2 <= reach * reach) {
        found.push(i);
      }
    }
    return found;
  }

  /** Each point's distance from its neighbours, judged in the smallest cube around it that holds a dozen. */
  findGaps() {
    const { size, places } = this;
    const [gaps, slots, counts] = [new Float32Array(size), new Int32Array(size), new Int32Array(1 << 20)];
    for (let side = 8 * this.step, left = size; left > 0; side *= 1.6) {
      counts.fill(0);
      for (let i = 0; i < size; i++) {
        const key = Math.imul(places[3 * i] / side, 0x9e3779b1) + Math.imul(places[3 * i + 1] / side, 0x85ebca77)
          + Math.imul(places[3 * i + 2] / side, 0xc2b2ae3d);
        counts[slots[i] = Math.imul(key ^ (key >>> 15), 0x2c1b3c6d) >>> 12]++;
      }
      for (let i = 0; i < size; i++) {
        if (!gaps[i] && counts[slots[i]] >= Math.min(12, size)) {
          gaps[i] = side / Math.sqrt(counts[slots[i]]);
          left--;
        }
      }
    }
    return gaps;
  }

  /** "inside" if much of the surface is a roof, "face" if much of it is steep, and "ground" otherwise. */
  shape() {
    return this.knownShape ??= this.findShape();
  }

  findShape() {
    const [roof, steep] = this.mean(this.few, (i) => {
      const up = this.normals[3 * i + 2];
      return [+(up < -0.6), +(up < 0.6 && Vector.length(this.normal(i)) > 0), 0];
    });
    const [east, north] = this.mean(this.few, (i) => this.normal(i));
    const oneSided = Math.hypot(east, north) > 0.35;
    return roof > 0.1 && !oneSided ? "inside" : (oneSided && steep > 0.25) || steep > 0.6 ? "face" : "ground";
  }
}
