"use strict";

/** An eye that circles a target and stays level. */
class Camera {
  /** The focal length as a share of the picture's height. */
  static NORMAL_LENS = 1.6;
  static WIDE_LENS = 0.75;

  /** Looks at a target from a direction. Straight down, north is at the top. */
  constructor(target, from, range, lens = Camera.NORMAL_LENS) {
    const level = Math.hypot(from[0], from[1]);
    Object.assign(this, { target, range, lens, heading: level > 1e-3 ? Math.atan2(from[1], from[0]) : -Math.PI / 2 });
    this.elevation = Math.atan2(from[2], level);
    this.turn(0, 0);
  }

  /** Ground from the south and above, a cliff face-on, a tunnel from inside. Zoom lengthens the lens. */
  static overlooking(cloud, aspect, zoom) {
    const shape = cloud.shape();
    if (shape === "inside") {
      return Camera.inside(cloud);
    }
    const from = shape === "face" ? cloud.mean(cloud.few, (i) => cloud.normal(i)) : [0, -1, 1.1];
    const camera = new Camera([0, 0, 0], from, 1, zoom * Camera.NORMAL_LENS);
    const places = cloud.few.map((i) => cloud.place(i));
    for (const axis of [camera.right, camera.up, camera.back]) {
      const along = places.map((place) => Vector.dot(place, axis));
      camera.target = Vector.plus(camera.target, axis, (Cloud.quantile(along, 0.005) + Cloud.quantile(along, 0.995)) / 2);
    }
    const ranges = places.map((place) => {
      const [x, y, z] = [camera.right, camera.up, camera.back].map((axis) => Vector.dot(Vector.minus(place, camera.target), axis));
      return z + 2 * camera.lens * Math.max(Math.abs(x) / aspect, Math.abs(y));
    });
    camera.range = Math.max(1.04 * Cloud.quantile(ranges, 0.999), 100 * cloud.step);
    return camera;
  }

  /** Stands in the middle of the bore near one end, and looks along it. */
  static inside(cloud) {
    const centre = cloud.mean(cloud.few, (i) => cloud.place(i));
    const [xx, yy, xy] = cloud.mean(cloud.few, (i) => {
      const [x, y] = Vector.minus(cloud.place(i), centre);
      return [x * x, y * y, x * y];
    });
    const angle = Math.atan2(2 * xy, xx - yy) / 2;
    const along = (i) => Vector.dot(cloud.place(i), [Math.cos(angle), Math.sin(angle), 0]);
    const sorted = [...cloud.few].sort((a, b) => along(a) - along(b));
    const [eye, target] = [0.08, 0.25].map((share) =>
      cloud.mean(sorted.slice(share * sorted.length, (share + 0.08) * sorted.length + 1), (i) => cloud.place(i)));
    const from = Vector.minus(eye, target);
    return new Camera(target, from, Math.max(Vector.length(from), 100 * cloud.step), Camera.WIDE_LENS);
  }

  turn(heading, elevation) {
    this.heading += heading;
    this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.elevation + elevation));
    const [cos, sin, level] = [Math.cos(this.heading), Math.sin(this.heading), Math.cos(this.elevation)];
    this.back = [cos * level, sin * level, Math.sin(this.elevation)];
    this.right = [-sin, cos, 0];
    this.up = Vector.cross(this.back, this.right);
  }

  eye() {
    return Vector.plus(this.target, this.back, this.range);
  }

  /** Moves by shares of the picture's height, measured at the target. */
  slide(right, up) {
    const metres = this.range / this.lens;
    this.target = Vector.plus(Vector.plus(this.target, this.right, right * metres), this.up, up * metres);
  }

  /** Comes closer to a place by a factor; the place stays where it is in the picture. */
  approach(factor, place = this.target) {
    this.target = Vector.plus(place, Vector.minus(this.target, place), 1 / factor);
    this.range /= factor;
  }

  /** A place's pixel and its pixels per metre, or null if it is behind the eye. */
  project(place, width, height) {
    const seen = Vector.minus(place, this.eye());
    const scale = -this.lens * height / Vector.dot(seen, this.back);
    return scale > 0 && scale < Infinity
      ? [width / 2 + scale * Vector.dot(seen, this.right), height / 2 - scale * Vector.dot(seen, this.up), scale] : null;
  }
}
