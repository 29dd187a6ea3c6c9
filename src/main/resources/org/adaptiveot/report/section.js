"use strict";

/**
 * The points in a thin slab across the surface. It runs `along` for `reach` either way from its centre, and `out` is its
 * other axis: upwards on ground, and into the air on a steep face, where `along` may be the height.
 */
class Section {
  constructor(cloud, centre, along, out, reach, depth) {
    const spacing = Cloud.quantile(cloud.near(centre, reach).map((i) => cloud.gaps[i]), 0.5) || reach / 20;
    Object.assign(this, { centre, along, out, reach, thickness: 2 * Math.max(reach / 60, 1.5 * spacing), points: [] });
    this.ends = [-reach, reach].map((length) => Vector.plus(centre, along, length));
    const axes = [Vector.cross(along, out), along, out];
    const [levels, limits] = [axes.map((axis) => Vector.dot(centre, axis)), [this.thickness / 2, reach, depth]];
    const within = (i, k) => Math.abs(cloud.dot(i, axes[k]) - levels[k]) <= limits[k];
    for (let i = 0; i < cloud.size; i++) {
      within(i, 0) && within(i, 1) && within(i, 2) && this.points.push(i);
    }
  }

  /** Through an object: along its course, down a face, along the motion, or else the way in which the surface bends most. */
  static through({ cloud, motionOf }, { middle, span, arrows, depth }) {
    const near = cloud.near(middle, span);
    const normal = cloud.mean(near, (i) => cloud.normal(i));
    const reach = Math.max(1.5 * span, 8 * Cloud.quantile(near.map((i) => cloud.gaps[i]), 0.5));
    const level = (vector, share) => vector && Math.hypot(vector[0], vector[1]) > share * Vector.length(vector) && Section.flat(vector);
    const course = level(arrows[0] && Vector.minus(arrows[0][1], arrows[0][0]), 0.5);
    if (!course && Section.isSteep(normal)) {
      return new Section(cloud, middle, [0, 0, 1], Section.flat(normal), reach, reach);
    }
    const [xx, yy, xy] = cloud.mean(near, (i) => {
      const [x, y] = cloud.normal(i);
      return [x * x, y * y, x * y];
    });
    const bend = Math.atan2(2 * xy, xx - yy) / 2;
    const along = course || level(motionOf && cloud.mean(near, motionOf), 0.5) || [Math.cos(bend), Math.sin(bend), 0];
    return new Section(cloud, middle, along, [0, 0, 1], reach, cloud.shape() === "ground" ? Infinity : Math.max(reach, depth));
  }

  /** Upright between two places, unless the line runs along a steep face, which an upright slab would only graze. */
  static between(cloud, from, to) {
    const [line, centre] = [Vector.minus(to, from), Vector.times(Vector.plus(from, to), 0.5)];
    const [reach, along] = [Vector.length(line) / 2, Vector.unit(line)];
    const normal = cloud.mean([from, centre, to].flatMap((place) => cloud.near(place, reach / 2)), (i) => cloud.normal(i));
    if (cloud.shape() === "ground" || !Section.isSteep(normal)) {
      const level = Math.hypot(line[0], line[1]) / 2;
      return new Section(cloud, centre, level ? Section.flat(line) : [1, 0, 0], [0, 0, 1], level || reach, Infinity);
    }
    const sideways = Vector.dot(along, Vector.cross(Section.flat(normal), [0, 0, 1]));
    return Math.abs(sideways) < 0.1
      ? new Section(cloud, centre, [0, 0, 1], Section.flat(normal), Math.abs(line[2]) / 2, reach)
      : new Section(cloud, centre, along, Vector.unit(Vector.plus(normal, along, -Vector.dot(normal, along))), reach, reach);
  }

  static isSteep([east, north, up]) {
    return Math.hypot(east, north) > Math.max(0.4, 1.2 * Math.abs(up));
  }

  static flat([east, north]) {
    return Vector.unit([east, north, 0]);
  }

  /** A place's distance from the end A, and its way out of the surface. Whichever is upright is the height itself. */
  coordinates(place, corner) {
    const [length, way] = [this.along, this.out].map((axis) => Vector.dot(Vector.minus(place, this.centre), axis));
    const height = corner[2] + place[2];
    return [this.along[2] === 1 ? height : length + this.reach, this.out[2] === 1 ? height : way];
  }
}
