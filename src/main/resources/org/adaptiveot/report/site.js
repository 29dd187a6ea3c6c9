"use strict";

/**
 * What a page shows: a cloud and its objects. A subclass adds its views, layers(view), colour(view, layer),
 * surfaces(i), reading(i), describe(i) and epochNames().
 */
class Site {
  static KIND_COLOURS = { moved: "#f0e442", displaced: "#f0e442", removed: "#d55e00", broken: "#d55e00", appeared: "#0072b2", consolidated: "#0072b2" };

  constructor(cloud, data) {
    Object.assign(this, { cloud, data, objects: data.objects.map((properties) => Site.placed(properties, cloud)) });
  }

  /** An object with its centre and arrows in the cloud's coordinates, and the ball `middle`, `span` around all of them. */
  static placed({ outline, part_list: parts = [], ...properties }, cloud) {
    const { kind, dx, dy, dz, area, surface_area: surface, depth } = properties;
    const local = ({ x, y, z }) => Vector.minus([x, y, z], cloud.corner);
    const centre = local(properties);
    const end = Vector.plus(centre, [dx, dy, dz]);
    const arrows = {
      displaced: [[centre, end]],
      broken: parts.map((part) => [centre, local(part)]),
      consolidated: parts.map((part) => [local(part), end]),
    }[kind] ?? [];
    const radius = Math.max(0.7 * Math.sqrt(surface ?? area ?? 0), kind === "moved" ? 0 : 0.6 * depth, cloud.step);
    const places = [centre, ...arrows.flat()];
    const middle = [0, 1, 2].map((axis) => (Math.min(...places.map((p) => p[axis])) + Math.max(...places.map((p) => p[axis]))) / 2);
    const span = radius + 0.7 * Math.max(...places.map((place) => Vector.length(Vector.minus(place, middle))));
    const motion = kind === "removed" || kind === "appeared" ? null : Math.hypot(dx, dy, dz);
    return { ...properties, properties, outline, centre, arrows, radius, middle, span, motion };
  }

  /** The smallest of the objects that hold a place, at either of their ends. */
  static holding(objects, place) {
    const holds = ({ centre, arrows, radius }) => [centre, ...arrows.flat()].some((end) => Vector.length(Vector.minus(end, place)) <= radius);
    return objects.filter(holds).sort((a, b) => a.radius - b.radius)[0];
  }

  written(place, finest) {
    return Figures.place(Vector.plus(place, this.cloud.corner), finest);
  }

  /** A point's coordinates, to a tenth of its level of detection. */
  coordinates(i) {
    return this.written(this.cloud.place(i), Math.max(this.cloud.step, this.reading(i)[1] / 10 || 0));
  }

  /** A distance along the surface's normal, in words. */
  static change(distance, lod) {
    return Number.isNaN(distance) ? "change not measured"
      : `change ${distance > 0 ? "+" : ""}${Figures.boundedLength(distance, lod)}${Math.abs(distance) > lod ? "" : " (too small to detect)"}`;
  }

  /** Whether an object has happened by the time that is shown. */
  isPresent() {
    return true;
  }

  /** The hooks of a site that has more to show of a chosen object or point. Visiting may choose a point. */
  visit() {}

  inspect() {}
}
